"""The window of a folder's comparison: its form, then its tables, and from those any photo's panes."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent, QKeyEvent
from PySide6.QtWidgets import QPushButton, QStackedWidget, QToolButton, QWidget

from app.compare.board import Board
from app.compare.folder.job import FolderJob
from app.compare.folder.photo_board import load_for_panes, photo_board
from app.compare.folder.report import Report
from app.compare.folder.setup import Setup
from app.jobs.kernels import Kernels
from app.preferences import Preferences
from app.ui.commands import Commands
from app.ui.dialogs import is_waiting, show_error, wait_for
from app.ui.places import last_folder
from app.ui.widgets import action, action_button, holder, label, row
from inpaint_core.compare.running import Study
from inpaint_core.project.recipe import Recipe

_PANES_KEYS = ("cancel", "zoom_in", "zoom_out", "fit", "actual")
_SHARE = 0.96  # of the main window's size


class FolderWindow(QStackedWidget):
    """It needs no open photo. Closing it cancels the run, and keeps the tables for the next time that it is shown."""

    def __init__(self, parent: QWidget, kernels: Kernels, preferences: Preferences, commands: Commands) -> None:
        super().__init__(parent)
        self.setWindowFlag(Qt.WindowType.Window)
        self.setWindowTitle("Compare Methods on a Folder")
        self.resize(parent.size() * _SHARE)
        self._kernels = kernels
        self._preferences = preferences
        self.setup = Setup()
        self.report: Report | None = None
        self.board: Board | None = None
        self._index = 0
        self.addWidget(self.setup)
        self.setup.photos.start = last_folder(preferences)
        self.setup.ready.connect(self._run)
        self.setup.back_wanted.connect(self._show_report)
        for name in _PANES_KEYS:
            keys = [each.toString() for each in commands[name].shortcuts()]
            self.addAction(action(self, commands[name].text(), partial(self._command, name), keys))
        self.addActions([commands["manual"], action(self, "Close", self.close, ["Ctrl+W"])])

    def propose(self, folder: Path | None, recipes: Sequence[Recipe]) -> None:
        """Come to the front. An empty form is filled in with the open photo's folder and the methods of its panes."""
        self.show()
        self.raise_()
        self.activateWindow()
        if recipes and not self.report:
            self.setup.methods.untick_ours()
            self.setup.methods.tick(recipes)
        if folder and not self.setup.photos.path:
            self.setup.propose(folder)
        if self.currentWidget() is self.setup:
            self.setup.photos.text.setFocus()

    def closeEvent(self, event: QCloseEvent) -> None:
        if is_waiting():
            event.ignore()
        elif self.report:
            self._show_report()
            self.report.job.cancel()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = self.focusWidget()
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(focused, QPushButton | QToolButton):
            focused.click()
        elif self.currentWidget() is self.setup:
            self.setup.start()

    def _run(self, study: Study, photos: Sequence[Path]) -> None:
        if self.report:
            self.report.job.cancel()
            self._discard(self.report)
        self.report = Report(FolderJob(study, photos, self._kernels))
        self.report.setup_wanted.connect(self._show_setup)
        self.report.photo_chosen.connect(self._show_photo)
        self.addWidget(self.report)
        self.report.start()
        self._show_report()
        self.setup.back.show()

    def _show_setup(self) -> None:
        self.setCurrentWidget(self.setup)

    def _show_report(self) -> None:
        assert self.report
        self._close_board()
        self.setCurrentWidget(self.report)
        self.report.rows.setFocus()

    def _show_photo(self, index: int) -> None:
        assert self.report
        job = self.report.job
        load = partial(load_for_panes, job.study, job.photos[index], self._preferences.mask_colour.value)
        self._index = index
        try:
            loaded = wait_for(self, "Opening…", load)
        except Exception as error:
            show_error(self, error)
            return
        self._close_board()
        self.board = photo_board(loaded, self._stepper(len(job.photos)), self._kernels, self._preferences)
        self.board.finished.connect(self._show_report)
        self.board.grid.changed.connect(self._hold_job)
        self.setCurrentIndex(self.addWidget(self.board))
        self.board.view.setFocus()

    def _stepper(self, count: int) -> QWidget:
        place = label(f"{self._index + 1:,} of {count:,}")
        previous = action(place, "Previous Photo", partial(self._step, -1), ["PgUp"], "chevron-left")
        following = action(place, "Next Photo", partial(self._step, 1), ["PgDown"], "chevron-right")
        return holder(row(action_button(previous), place, action_button(following)))

    def _step(self, direction: int) -> None:
        """After a photo that cannot be read, another step goes past it."""
        assert self.report
        self._show_photo((self._index + direction) % len(self.report.job.photos))

    def _hold_job(self) -> None:
        assert self.report
        if self.board and self.board.grid.busy:
            self.report.job.held.set()
        else:
            self.report.job.held.clear()

    def _close_board(self) -> None:
        if board := self.board:
            self.board = None
            board.grid.suspend()
            self._discard(board)
            self._hold_job()

    def _discard(self, page: QWidget) -> None:
        self.removeWidget(page)
        page.hide()
        page.deleteLater()

    def _command(self, name: str) -> None:
        if self.board:
            self.board.handlers()[name]()
        elif name == "cancel":
            self._escape()

    def _escape(self) -> None:
        if not self.report:
            self.close()
        elif self.currentWidget() is self.report:
            self.report.job.cancel()
        else:
            self._show_report()
