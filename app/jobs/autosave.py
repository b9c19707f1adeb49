"""Writing a document's unsaved work to its recovery folder, in the background."""

from PySide6.QtCore import QObject, QTimer, Signal

from app.document.document import Document
from app.document.recovery import Recovery
from app.jobs.worker import Worker
from inpaint_core.base.errors import explained

_DELAY_MS = 2000


class Autosave(QObject):
    failed = Signal(str)

    def __init__(self, document: Document, recovery: Recovery | None = None) -> None:
        super().__init__()
        self._document, self._recovery = document, recovery or Recovery()
        self._worker: Worker | None = None
        self._complained = False
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        document.history.changed.connect(self._schedule)

    def close(self) -> None:
        """The user has saved the work or given it up."""
        self._document.history.changed.disconnect(self._schedule)
        self._timer.stop()
        if self._worker:
            self._worker.cancel()
            self._worker.wait()
        self._recovery.discard()

    def _schedule(self) -> None:
        # A running timer is left alone, or steady work would put the write off for ever.
        if not self._timer.isActive():
            self._timer.start()

    def _write(self) -> None:
        if self._worker:
            self._schedule()
        elif not self._document.history.modified:
            self._recovery.discard()
        else:
            project, path, recovery = self._document.project(), self._document.path, self._recovery
            self._worker = Worker(lambda _: recovery.write(project, path))
            self._worker.succeeded.connect(self._written)
            self._worker.failed.connect(self._not_written)
            self._worker.begin()

    def _written(self) -> None:
        self._worker, self._complained = None, False

    def _not_written(self, error: Exception) -> None:
        self._worker = None
        if not self._complained:
            self._complained = True
            self.failed.emit(f"Autosave is not working, so save often. {explained(error)}")
