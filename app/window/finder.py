"""Files that macOS asks us to open. Finder and the Dock send events, where other desktops pass arguments."""

from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QTimer, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from app.ui.dialogs import is_waiting
from app.window.main_window import MainWindow

_GATHERING = 150  # ms. Each file of a selection comes in an event of its own.


class Application(QApplication):
    file_requested = Signal(object)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_requested.emit(Path(event.file()))
            return True
        return super().event(event)


class FileRequests(QObject):
    """Opens them together, once the window is not asking or waiting for anything."""

    def __init__(self, application: Application, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window
        self._paths: list[Path] = []
        self._timer = QTimer(self, singleShot=True, interval=_GATHERING)
        self._timer.timeout.connect(self._open)
        application.file_requested.connect(self._add)

    def _add(self, path: Path) -> None:
        self._paths.append(path)
        self._timer.start()

    def _open(self) -> None:
        if is_waiting() or QApplication.activeModalWidget():
            self._timer.start()
            return
        paths = self._paths
        self._paths = []
        self._window.open_paths(paths)
