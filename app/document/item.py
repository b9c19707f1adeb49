"""One photo of a shoebox: a file, a page of a file, or a print on either."""

import secrets
import threading
import time
from concurrent.futures import Future
from dataclasses import dataclass, field
from pathlib import Path

from app.document.history import Trail
from app.document.work.file import Work
from app.document.work.signature import Signature
from app.document.work.store import WorkStore
from app.document.work.summary import About, Summary
from inpaint_core.files.photo import Photo
from inpaint_core.project.digests import work_digest
from inpaint_core.project.project import Project
from inpaint_core.project.records import Print


@dataclass(eq=False)
class Item:
    name: str
    path: Path
    """The file that it is, or is a part of."""
    store: WorkStore
    page: int = 0
    pages: int = 1
    parent: "Item | None" = None
    planned: Print | None = None
    id: str = field(default_factory=lambda: secrets.token_hex(6))
    about: About = field(default_factory=About)
    work: Work | None = None
    """The file that its next state will take the place of."""
    original: Signature | None = None
    """What it was last read from."""
    stand_in: Signature | None = None
    is_earlier: bool = False
    """Its file has changed, and it goes on from the original that was kept."""
    only_copy: bool = False
    """It was pasted or rescued, and has no file of the user's."""
    problem: str = ""
    notice: str = ""
    revision: int = 0
    """Counts its changes, so that a job can tell if its result is out of date."""
    writing: "Future[None] | None" = None
    trail: Trail | None = None
    """Its undo history, while another photo is showing."""
    prints: dict[str, list["Item"]] = field(default_factory=dict)
    """By ID, each in all its versions. Those of a split that was undone are here too."""
    lock: threading.RLock = field(default_factory=threading.RLock)

    @property
    def unsaved(self) -> bool:
        return self.included and (self.about.unsaved or (self.only_copy and not self.about.saves))

    @property
    def included(self) -> bool:
        """In Restore All and Save All."""
        return not (self.about.left_out or self.about.prints or self.is_earlier)

    @property
    def source(self) -> "Item":
        """The item whose file holds its pixels."""
        return self.parent.source if self.parent and self.planned and self.planned.part else self

    def take(self, work: Work) -> "Item":
        """Become the item that `work` is about."""
        summary = work.summary
        self.work = work
        self.id = summary.id
        self.about = summary.about
        self.original = summary.original
        self.stand_in = summary.stand_in
        return self

    def blank(self, photo: Photo) -> Project:
        """With no work on it. A print is still cut out."""
        if self.planned:
            return Project(photo, self.name, frame=self.planned.frame, steps=frozenset({"split"}))
        return Project(photo, self.name)

    def write(self, project: Project) -> None:
        """For the shoebox's writing thread."""
        with self.lock:
            source = self.source
            assert source.original
            digest = work_digest(project)
            summary = Summary(
                self.id,
                source.original,
                source.stand_in,
                self.page,
                self.pages,
                self.parent.id if self.parent else "",
                self.planned,
                About.of(project),
                "" if digest == work_digest(self.blank(project.photo)) else digest,
                time.time_ns(),
            )
            self.work = self.store.write(self.name, summary, project, self.work)
