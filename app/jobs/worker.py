"""A function on a thread of its own, with exactly one ending."""

import logging
import threading
from collections.abc import Callable
from typing import Any, ClassVar

from PySide6.QtCore import QThread, Signal

from inpaint_core.base.errors import InpaintError

_STACK = 16 << 20  # macOS gives a thread 512 KB, too little for the compiler behind Numba.


class CancelledError(Exception):
    pass


class Worker(QThread):
    """`succeeded` or `failed` comes on the window's thread, and neither comes once it is cancelled."""

    succeeded = Signal(object)
    failed = Signal(object)
    running: ClassVar[set["Worker"]] = set()
    """Qt aborts if a thread's object is destroyed while it runs, so each is held here until it ends."""

    def __init__(self, work: Callable[["Worker"], Any]) -> None:
        super().__init__()
        self.setStackSize(_STACK)
        self._work: Callable[[Worker], Any] | None = work
        self._outcome: tuple[Any, Exception | None] = (None, None)
        self.cancelled = threading.Event()
        self.finished.connect(self._report)

    def begin(self) -> None:
        Worker.running.add(self)
        self.start()

    def cancel(self) -> None:
        self.cancelled.set()

    def check(self) -> None:
        """A cancel point for the work."""
        if self.cancelled.is_set():
            raise CancelledError

    def run(self) -> None:
        work = self._work
        self._work = None
        try:
            self._outcome = work and work(self), None
        except CancelledError:
            pass
        except Exception as error:
            if not isinstance(error, InpaintError):
                logging.getLogger(__name__).exception("A job failed")
            self._outcome = None, error

    def _report(self) -> None:
        self.wait()
        result, error = self._outcome
        self._outcome = (None, None)
        if not self.cancelled.is_set():
            self.failed.emit(error) if error else self.succeeded.emit(result)
        Worker.running.discard(self)
        self.deleteLater()

    @classmethod
    def stop_all(cls) -> None:
        for worker in cls.running:
            worker.cancel()
        for worker in cls.running:
            worker.wait()
