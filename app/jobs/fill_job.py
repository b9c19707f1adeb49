"""One fill on a worker thread, and the latest news of it."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from app.jobs.kernels import Kernels
from app.jobs.pace import Follower, Pace
from app.jobs.recording import Moment
from app.jobs.stand_in import stand_in
from app.jobs.watcher import Watcher
from app.jobs.worker import Worker
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.engine.progress import Progress
from inpaint_core.engine.step import Step
from inpaint_core.methods import BUILT_IN
from inpaint_core.project.edits.fill import Attempt
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe

_FRAME_MS = 16
_CELL = 256  # pixels
_LONGEST_TURN = 1.5  # seconds
_POLL = 0.02  # seconds


class Request(NamedTuple):
    image: Callable[[], Array]
    """Called on the worker's thread."""
    marks: Marks
    recipe: Recipe
    wraps: bool = False
    """True for a panorama whose left and right edges meet."""


@dataclass
class News:
    """Everything since the last look, merged."""

    step: Step
    moment: Moment | None = None
    """The latest that was explained, if the fill is watched."""
    changed: dict[tuple[int, int], Box] = field(default_factory=dict)
    """One box for each coarse cell of the photo in which steps began."""


class Turn:
    """Fills that share one compute one at a time, so that each has the cores to itself and its time is its own."""

    def __init__(self, lock: threading.Lock, worker: Worker) -> None:
        self._lock = lock
        self._worker = worker
        self._since = 0.0

    def take(self) -> None:
        if self._since and time.monotonic() - self._since > _LONGEST_TURN:
            self.give_up()
            time.sleep(_POLL / 2)
        while not self._since:
            if self._lock.acquire(timeout=_POLL):
                self._since = time.monotonic()
            self._worker.check()

    def give_up(self) -> None:
        if self._since:
            self._since = 0.0
            self._lock.release()


class FillJob(QObject):
    """The window looks for news at the screen's rate. Steps in between are merged, so nothing queues up.

    A watched fill is recorded, unless it is one of several that share `turns`.
    """

    advanced = Signal(object)
    succeeded = Signal(object)
    failed = Signal(object)

    def __init__(
        self, request: Request, kernels: Kernels, pace: Pace | None, turns: "threading.Lock | None" = None
    ) -> None:
        super().__init__()
        self.request = request
        self.pace = pace
        self.working: SparseCopy | None = None
        self.progress: Progress | None = None
        """Only while it runs."""
        self.watcher: Watcher | None = None
        self.seconds = 0.0
        self._kernels = kernels
        self._turns = turns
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
        image_of, marks, recipe, wraps = self.request
        turn = Turn(self._turns or threading.Lock(), worker)
        try:
            turn.take()
            image = image_of()
            self._kernels.require(recipe.method, worker, partial(self._show_stand_in, image))
            stream = recipe.fill(image, marks, wraps).stream()
            self.working = stream.working
            self.progress = progress = Progress(stream, marks.mask)
            if self.pace:
                follower = Follower(self.pace, worker.cancelled, turn.give_up)
                self.watcher = Watcher(progress, follower, self._tell, record=not self._turns)
            for step in stream:
                self.seconds = stream.seconds
                if step:
                    self._take(step, progress)
                worker.check()
                # Another package's function runs on meanwhile, so its turn cannot pass to another fill.
                if step or recipe.method in BUILT_IN:
                    turn.take()
            if self.watcher:
                self.watcher.finish()
            self.seconds = stream.seconds
            return Attempt.of(recipe, stream, marks.mask, image)
        finally:
            turn.give_up()

    def _show_stand_in(self, image: Array) -> None:
        hole = self.request.marks.mask
        method = self.request.recipe.method
        self.working = self.working or stand_in(image, hole)
        left = round(self._kernels.seconds_left(method))
        wait = f"about {left} s left" if left > 0 else "nearly done"
        label = f"A rough stand-in. The method compiles only once: {wait}."
        with self._news_lock:
            self._news_of(Step("iteration", hole.box, image[:0], 0.0, label, method))

    def _take(self, step: Step, progress: Progress) -> None:
        if self.watcher:
            self.watcher.before(step)
        progress.follow(step)
        with self._news_lock:
            news = self._news_of(step)
            cell = step.box.x // _CELL, step.box.y // _CELL
            news.changed[cell] = step.box.union(news.changed.get(cell, step.box))
        if self.watcher:
            self.watcher.after(step)

    def _tell(self, step: Step, moment: Moment) -> None:
        with self._news_lock:
            self._news_of(step).moment = moment

    def _news_of(self, step: Step) -> News:
        self._news = self._news or News(step)
        self._news.step = step
        return self._news

    def _publish(self) -> None:
        with self._news_lock:
            news = self._news
            self._news = None
        if news:
            self.advanced.emit(news)

    def _succeed(self, attempt: Attempt) -> None:
        self._timer.stop()
        self._publish()
        self.progress = self.watcher = None
        self.succeeded.emit(attempt)

    def _fail(self, error: Exception) -> None:
        self._timer.stop()
        self.failed.emit(error)
