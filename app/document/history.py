"""Undo and redo, limited in bytes. QUndoStack can limit only the number of steps."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from PySide6.QtCore import QObject, Signal

from inpaint_core.base.area import Area
from inpaint_core.project.project import Project

MOST_BYTES = 128 << 20
_POINTER_BYTES = 8
_AREA_OVERHEAD = 400  # bytes
Toggles = tuple[tuple[str, Area], ...]
"""Pixels that flip on a named layer. Flipping them again undoes it."""


@dataclass(frozen=True, eq=False)
class Change:
    label: str
    toggles: Toggles
    before: Project
    after: Project

    @cached_property
    def size(self) -> int:
        """About the memory that it alone keeps alive."""
        gone = set(self.before.edits).difference(self.after.edits)
        kept = {id(array) for edit in self.after.edits for array in edit.arrays} if gone else set()
        pixels = sum(array.nbytes for edit in gone for array in edit.arrays if id(array) not in kept)
        flips = sum(area.bits.nbytes + _AREA_OVERHEAD for _, area in self.toggles)
        return pixels + flips + _POINTER_BYTES * len(self.after.edits)


class History(QObject):
    about_to_move = Signal()
    changed = Signal()

    def __init__(self, apply: Callable[[Toggles, Project], None], most_bytes: int = MOST_BYTES) -> None:
        super().__init__()
        self._apply = apply
        self.most_bytes = most_bytes
        self._done: list[Change] = []
        self._undone: list[Change] = []
        self._start: object = object()
        self._saved = self._start

    @property
    def position(self) -> object:
        """Stands for the document as it now is."""
        return self._done[-1] if self._done else self._start

    @property
    def modified(self) -> bool:
        return self.position is not self._saved

    def mark_saved(self, position: object) -> None:
        self._saved = position
        self.changed.emit()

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
        size = sum(each.size for each in self._done)
        while size > self.most_bytes and len(self._done) > 1:
            oldest = self._done.pop(0)
            size -= oldest.size
            self._start = object()
            self._saved = self._start if self._saved is oldest else self._saved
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
