"""Working through a shoebox in the background, one photo at a time, while the user goes on."""

from collections import deque
from collections.abc import Callable, Sequence
from functools import partial
from typing import Generic, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from app.document.document import Document
from app.document.history import Change, Trail
from app.document.item import Item
from app.document.reading import check_unchanged, read
from app.document.shoebox import Shoebox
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

    def work(self, item: Item, project: Project, worker: Worker) -> Outcome:
        raise NotImplementedError

    def keep(self, item: Item, project: Project, outcome: Outcome) -> None:
        """Called if the item is still as `project`."""
        raise NotImplementedError

    def outdated(self, item: Item, outcome: Outcome) -> None:
        """Called in place of `keep` if the user has changed the item meanwhile. It then gets another turn."""

    def wants(self, item: Item) -> bool:
        return item.included

    def summary(self) -> str:
        raise NotImplementedError

    @property
    def counts(self) -> tuple[int, int]:
        """How many are behind it, and how many there are."""
        behind = len(self.done) + len(self.failed)
        return behind, behind + len(self.waiting) + (self.current is not None)

    def start(self) -> None:
        self.current = None
        while self.waiting and not self._is_wanted(self.waiting[0]):
            self._pass_to_prints(self.waiting.popleft())
        if not self.waiting:
            self.finished.emit()
            return
        item = self.current = self.waiting.popleft()
        present = self.present()
        snapshot = present.document.project() if present.item is item else None
        self._run(partial(self._read_and_work, item, snapshot, item.revision), lambda result: self._worked(*result))
        self.advanced.emit()

    def cancel(self) -> None:
        self._retry.stop()
        if self._worker:
            self._worker.cancel()
        self.finished.emit()

    def change(self, item: Item, label: str, before: Project, after: Project) -> None:
        """One step of the item's history, whether it is showing or not."""
        present = self.present()
        if present.item is item:
            present.document.adopt(label, after)
        elif not after.same_as(before):
            item.revision += 1
            self.shoebox.keep_trail(item, Trail.continued(item.trail, before, Change.between(label, before, after)))
            self.shoebox.store(item, after)

    def _is_wanted(self, item: Item) -> bool:
        return self.wants(item) and item in self.shoebox.items

    def _pass_to_prints(self, item: Item) -> None:
        """Of a scan that has been split since the start."""
        known = {*self.waiting, *self.done, *self.failed}
        prints = [each for each in self.shoebox.items if each.parent is item and each not in known]
        self.waiting.extendleft(reversed(prints))

    def _read_and_work(
        self, item: Item, snapshot: Project | None, revision: int, worker: Worker
    ) -> tuple[Item, int, Project, Outcome]:
        if snapshot:
            check_unchanged(item)
        project = snapshot or read(item)
        return item, revision, project, self.work(item, project, worker)

    def _run(self, work: Callable[[Worker], object], then: Callable[..., None]) -> None:
        self._worker = Worker(work)
        self._worker.succeeded.connect(then)
        self._worker.failed.connect(self._fail)
        self._worker.begin()

    def _worked(self, item: Item, revision: int, project: Project, outcome: Outcome) -> None:
        present = self.present()
        if present.occupied or (present.item is item and present.in_use):
            self._later = partial(self._worked, item, revision, project, outcome)
            self._retry.start()
            return
        self._later = lambda: None
        if item.revision != revision or not self._is_wanted(item):
            self.outdated(item, outcome)
            self.waiting.append(item)
            self.start()
            return
        earlier = item.writing
        self.keep(item, project, outcome)
        if (writing := item.writing) and writing is not earlier:
            self._run(lambda _: writing.result(), lambda _: self._kept(item))
        else:
            self._kept(item)

    def _kept(self, item: Item) -> None:
        self.shoebox.report(item, "")
        if self.wants(item):
            self.done.append(item)
        else:
            self._pass_to_prints(item)
        self.start()

    def _fail(self, error: Exception) -> None:
        assert self.current
        self.failed.append(self.current)
        self.shoebox.report(self.current, explained(error))
        self.start()


def photos(count: int) -> str:
    return f"{count:,} {'photo' if count == 1 else 'photos'}"
