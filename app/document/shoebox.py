"""The photos that are open: one, or thousands. Only the present one is in memory, and the others' work is on disk."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.document.history import MOST_BYTES, Trail
from app.document.item import Item
from app.document.listing import print_item, prints_of
from app.document.recovery import HeldFolder
from app.document.work.summary import About
from inpaint_core.project.project import Project
from inpaint_core.project.records import Print
from inpaint_core.restore.splitting import print_project


class Shoebox(QObject):
    items_changed = Signal()
    item_changed = Signal(object)
    stored = Signal(object)
    not_stored = Signal(object)

    def __init__(self, files: Sequence[Item], held: HeldFolder | None = None) -> None:
        """`held` has the photos that have no file of the user's."""
        super().__init__()
        self._files = files
        self.held = held
        self.items = self._listed()
        self.showing: Item | None = None
        self.writes = 0
        self._stores = list({item.store: None for item in files})
        self._with_trails: list[Item] = []
        self._disk = ThreadPoolExecutor(1, "lacuna-autosave")  # One thread, so that writes land in order.
        self.stored.connect(self._describe_as_stored)

    @property
    def folder(self) -> Path | None:
        """The one that holds all of the user's files."""
        folders = [store.folder for store in self._stores if not (self.held and store.folder == self.held.folder)]
        try:
            return Path(os.path.commonpath(folders))
        except ValueError:  # There are none, or they lie on several drives.
            return folders[0] if folders else None

    @property
    def unsaved(self) -> list[Item]:
        return [item for item in self.items if item.unsaved]

    @property
    def included(self) -> list[Item]:
        return [item for item in self.items if item.included]

    def is_unfiled(self, item: Item) -> bool:
        return self.held is not None and item.store.folder == self.held.folder

    def take_notices(self) -> list[str]:
        """What the user has yet to be told about the folders."""
        return [store.notices.pop(0) for store in self._stores for _ in range(len(store.notices))]

    def describe(self, item: Item, about: About) -> None:
        before = item.about
        item.about = about
        if about.prints != before.prints:
            self.relist()
        if about != before:
            self.item_changed.emit(item)

    def relist(self) -> None:
        if (items := self._listed()) != self.items:
            self.items = items
            self.items_changed.emit()

    def report(self, item: Item, problem: str) -> None:
        if problem != item.problem:
            item.problem = problem
            self.item_changed.emit(item)

    def store(self, item: Item, project: Project) -> "Future[None]":
        """Write in the background. An item that is not showing changes only once that has gone well."""
        self.writes += 1
        item.writing = self._disk.submit(self._write, item, project)
        return item.writing

    def later(self, write: Callable[[], None]) -> None:
        """For a small note that nothing waits for."""
        self._disk.submit(write)

    def store_prints(self, scan: Item, project: Project, prints: Sequence[Print]) -> None:
        """Write all of them or none. They show once the scan's project lists them. For a worker's thread."""
        self._disk.submit(self._write_prints, scan, project, prints).result()

    def drop_prints(self, scan: Item, prints: Sequence[Print]) -> None:
        """Those that were stored, and that the scan will not list after all."""
        for planned in prints:
            scan.store.delete(item.work.path for item in scan.prints.pop(planned.id, ()) if item.work)

    def keep_trail(self, item: Item, trail: Trail) -> None:
        """All the trails together stay within one history's budget: the oldest go first."""
        item.trail = trail
        self._with_trails = [each for each in self._with_trails if each.trail and each is not item] + [item]
        self.trim_trails(0)

    def trim_trails(self, used: int) -> None:
        """`used` is the bytes of the history of the photo that is showing."""
        for item in reversed(self._with_trails):
            used += item.trail.size if item.trail else 0
            if used > MOST_BYTES:
                item.trail = None

    def close(self, *, keep_held: bool = True) -> None:
        self._disk.shutdown()
        if self.held and keep_held:
            self.held.release()
        elif self.held:
            self.held.discard()

    def _listed(self) -> list[Item]:
        items = []
        for item in self._files:
            items.append(item)
            if item.about.prints:
                items += prints_of(item)
        return items

    def _write(self, item: Item, project: Project) -> None:
        try:
            item.write(project)
        except Exception as error:
            self.not_stored.emit(error)
            raise
        self.stored.emit(item)

    def _write_prints(self, scan: Item, project: Project, prints: Sequence[Print]) -> None:
        if not scan.work:  # Or after a kill, the first prints would pass for those of a scan whose work is damaged.
            scan.write(project)
        try:
            for number, planned in enumerate(prints, 1 + len(project.prints)):
                item = print_item(scan, planned, number)
                made = print_project(project, planned, item.name)
                item.write(made)
                item.about = About.of(made)
                scan.prints[planned.id] = [item]
        except Exception:
            self.drop_prints(scan, prints)
            raise

    def _describe_as_stored(self, item: Item) -> None:
        if item is not self.showing and item.work:
            self.describe(item, item.work.summary.about)
