"""Running a document's fills, one at a time, and turning their results into edits."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from app.document.document import Document
from app.document.history import Change
from app.jobs.fill_job import FillJob, Request
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from inpaint_core.base.area import Area
from inpaint_core.base.errors import explained
from inpaint_core.files.tags.panorama import wraps_around
from inpaint_core.project.edits.fill import Attempt, FillEdit
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe


class _Order(NamedTuple):
    request: Request
    keep: Callable[[Attempt], None]
    healing: bool = False


class Filler(QObject):
    """The worker reads the document's pixels in place, so any other change to them cancels it first."""

    started = Signal(object)
    stopped = Signal()
    """A fill has ended with no result."""
    filled = Signal(object, float)
    """The attempt, and its seconds."""
    refused = Signal(str)

    def __init__(self, document: Document, kernels: Kernels, pace: Pace) -> None:
        super().__init__()
        self._document = document
        self._kernels = kernels
        self._pace = pace
        self.job: FillJob | None = None
        self._orders: deque[_Order] = deque()
        self._keeping = False
        document.history.about_to_move.connect(self.cancel)
        document.edits_about_to_change.connect(self._edits_changing)

    @property
    def healing(self) -> bool:
        return bool(self._orders) and self._orders[0].healing

    def fill(self, recipe: Recipe, purpose: str = "fill") -> None:
        """Fill what is marked."""
        document = self._document
        marks = document.marks_to_fill()
        editing = document.state.editing
        replaced = document.fill_at(editing)

        def keep(attempt: Attempt) -> None:
            document.add_fill(FillEdit(marks, (attempt,), purpose=replaced.purpose if replaced else purpose), editing)

        if not marks.mask:
            self.refused.emit("The mask is empty. Paint over what should be filled, then press Fill.")
        elif not self.job:
            self._order(_Order(self._request(editing, marks, recipe), keep))

    def fill_again(self, index: int, recipe: Recipe) -> None:
        """Add a try to a fill. A recipe that it has had already gets a new seed."""
        fill = self._document.fill_at(index)
        if self.job or not fill:
            return
        if any(attempt.recipe == recipe for attempt in fill.attempts):
            recipe = replace(recipe, seed=max(attempt.recipe.seed for attempt in fill.attempts) + 1)
        request = self._request(index, fill.marks, recipe)
        self._order(_Order(request, partial(self._document.add_attempt, index)))

    def heal(self, area: Area, painting: Change | None, recipe: Recipe) -> None:
        """Fill one stroke at full speed, after those that are waiting."""
        marks = self._document.marks_to_fill(area)

        def keep(attempt: Attempt) -> None:
            self._document.add_stroke(FillEdit(marks, (attempt,), purpose="heal"), painting)

        self._order(_Order(self._request(None, marks, recipe), keep, healing=True))

    def cancel(self) -> None:
        """Strokes that were waiting stay on the mask."""
        self._orders.clear()
        if self.job:
            self.job.cancel()
            self._end()
            self.stopped.emit()

    def _request(self, index: int | None, marks: Marks, recipe: Recipe) -> Request:
        return Request(self._document.image_under(index, marks), marks, recipe, wraps_around(self._document.photo))

    def _edits_changing(self) -> None:
        if not self._keeping:
            self.cancel()

    def _order(self, order: _Order) -> None:
        self._orders.append(order)
        self._start_next()

    def _start_next(self) -> None:
        if self.job or not self._orders:
            return
        self.job = FillJob(self._orders[0].request, self._kernels, None if self.healing else self._pace)
        self.job.succeeded.connect(self._keep)
        self.job.failed.connect(self._fail)
        self.started.emit(self.job)
        self.job.start()

    def _keep(self, attempt: Attempt) -> None:
        assert self.job
        seconds = self.job.seconds
        self._keeping = True
        try:
            self._orders.popleft().keep(attempt)
        finally:
            self._keeping = False
            self._end()
        self.filled.emit(attempt, seconds)
        self._start_next()

    def _fail(self, error: Exception) -> None:
        self._orders.popleft()
        self._end()
        self.stopped.emit()
        self.refused.emit(explained(error))
        self._start_next()

    def _end(self) -> None:
        self.job = None
        self._pace.set_paused(False)
