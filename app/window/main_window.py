"""The main window: a welcome page or one session, with the menus and bars around it."""

import gc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QMimeData, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QImage
from PySide6.QtWidgets import QApplication, QMainWindow, QStackedWidget

from app.dialogs import ask, choose_to_open, is_waiting
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from app.jobs.worker import Worker
from app.panels.tool_bar import ToolBar
from app.panels.welcome import Welcome
from app.preferences import Preferences
from app.samples import RESOURCES, Sample
from app.theme import apply_theme
from app.widgets import label
from app.window import opening
from app.window.commands import Commands
from app.window.help import show_about, show_shortcuts
from app.window.saving import last_folder, remember
from app.window.services import Services
from app.window.session import Session
from inpaint_core.files.loading import PHOTO_SUFFIXES
from inpaint_core.project.file import SUFFIX


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.preferences = preferences = Preferences()
        apply_theme(preferences.theme.value)
        self.tool_bar = ToolBar(preferences, self)
        self.commands = Commands(self, preferences, list(self.tool_bar.tools.values()))
        self.kernels, self.pace = Kernels(self), Pace(preferences.pace)
        self.session: Session | None = None
        self.welcome, self._pages = Welcome(preferences), QStackedWidget()
        self._pages.addWidget(self.welcome)
        self.setCentralWidget(self._pages)
        self.addToolBar(self.commands.bar)
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.tool_bar)
        self.status, self._facts = label(dim=True), label(dim=True)
        self.statusBar().addWidget(self.status, 1)
        self.statusBar().addPermanentWidget(self._facts)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.NoContextMenu)
        self.setWindowIcon(QIcon(str(RESOURCES / "icon.png")))
        self.setAcceptDrops(True)
        if not self.restoreGeometry(QByteArray.fromHex(preferences.geometry.value.encode())):
            self.resize(self.screen().availableSize().boundedTo(QSize(1400, 900)) * 0.94)
        self._connect()
        self._refresh()

    def _connect(self) -> None:
        self.commands.bind_always(
            {
                "open": self.choose_file,
                "paste": lambda: self._take(QApplication.clipboard().mimeData())(),
                "quit": self.close,
                "pause": lambda: self.pace.set_paused(not self.pace.paused),
                "step": self.pace.step,
                "shortcuts": partial(show_shortcuts, self),
                "about": partial(show_about, self),
            }
        )
        self.commands.recent.aboutToShow.connect(self._list_recent)
        self.welcome.open_requested.connect(self.choose_file)
        self.welcome.path_chosen.connect(self.open_path)
        self.welcome.sample_chosen.connect(self.open_sample)
        self.kernels.status_changed.connect(self.status.setText)
        self.preferences.theme.changed.connect(apply_theme)
        QApplication.styleHints().colorSchemeChanged.connect(self._follow_system_theme)

    def start(self, path: Path | None) -> None:
        """What waits until the window is on the screen."""
        self.kernels.prepare()
        self._open(partial(opening.offer_recovery, self))
        if path and not self.session:
            self.open_path(path)

    def choose_file(self) -> None:
        if path := choose_to_open(
            self, "Open", last_folder(self.preferences), "Photos and projects", (*PHOTO_SUFFIXES, SUFFIX)
        ):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        if self._open(partial(opening.open_file, self, path.absolute())):
            remember(self.preferences, path)

    def open_sample(self, sample: Sample) -> None:
        if self._open(partial(opening.open_sample, self, sample)) and self.session:
            self.pace.set_rate(sample.steps_per_second)
            self.session.editor.progress.rest("The mask is painted already. Press Fill, and watch.")

    def _open(self, read: Callable[[], opening.Opened | None]) -> bool:
        """The present work is given up only once the new photo has been read."""
        opened = read()
        if not opened or not self.close_session():
            return False
        self.pace.restore_rate()
        self.session = Session(opened, Services(self.preferences, self.commands, self.kernels, self.pace))
        self.session.changed.connect(self._refresh)
        self.session.editor.canvas.viewport.changed.connect(self._show_facts)
        self._pages.setCurrentIndex(self._pages.addWidget(self.session))
        self.session.editor.canvas.setFocus()
        self._refresh()
        return True

    def close_session(self) -> bool:
        if session := self.session:
            if not session.saving.may_close():
                return False
            self.session = None
            self._pages.removeWidget(session)
            session.destroyed.connect(lambda: QTimer.singleShot(0, gc.collect))
            session.end()
            self._refresh()
        return True

    def _refresh(self) -> None:
        session, commands = self.session, self.commands
        commands.bind({**session.handlers(), "close": self.close_session} if session else {})
        self.tool_bar.setVisible(bool(session and not session.comparison))
        if session:
            document = session.document
            name = document.save_path.name if document.save_path else document.name
            self.setWindowTitle(f"{name.replace('[*]', '[*][*]')}[*] – Lacuna")
            self.setWindowModified(document.history.modified)
            commands["undo"].setText(f"&Undo {document.history.undo_label or ''}".strip())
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
            return partial(self.open_path, Path(files[0]))
        if data and data.hasImage() and not (image := QImage(data.imageData())).isNull():
            return partial(self._open, partial(opening.open_pasted, self, image))
        return partial(ask, self, "That is neither a picture nor a file on this computer.", [], refusal="OK")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.mimeData().hasUrls() or event.mimeData().hasImage())

    def dropEvent(self, event: QDropEvent) -> None:
        # As a copy, whatever was proposed: after a move, a file manager would delete the photo.
        event.setDropAction(Qt.DropAction.CopyAction)
        event.accept()
        QTimer.singleShot(0, self, self._take(event.mimeData()))

    def closeEvent(self, event: QCloseEvent) -> None:
        if is_waiting() or not self.close_session():
            event.ignore()
            return
        self.preferences.geometry.set(bytes(self.saveGeometry().toHex().data()).decode())
        self.preferences.flush()
        self.hide()
        self.kernels.stop()
        Worker.stop_all()
