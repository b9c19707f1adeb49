"""Working through a shoebox in the background, one photo at a time, while the user goes on."""

from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from app.document.document import Document
from app.document.shoebox import Item, Shoebox
from app.jobs.worker import Worker
from inpaint_core.base.errors import explained
from inpaint_core.project.project import Project

Outcome = TypeVar("Outcome")
_RETRY_MS = 100


class Present(NamedTuple):
    """The photo that is showing."""

    item: Item
    document: Document
    occupied: bool
    """The window is in the middle of something, such as opening another photo."""
    in_use: bool
    """A stroke, a fill or a comparison is under way on it."""


class Batch(QObject, Generic[Outcome]):
    """A subclass does `work` on a worker's thread, and then `keep` on the window's. A failure stops nothing else."""

    advanced = Signal()
    finished = Signal()
    doing = ""

    def __init__(self, shoebox: Shoebox, items: Sequence[Item], present: Callable[[], Present]) -> None:
        super().__init__()
        self.shoebox = shoebox
        self.present = present
        self.waiting = deque(items)
        self.done: list[Item] = []
        self.failed: list[Item] = []
        self.current: Item | None = None
        self._worker: Worker | None = None
        self._later: Callable[[], None] = lambda: None
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retry.timeout.connect(lambda: self._later())

    def work(self, item: Item, read: Callable[[], Project], worker: Worker) -> Outcome:
        raise NotImplementedError

    def keep(self, item: Item, outcome: Outcome, document: Document | None, changed: bool) -> "list[Future[None]]":
        """`document` is given if the item is showing, and `changed` is True if the user has worked on it meanwhile.

        Returns the writes that it began.
        """
        raise NotImplementedError

    def summary(self) -> str:
        raise NotImplementedError

    @property
    def counts(self) -> tuple[int, int]:
        """How many are behind it, and how many there are."""
        behind = len(self.done) + len(self.failed)
        return behind, behind + len(self.waiting) + (self.current is not None)

    def start(self) -> None:
        self.current = None
        if not self.waiting:
            self.finished.emit()
            return
        item = self.current = self.waiting.popleft()
        present = self.present()
        snapshot = present.document.project() if present.item is item else None
        read = (lambda: snapshot) if snapshot else item.read
        self._run(partial(self.work, item, read), partial(self._worked, item, item.version))
        self.advanced.emit()

    def cancel(self) -> None:
        self._retry.stop()
        if self._worker:
            self._worker.cancel()
        self.finished.emit()

    def _run(self, work: Callable[[Worker], object], then: Callable[..., None]) -> None:
        self._worker = Worker(work)
        self._worker.succeeded.connect(then)
        self._worker.failed.connect(self._fail)
        self._worker.begin()

    def _worked(self, item: Item, version: int, outcome: Outcome) -> None:
        present = self.present()
        showing = present.item is item
        if present.occupied or (showing and present.in_use):
            self._later = partial(self._worked, item, version, outcome)
            self._retry.start()
            return
        self._later = lambda: None
        writes = self.keep(item, outcome, present.document if showing else None, item.version != version)
        self._run(lambda _: [write.result() for write in writes], partial(self._kept, item))

    def _kept(self, item: Item, _: object) -> None:
        if item not in self.waiting:
            self.done.append(item)
            self.shoebox.report(item, "")
        self.start()

    def _fail(self, error: Exception) -> None:
        assert self.current
        self.failed.append(self.current)
        self.shoebox.report(self.current, explained(error))
        self.start()


def photos(count: int) -> str:
    return f"{count:,} {'photo' if count == 1 else 'photos'}"
