"""Answers the Select Object tool's gestures on a worker, in order, each as one step of undo.

An answer comes at once from the studied photo. The slower work on it follows, and joins the same step.
"""

import threading
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from app.document.document import Document
from app.jobs.worker import Worker
from app.remove.selected import Selected
from app.remove.selection import Answer, Gesture, answer
from app.remove.study import Study
from inpaint_core.finding.objects.choices import finished
from inpaint_core.models.sam2 import Report

_LABEL = "Select Object"


class Selector(QObject):
    changed = Signal()
    answered = Signal()
    failed = Signal(object)
    models_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.selected = Selected(document)
        self.study = Study(document, self)
        self.gestures = deque[Gesture]()
        """Those that have not been answered."""
        self.idle = threading.Event()
        self.idle.set()
        self._answering: Worker | None = None
        self._finishing: Worker | None = None
        self.study.changed.connect(self._answer_next)
        self.study.failed.connect(self._failed)
        document.history.changed.connect(self.changed)

    @property
    def waiting(self) -> bool:
        return not self.idle.is_set()

    def ask(self, gesture: Gesture) -> None:
        self.gestures.append(gesture)
        self.study.start()
        self.go_on()

    def step(self, larger: bool) -> None:
        if not self.gestures:
            self._stop_finishing()
            self.selected.step(larger)
            self.go_on()

    def add_shadows(self) -> None:
        if not self.gestures:
            self.selected.add_shadows()

    def take_back(self) -> None:
        """The last gesture that has not been answered."""
        self.gestures.pop()
        if not self.gestures:
            self.stop()

    def stop(self) -> None:
        self.gestures.clear()
        if self._answering:
            self._answering.cancel()
        self._answering = None
        self._stop_finishing()
        self.idle.set()
        self.changed.emit()

    def go_on(self) -> None:
        """With whatever is left to do."""
        self._answer_next()
        if not self.gestures and not self._finishing:
            self._finish_next()
        if self.gestures or self._finishing:
            self.idle.clear()
        else:
            self.idle.set()
        self.changed.emit()

    def _answer_next(self) -> None:
        if self.gestures and self.study.ready and not self._answering:
            scene, gesture = self.selected.scene, self.gestures[0]
            self._answering = self._begin(lambda report: answer(scene, gesture, report), self._answered)

    def _finish_next(self) -> None:
        things = reversed(self.selected.things)
        thing = next((thing for thing in things if thing.choices.chosen.unfinished is not None), None)
        if thing:
            pixels = self._document.pixels

            def finish(report: Report) -> Answer:
                return Answer(thing, replace(thing, choices=finished(pixels, thing.prompt, thing.choices, report)))

            self._finishing = self._begin(finish, self._finished)

    def _begin(self, work: Callable[[Report], Answer], then: Callable[[Any], None]) -> Worker:
        worker = Worker(lambda worker: work(lambda _: worker.check()))
        worker.succeeded.connect(then)
        worker.failed.connect(self._failed)
        worker.begin()
        return worker

    def _stop_finishing(self) -> None:
        if self._finishing:
            self._finishing.cancel()
        self._finishing = None

    def _answered(self, found: Answer) -> None:
        self.gestures.popleft()
        self._answering = None
        self.selected.commit(_LABEL, found)
        self.go_on()
        self.answered.emit()

    def _finished(self, found: Answer) -> None:
        self._finishing = None
        # An answer that is under way began from the things as they are, so they must stay so.
        if found.before in self.selected.things and not self._answering:
            self.selected.commit(self._document.history.undo_label or _LABEL, found, joining=True)
        self.go_on()

    def _failed(self, error: Exception) -> None:
        self.stop()
        self.failed.emit(error)
