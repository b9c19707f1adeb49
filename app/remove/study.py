"""Studying the photo in the background, so that a click is answered at once."""

from PySide6.QtCore import QObject, QTimer, Signal

from app.document.document import Document
from app.jobs.worker import Worker
from inpaint_core.base.arrays import Array
from inpaint_core.finding.objects import SELECTING, prepare
from inpaint_core.models import store

_START_AFTER_MS = 150  # So that paging through photos does not start on each.
_REPORT_EVERY_MS = 100


def has_model() -> bool:
    return any(map(store.is_installed, SELECTING))


class _Run(Worker):
    def __init__(self, pixels: Array) -> None:
        super().__init__(lambda _: prepare(pixels, self._advance))
        self.fraction = 0.0

    def _advance(self, fraction: float) -> None:
        self.check()
        self.fraction = fraction


class Study(QObject):
    changed = Signal()
    failed = Signal(object)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._run: _Run | None = None
        self._done = False
        self._delay = QTimer(self, singleShot=True, interval=_START_AFTER_MS)
        self._delay.timeout.connect(self.start)
        self._reports = QTimer(self, interval=_REPORT_EVERY_MS)
        self._reports.timeout.connect(self.changed)

    @property
    def ready(self) -> bool:
        return self._done or not has_model()

    @property
    def fraction(self) -> float | None:
        """None unless it is under way."""
        return self._run.fraction if self._run else None

    def start_soon(self) -> None:
        self._delay.start()

    def start(self) -> None:
        self._delay.stop()
        if not self.ready and not self._run:
            self._run = _Run(self._document.pixels)
            self._run.succeeded.connect(self._succeeded)
            self._run.failed.connect(self._failed)
            cancelled = self._run.cancelled
            self.destroyed.connect(lambda: cancelled.set())
            self._run.begin()
            self._reports.start()
            self.changed.emit()

    def forget(self) -> None:
        """Cancel it, or drop its result: the photo or the model has changed."""
        self._delay.stop()
        self._end(done=False)

    def _succeeded(self) -> None:
        self._end(done=True)

    def _failed(self, error: Exception) -> None:
        self._end(done=False)
        self.failed.emit(error)

    def _end(self, done: bool) -> None:
        if self._run:
            self._run.cancel()
        self._run = None
        self._done = done
        self._reports.stop()
        self.changed.emit()
