"""The main window: a welcome page or a shoebox of one photo or many, with the menus and bars around it."""

import gc
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QImage
from PySide6.QtWidgets import QApplication, QFileDialog, QMainWindow, QStackedWidget

from app.canvas.colours import AUTOMATIC, MASK_COLOURS
from app.jobs.installer import Installer
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from app.jobs.worker import Worker
from app.panels.models_dialog import ModelsDialog
from app.panels.tool_list import ToolActions
from app.panels.welcome import Welcome
from app.preferences import Preferences
from app.remove.toolbox import REMOVE_TOOLS
from app.restore.toolbox import RESTORE_TOOLS
from app.samples import RESOURCES, Sample
from app.tools.toolbox import CLONE_TOOL
from app.ui.commands import TASKS, Commands
from app.ui.dialogs import choose_to_open, inform, is_waiting
from app.ui.fields import FieldGuard
from app.ui.places import last_folder, remember
from app.ui.services import Services
from app.ui.theme import apply_theme
from app.ui.widgets import label
from app.window import opening
from app.window.browser import Browser
from app.window.demonstration import Demonstration
from app.window.folder_comparison import compare_folder
from app.window.help import show_about, show_manual, show_shortcuts
from app.window.session import Session
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.files.photo import MOST_PIXELS
from inpaint_core.project.file import SUFFIX


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = preferences = Preferences()
        apply_theme(preferences.theme.value)
        self.tools = ToolActions(preferences, {"restore": RESTORE_TOOLS, "remove": REMOVE_TOOLS | CLONE_TOOL}, self)
        self.commands = Commands(self, preferences, list(self.tools.actions.values()), (AUTOMATIC, *MASK_COLOURS))
        self.kernels = Kernels(self)
        self.pace = Pace(preferences.pace)
        self.installer = Installer(self)
        self.browser: Browser | None = None
        self.welcome = Welcome(preferences, self.commands["compare_folder"])
        self._pages = QStackedWidget()
        self._fields = FieldGuard(self, self._focus_picture)
        self._pages.addWidget(self.welcome)
        self.setCentralWidget(self._pages)
        self.addToolBar(self.commands.bar)
        self.status = label(dim=True)
        self._facts = label(dim=True)
        self.statusBar().addWidget(self.status, 1)
        self.statusBar().addPermanentWidget(self._facts)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.png")))
        self.setAcceptDrops(True)
        if not self.restoreGeometry(QByteArray.fromHex(preferences.geometry.value.encode())):
            self.resize(self.screen().availableSize().boundedTo(QSize(1400, 900)) * 0.94)
        self._connect()
        self._refresh()

    @property
    def session(self) -> Session | None:
        return self.browser.session if self.browser else None

    def _connect(self) -> None:
        self.commands.bind_always(
            {
                "open": self.choose_file,
                "open_folder": self.choose_folder,
                "paste": lambda: self._take(QApplication.clipboard().mimeData())(),
                "quit": self.close,
                "pause": self.pace.toggle_pause,
                "step": self.pace.step,
                "models": partial(ModelsDialog.show_for, self, self.installer),
                "compare_folder": lambda: compare_folder(
                    self, self.kernels, self.preferences, self.commands, self.session
                ),
                "manual": lambda: show_manual(self, self.session.task if self.session else None),
                "shortcuts": partial(show_shortcuts, self),
                "about": partial(show_about, self),
            }
        )
        self.commands.recent.aboutToShow.connect(self._list_recent)
        self.welcome.open_requested.connect(self.choose_file)
        self.welcome.folder_requested.connect(self.choose_folder)
        self.welcome.path_chosen.connect(self.open_path)
        self.welcome.sample_chosen.connect(self.open_sample)
        self.kernels.status_changed.connect(self.status.setText)
        self.preferences.theme.changed.connect(apply_theme)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def start(self, path: Path | None) -> None:
        """What waits until the window is on the screen."""
        self.kernels.prepare()
        gc.freeze()  # Collecting a photo that was left then need not walk through all the libraries.
        self._open(partial(opening.open_left_over, self, unfiled_too=not (path or self.session)))
        if path:
            self.open_path(path)

    def choose_file(self) -> None:
        if path := choose_to_open(
            self, "Open", last_folder(self.preferences), "Photos and projects", (*PHOTO_SUFFIXES, SUFFIX)
        ):
            self.open_path(path)

    def choose_folder(self) -> None:
        if folder := QFileDialog.getExistingDirectory(self, "Open Folder", last_folder(self.preferences)):
            self.open_path(Path(folder))

    def open_path(self, path: Path) -> None:
        self.open_paths([path])

    def open_paths(self, paths: Sequence[Path]) -> None:
        if self._open(partial(opening.open_paths, self, [path.absolute() for path in paths])) and len(paths) == 1:
            remember(self.preferences, paths[0])

    def open_sample(self, sample: Sample) -> None:
        if self._open(partial(opening.open_sample, self, sample)) and self.session:
            if sample.task in self.tools.tasks:
                self.session.enter(sample.task)
            Demonstration(sample, self.session.editor)

    def _open(self, read: Callable[[], opening.Opened | None]) -> bool:
        """The present work is given up only once the new photo has been read."""
        opened = read()
        if not opened:
            return False
        closing = self.browser and self.browser.shoebox
        writes = closing.writes if closing else 0
        if not self.close_photos():
            opened.shoebox.close(keep_held=False)
            return False
        if closing and closing.writes != writes and not opened.shoebox.held:  # It may be the same folder.
            opened.shoebox.close()
            return self._open(read)
        self.pace.restore_rate()
        services = Services(self.preferences, self.commands, self.kernels, self.pace, self.installer)
        self.browser = Browser(opened, services, self.tools)
        self.browser.changed.connect(self._refresh)
        self.browser.zoomed.connect(self._show_facts)
        self._pages.setCurrentIndex(self._pages.addWidget(self.browser))
        self._focus_picture()
        self._refresh()
        return True

    def close_photos(self) -> bool:
        if browser := self.browser:
            if demonstration := browser.findChild(Demonstration):
                demonstration.take_back()
            if not browser.may_close():
                return False
            self.browser = None
            self._pages.removeWidget(browser)
            self._refresh()
        return True

    def _focus_picture(self) -> None:
        if self.session:
            self.session.focus_picture()

    def _refresh(self) -> None:
        session = self.session
        commands = self.commands
        commands.bind({**self.browser.handlers(), "close": self.close_photos} if self.browser else {})
        self.tools.set_available(session is not None)
        for task in TASKS:
            commands[task].setChecked(session is not None and session.task == task)
        if session and self.browser:
            document = session.document
            name = document.name
            self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – Lacuna")
            self.setWindowModified(session.item.unsaved)
            commands["undo"].setText(f"&Undo {self.browser.undo_label or ''}".strip())
            commands["redo"].setText(f"&Redo {document.history.redo_label or ''}".strip())
        else:
            self.setWindowModified(False)
            self.setWindowTitle("Lacuna")
        self._show_facts()

    def _show_facts(self) -> None:
        self._facts.setText(self.session.facts() if self.session else "")

    def _follow_system_theme(self) -> None:
        apply_theme(self.preferences.theme.value)

    def _list_recent(self) -> None:
        self.commands.recent.clear()
        for path in map(Path, map(str, self.preferences.recent.value)):
            self.commands.recent.addAction(path.name.replace("&", "&&"), partial(self.open_path, path))

    def _take(self, data: QMimeData | None) -> Callable[[], object]:
        """How to open what was pasted or dropped."""
        if data and (files := [url.toLocalFile() for url in data.urls() if url.isLocalFile()]):
            return partial(self.open_paths, list(map(Path, files)))
        if data and isinstance(image := data.imageData(), QImage) and not image.isNull():
            return partial(self._open, partial(opening.open_pasted, self, image))
        problem = "That is neither a picture nor a file on this computer."
        if data and data.hasImage():
            problem = f"That picture cannot be read. It may be over the limit of {MOST_PIXELS // 10**6} megapixels."
        return partial(inform, self, problem)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasImage())

    def dropEvent(self, event: QDropEvent) -> None:
        # As a copy, whatever was proposed: after a move, a file manager would delete the photo.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        QTimer.singleShot(0, self, self._take(event.mimeData()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if is_waiting() or not self.close_photos():
            event.ignore()
            return
        self.preferences.geometry.set(bytes(self.saveGeometry().toHex().data()).decode())
        self.preferences.flush()
        self.hide()
        self.kernels.stop()
        Worker.stop_all()
