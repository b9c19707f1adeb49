"""Answers the Select Object tool's gestures on a worker, in order, each as one step of undo."""

import threading
from collections import deque
from dataclasses import replace
from weakref import WeakKeyDictionary

from PySide6.QtCore import QObject, QTimer, Signal

from app.document.document import Document
from app.document.history import Change
from app.jobs.worker import Worker
from app.remove.selection import Answer, Gesture, Thing, answer, without
from inpaint_core.base.area import Area
from inpaint_core.finding.objects import prepare

_PREPARE_AFTER_MS = 150  # So that paging through photos does not start on each.


class Selector(QObject):
    answered = Signal(object)
    """With the gesture."""
    failed = Signal(object)
    models_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._things_after = WeakKeyDictionary[Change, tuple[Thing, ...]]()
        self._worker: Worker | None = None
        self.waiting = deque[Gesture]()
        self.idle = threading.Event()
        self.idle.set()
        self._preparing = QTimer(self, singleShot=True, interval=_PREPARE_AFTER_MS)
        self._preparing.timeout.connect(self._prepare)

    @property
    def things(self) -> tuple[Thing, ...]:
        """Kept with each step of the history, so that after Undo or Redo further clicks go on from there."""
        position = self._document.history.position
        return self._things_after.get(position, ()) if isinstance(position, Change) else ()

    def prepare_soon(self) -> None:
        self._preparing.start()

    def ask(self, gesture: Gesture) -> None:
        self.waiting.append(gesture)
        self._start_next()

    def take_back(self) -> None:
        """The last gesture that has not been answered."""
        self.waiting.pop()
        if not self.waiting and self._worker:
            self._worker.cancel()
            self._worker = None
            self.idle.set()

    def _prepare(self) -> None:
        pixels = self._document.pixels
        Worker(lambda _: prepare(pixels)).begin()

    def _start_next(self) -> None:
        if not self.waiting:
            self.idle.set()
        elif not self._worker:
            self.idle.clear()
            question = self._document.pixels, self.things, self.waiting[0]
            self._worker = Worker(lambda _: answer(*question))
            self._worker.succeeded.connect(self._succeeded)
            self._worker.failed.connect(self._failed)
            self._worker.begin()

    def _succeeded(self, found: Answer) -> None:
        gesture = self.waiting.popleft()
        self._worker = None
        self._commit(found)
        self._start_next()
        self.answered.emit(gesture)

    def _failed(self, error: Exception) -> None:
        self.waiting.clear()
        self._worker = None
        self.idle.set()
        self.failed.emit(error)

    def _commit(self, found: Answer) -> None:
        before = found.before
        mask = self._document.layers["mask"]
        others = [thing for thing in self.things if thing is not before]
        gained = mask.differing(without(found.area, before.area), before.adding)
        lost = mask.differing(without(before.flipped, found.area), not before.adding)
        flipped = Area.union([without(before.flipped, lost), gained])
        if change := self._document.commit("Select Object", (("mask", gained), ("mask", lost))):
            self._things_after[change] = (
                *others,
                replace(before, prompt=found.prompt, area=found.area, flipped=flipped),
            )
