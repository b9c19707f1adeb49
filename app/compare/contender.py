"""One method's run in a comparison: its job, its result and its scores. No widgets."""

import threading
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from app.canvas.preview import Preview
from app.canvas.tiles import Tiles
from app.compare.heat import heat_map
from app.compare.subject import Subject
from app.jobs.fill_job import FillJob, News, Request, Turn
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from app.jobs.worker import Worker
from inpaint_core.base.area import Area
from inpaint_core.base.errors import explained
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare.running import load_result
from inpaint_core.compare.scores import Scores
from inpaint_core.compare.trial import Outside, Trial
from inpaint_core.files.tags.panorama import wraps_around
from inpaint_core.project.edits.fill import Attempt
from inpaint_core.project.recipe import Recipe

Result = TypeVar("Result")
_WHITE = (255, 255, 255)


class Contender(QObject):
    changed = Signal()
    advanced = Signal(object)

    def __init__(self, recipe: Recipe, kernels: Kernels, pace: Pace, turns: "threading.Lock") -> None:
        super().__init__()
        self.trial = Trial(recipe)
        self.job: FillJob | None = None
        self.preview: Preview | None = None
        self.attempt: Attempt | None = None
        self.heat: Tiles | None = None
        self.picture: Tiles | None = None
        """An outside result."""
        self._kernels = kernels
        self._pace = pace
        self._turns = turns
        self._worker: Worker | None = None
        """Loads an outside result, or scores."""
        self._subject: Subject | None = None
        self._first_mask: Area | None = None

    @property
    def busy(self) -> bool:
        return bool(self.job or self._worker)

    @property
    def usable(self) -> bool:
        """Nothing made for practice may reach the document."""
        return bool(self.attempt and self._subject and self._subject.editable and not self._subject.spoiled)

    def run(self, subject: Subject, recipe: Recipe | None = None) -> None:
        self.forget()
        self._subject = subject
        self.trial = Trial(recipe or self.trial.recipe)
        if isinstance(self.trial.recipe, Outside):
            self._load(subject, self.trial.recipe)
        else:
            self._fill(subject)
        self.changed.emit()

    def forget(self) -> None:
        """Stop, and drop the result, to be run again."""
        self._stop()
        self.trial = Trial(self.trial.recipe)
        self.job = self.preview = self.attempt = self.heat = self.picture = None

    def _load(self, subject: Subject, outside: Outside) -> None:
        self._first_mask = self._first_mask or subject.marks.mask
        if self._first_mask.same_as(subject.marks.mask):
            self._begin(lambda _: load_result(outside.path, subject.photo.pixels), self._loaded)
        else:
            self.trial = Trial(outside, error="It was made for another mask.")

    def _fill(self, subject: Subject) -> None:
        request = Request(lambda: subject.photo.pixels, subject.marks, self.trial.recipe, wraps_around(subject.photo))
        self.job = FillJob(request, self._kernels, self._pace, self._turns)
        if subject.spoiled:  # The truth lies under the mask, and must not show through.
            self.preview = Preview(self.job, subject.bounds, subject.tiles, _WHITE, opacity=1.0)
        else:
            self.preview = Preview(self.job, subject.bounds, subject.tiles, subject.tint)
        self.job.advanced.connect(self._advance)
        self.job.succeeded.connect(self._succeed)
        self.job.failed.connect(self._fail)
        self.job.start()

    def _begin(self, work: Callable[[Worker], Result], then: Callable[[Result], None]) -> None:
        self._worker = Worker(work)
        self._worker.succeeded.connect(then)
        self._worker.failed.connect(self._fail)
        self._worker.begin()

    def cancel(self) -> None:
        self._stop()
        if self.job:
            self._end_without_result("Cancelled.")

    def _stop(self) -> None:
        if self._worker:
            self._worker.cancel()
        if self.job:
            self.job.cancel()
        self._worker = None

    def _end_without_result(self, why: str) -> None:
        self.job = self.preview = None
        self.trial = Trial(self.trial.recipe, error=why)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._worker = None
        self._end_without_result(explained(error))

    def _advance(self, news: News) -> None:
        if self.preview:
            self.preview.follow(news)
            self.advanced.emit(news)

    def _succeed(self, attempt: Attempt) -> None:
        assert self.job and self.preview and self._subject
        self.attempt = attempt
        self.trial = Trial(attempt.recipe, self.job.working, self.job.seconds)
        self.preview.finish()
        self.job = None
        self._begin_scoring(self._subject)

    def _loaded(self, result: SparseCopy) -> None:
        assert self._subject
        self._worker = None
        self.trial = Trial(self.trial.recipe, result)
        self.picture = self._subject.tiles_showing(result.read, self._subject.bounds)
        self._begin_scoring(self._subject)

    def _begin_scoring(self, subject: Subject) -> None:
        if subject.truth:
            self._begin(partial(_score, subject, self.trial, self._turns), self._scored)
        self.changed.emit()

    def _scored(self, outcome: tuple[Scores, Tiles]) -> None:
        scores, self.heat = outcome
        self._worker = None
        self.trial = replace(self.trial, scores=scores)
        self.changed.emit()


def _score(subject: Subject, trial: Trial, turns: "threading.Lock", worker: Worker) -> tuple[Scores, Tiles]:
    assert subject.truth and trial.result
    turn = Turn(turns, worker)  # Scoring must not take cores from a method that is being timed.
    try:
        turn.take()
        heat = heat_map(subject.truth.errors(trial.result), subject.marks.mask, subject.bounds)
        return subject.truth.score(trial.result, worker.check, outside=trial.outside), heat
    finally:
        turn.give_up()
