"""One fill on a worker thread, and the latest news of it."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from app.jobs.kernels import Kernels
from app.jobs.pace import Follower, Pace
from app.jobs.worker import Worker
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.engine.step import Step
from inpaint_core.project.edits.fill import Attempt
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe

_FRAME_MS = 16
_CELL = 256  # pixels
_LONGEST_TURN = 1.5  # seconds


class Request(NamedTuple):
    image: Callable[[], Array]
    """Called on the worker's thread."""
    marks: Marks
    recipe: Recipe


@dataclass
class News:
    """Everything since the last look, merged."""

    step: Step
    changed: dict[tuple[int, int], Box] = field(default_factory=dict)
    """One box for each coarse cell of the photo in which steps began."""
    pictures: dict[int, Array] = field(default_factory=dict)
    """For each level that reported, its picture."""


class Unfilled:
    """What is still to be filled on the present level, for the overlay. Written by the worker."""

    def __init__(self, marks: Marks) -> None:
        self.box = marks.mask.box
        self._mask = marks.mask
        self.unfilled = marks.mask.mask()

    def follow(self, step: Step) -> None:
        part = step.box.relative_to(self.box).slices
        self.unfilled[part] = self._mask.mask(step.box) if step.kind == "level" and step.fraction < 1 else False


class Turn:
    """Fills that share one compute one at a time, so that each has the cores to itself and its time is its own."""

    def __init__(self, lock: threading.Lock, worker: Worker) -> None:
        self._lock, self._worker, self._since = lock, worker, 0.0

    def take(self) -> None:
        if self._since and time.monotonic() - self._since > _LONGEST_TURN:
            self.give_up()
            time.sleep(0.01)
        while not self._since:
            if self._lock.acquire(timeout=0.02):
                self._since = time.monotonic()
            self._worker.check()

    def give_up(self) -> None:
        if self._since:
            self._since = 0.0
            self._lock.release()


class FillJob(QObject):
    """The window looks for news at the screen's rate. Steps in between are merged, so nothing queues up."""

    advanced = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)

    def __init__(
        self, request: Request, kernels: Kernels, pace: Pace | None, turns: "threading.Lock | None" = None
    ) -> None:
        super().__init__()
        self.request, self._kernels, self._pace, self._turns = request, kernels, pace, turns or threading.Lock()
        self.working: SparseCopy | None = None
        self.front: Unfilled | None = None
        self.seconds = 0.0
        self._news: News | None = None
        self._news_lock = threading.Lock()
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._publish)
        self._worker = Worker(self._run)
        self._worker.succeeded.connect(self._succeed)
        self._worker.failed.connect(self._fail)

    def start(self) -> None:
        self._timer.start()
        self._worker.begin()

    def cancel(self) -> None:
        self._timer.stop()
        self._worker.cancel()

    def _run(self, worker: Worker) -> Attempt:
        image_of, marks, recipe = self.request
        turn, follower = Turn(self._turns, worker), self._pace and Follower(self._pace, worker.cancelled)
        try:
            turn.take()
            self._kernels.require(recipe.method, worker)
            image = image_of()
            stream = recipe.fill(image, marks).stream()
            self.working, self.front = stream.working, Unfilled(marks)
            for step in stream:
                if step:
                    self.seconds = stream.seconds
                    self.front.follow(step)
                    self._note(step)
                    if follower:
                        follower.wait_after(step, turn.give_up)
                worker.check()
                turn.take()
            self.seconds = stream.seconds
            return Attempt.of(recipe, stream, marks.mask, image)
        finally:
            turn.give_up()

    def _note(self, step: Step) -> None:
        with self._news_lock:
            news = self._news = self._news or News(step)
            news.step = step
            cell = step.box.x // _CELL, step.box.y // _CELL
            news.changed[cell] = step.box.union(news.changed.get(cell, step.box))
            if step.picture is not None and step.level:
                known = news.pictures.get(step.level)
                news.pictures[step.level] = step.picture if known is None or step.picture.size >= known.size else known

    def _publish(self) -> None:
        with self._news_lock:
            news, self._news = self._news, None
        if news:
            self.advanced.emit(news)

    def _succeed(self, attempt: Attempt) -> None:
        self._timer.stop()
        self._publish()
        self.succeeded.emit(attempt)

    def _fail(self, error: Exception) -> None:
        self._timer.stop()
        self.failed.emit(error)
