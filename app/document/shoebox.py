"""The photos that are open: one, or thousands. Only the present one is in memory, and the others' work is on disk."""

import json
import re
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.document.document import Document
from app.document.recovery import Recovery
from app.document.work_folder import About, WorkFolder
from inpaint_core.files.atomic import write_bytes
from inpaint_core.files.loading import load_photo
from inpaint_core.project.project import Project
from inpaint_core.project.reader import is_project, load_project

Key = tuple[int, ...]
"""A photo's place in the list that was opened, and then a print's place on its scan."""
_LIST = "photos.json"


@dataclass(eq=False)
class Item:
    key: Key
    about: About
    root: Path
    problem: str = ""
    version: int = 0
    """Counts the user's changes, so that a job can tell if its result is out of date."""
    writing: "Future[None] | None" = None

    @property
    def path(self) -> Path | None:
        return Path(self.about.path) if self.about.path else None

    @property
    def folder(self) -> WorkFolder:
        """The first photo's is the recovery folder itself, as in format version 1."""
        return WorkFolder(self.root if self.key == (0,) else self.root / "-".join(map(str, self.key)))

    def read(self) -> Project:
        """With its work, if it has any. For a worker's thread."""
        if writing := self.writing:
            wait([writing])
        if self.folder.has_work or not self.path or len(self.key) > 1:
            return self.folder.read()
        return load_project(self.path) if is_project(self.path) else Project(load_photo(self.path), self.about.name)


class Shoebox(QObject):
    items_changed = Signal()
    item_changed = Signal(object)
    stored = Signal(object)
    not_stored = Signal(object)

    def __init__(self, photos: Iterable[About], recovery: Recovery | None = None) -> None:
        super().__init__()
        self._recovery = recovery or Recovery()
        self.items = [Item((number,), about, self._recovery.folder) for number, about in enumerate(photos)]
        self._paths = [item.about.path for item in self.items]
        self._disk = ThreadPoolExecutor(1, "lacuna-autosave")  # One thread, so that writes land in order.

    @classmethod
    def of_files(cls, paths: Iterable[Path]) -> "Shoebox":
        return cls(About(path.name, str(path)) for path in paths)

    @classmethod
    def recovered(cls, recovery: Recovery) -> "Shoebox":
        root = recovery.folder
        try:
            paths = [Path(path) for path in json.loads((root / _LIST).read_bytes())]
        except (OSError, ValueError, TypeError):
            paths = []
        shoebox = cls((About(path.name, str(path)) for path in paths), recovery)
        items = {item.key: item for item in shoebox.items}
        names = [path.name for path in root.iterdir() if re.fullmatch(r"\d+(-\d+)*", path.name)]
        for key in [(0,), *(tuple(map(int, name.split("-"))) for name in names)]:
            item = Item(key, About(""), root)
            if about := item.folder.about():
                items[key] = replace(item, about=about)
        shoebox.items = [items[key] for key in sorted(items)]
        return shoebox

    @property
    def unsaved(self) -> list[Item]:
        return [item for item in self.items if item.about.unsaved]

    @property
    def included(self) -> list[Item]:
        return [item for item in self.items if not item.about.left_out]

    def store(self, item: Item, about: About, project: Project | None = None) -> "Future[None]":
        """Write in the background: the item's work, or only what is known about it."""
        item.about = about
        item.writing = self._disk.submit(self._write, item, about, project)
        self.item_changed.emit(item)
        return item.writing

    def report(self, item: Item, problem: str) -> None:
        item.problem = problem
        self.item_changed.emit(item)

    def add_prints(self, scan: Item, prints: Sequence[Project], document: Document | None) -> list[Item]:
        """They follow their scan, which stays in the list. `document` is the scan's, if it is showing."""
        depth = len(scan.key)
        earlier = [item.key[depth] for item in self.items if item.key[:depth] == scan.key and item is not scan]
        added = [
            Item((*scan.key, number), About(project.name, scan.about.path, unsaved=True), scan.root)
            for number, project in enumerate(prints, 1 + max(earlier, default=0))
        ]
        self.items = sorted(self.items + added, key=lambda item: item.key)
        self.items_changed.emit()
        for item, project in zip(added, prints, strict=True):
            self.store(item, item.about, project)
        if document:
            document.history.mark_saved(document.history.position)  # The prints carry its work on.
        self.store(scan, replace(scan.about, left_out=True, unsaved=False))
        return added

    def close(self, *, keep: bool = False) -> None:
        """With `keep`, the work is offered again at the next start."""
        self._disk.shutdown(cancel_futures=not keep)
        self._recovery.release() if keep else self._recovery.discard()

    def _write(self, item: Item, about: About, project: Project | None) -> None:
        try:
            self._recovery.claim()
            listing = self._recovery.folder / _LIST
            if len(self._paths) > 1 and not listing.exists():
                write_bytes(listing, json.dumps(self._paths).encode())
            item.folder.write(about, project)
        except Exception as error:
            self.not_stored.emit(error)
            raise
        self.stored.emit(item)
