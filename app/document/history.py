"""Undo and redo, limited in bytes. QUndoStack can limit only the number of steps."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from PySide6.QtCore import QObject, Signal

from inpaint_core.base.area import Area
from inpaint_core.files.photo import Photo
from inpaint_core.project.digests import work_digest
from inpaint_core.project.project import Project

MOST_BYTES = 128 << 20
_POINTER_BYTES = 8
_AREA_OVERHEAD = 400  # bytes
Toggles = tuple[tuple[str, Area], ...]
"""Pixels that flip on a named layer. Flipping them again undoes it."""
_NO_PHOTO = Photo(np.zeros((1, 1), np.uint8))


@dataclass(frozen=True, eq=False)
class Change:
    label: str
    toggles: Toggles
    before: Project
    after: Project

    @classmethod
    def between(cls, label: str, before: Project, after: Project, toggles: Toggles = ()) -> "Change":
        """It holds no photo, so that a history can outlast its photo's time in memory."""
        return cls(label, toggles, replace(before, photo=_NO_PHOTO), replace(after, photo=_NO_PHOTO))

    @cached_property
    def size(self) -> int:
        """About the memory that it alone keeps alive."""
        gone = set(self.before.edits).difference(self.after.edits)
        kept = {id(array) for edit in self.after.edits for array in edit.arrays} if gone else set()
        pixels = sum(array.nbytes for edit in gone for array in edit.arrays if id(array) not in kept)
        flips = sum(area.bits.nbytes + _AREA_OVERHEAD for _, area in self.toggles)
        return pixels + flips + _POINTER_BYTES * len(self.after.edits)


@dataclass(frozen=True, eq=False)
class Trail:
    """The history of a photo that is not showing."""

    done: tuple[Change, ...]
    undone: tuple[Change, ...]
    end: Project
    """Where the steps that are done lead."""

    @classmethod
    def continued(cls, trail: "Trail | None", start: Project, change: Change) -> "Trail":
        earlier = trail.done if trail and trail.leads_to(start) else ()
        return cls((*earlier, change), (), change.after)

    @property
    def undo_label(self) -> str | None:
        return self.done[-1].label if self.done else None

    @cached_property
    def size(self) -> int:
        """No document shares its edits, so they all count."""
        changes = (*self.done, *self.undone)
        edits = {edit for change in (*self.done[-1:], *self.undone) for edit in change.after.edits}
        return sum(change.size for change in changes) + sum(array.nbytes for edit in edits for array in edit.arrays)

    def leads_to(self, project: Project) -> bool:
        """False if its work has been changed by other means, such as another window."""
        return (work_digest(self.end), self.end.prints) == (work_digest(project), project.prints)


class History(QObject):
    about_to_move = Signal()
    changed = Signal()

    def __init__(self, apply: Callable[[Toggles, Project], None], most_bytes: int = MOST_BYTES) -> None:
        super().__init__()
        self._apply = apply
        self.most_bytes = most_bytes
        self._done: list[Change] = []
        self._undone: list[Change] = []

    @property
    def position(self) -> Change | None:
        """The last step that is done."""
        return self._done[-1] if self._done else None

    @property
    def size(self) -> int:
        return sum(each.size for each in self._done)

    def trail(self, end: Project) -> Trail:
        return Trail(tuple(self._done), tuple(self._undone), replace(end, photo=_NO_PHOTO))

    def resume(self, trail: Trail) -> None:
        self._done = list(trail.done)
        self._undone = list(trail.undone)

    @property
    def undo_label(self) -> str | None:
        return self._done[-1].label if self._done else None

    @property
    def redo_label(self) -> str | None:
        return self._undone[-1].label if self._undone else None

    def push(self, change: Change, joining: Change | None = None) -> Change:
        """Record a change that has been made. If `joining` is still the last one, the two become one step."""
        if joining is self.position and joining:
            change = replace(change, toggles=self._done.pop().toggles + change.toggles, before=joining.before)
        self._done.append(change)
        self._undone.clear()
        size = self.size
        while size > self.most_bytes and len(self._done) > 1:
            size -= self._done.pop(0).size
        self.changed.emit()
        return change

    def undo(self) -> None:
        self._move(self._done, self._undone)

    def redo(self) -> None:
        self._move(self._undone, self._done)

    def _move(self, source: list[Change], target: list[Change]) -> None:
        self.about_to_move.emit()
        if source:
            target.append(change := source.pop())
            self._apply(change.toggles, change.before if source is self._done else change.after)
            self.changed.emit()
