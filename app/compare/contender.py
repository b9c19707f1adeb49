"""One method's run in a comparison: its job, its result and its scores. No widgets."""

import threading
from dataclasses import replace
from functools import partial

import cv2
import numpy as np
from PySide6.QtCore import QObject, Signal

from app.canvas.preview import Preview
from app.canvas.tiles import Tiles, reduced
from app.compare.subject import Subject
from app.jobs.fill_job import FillJob, News, Request, Turn
from app.jobs.kernels import Kernels
from app.jobs.pace import Pace
from app.jobs.worker import Worker
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.errors import explained
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare.scores import Scores
from inpaint_core.compare.trial import Trial
from inpaint_core.project.edits.fill import Attempt
from inpaint_core.project.recipe import Recipe

HEAT_TOP = 64
"""The error, out of 255, that the hottest colour stands for in every pane."""
_INFERNO = cv2.applyColorMap(np.arange(256, dtype=np.uint8), cv2.COLORMAP_INFERNO)
HEAT_RAMP = cv2.cvtColor(_INFERNO, cv2.COLOR_BGR2BGRA).reshape(256, 4)


class Contender(QObject):
    changed = Signal()
    advanced = Signal(object)

    def __init__(self, recipe: Recipe, kernels: Kernels, pace: Pace, turns: "threading.Lock") -> None:
        super().__init__()
        self._kernels, self._pace, self._turns = kernels, pace, turns
        self.trial = Trial(recipe)
        self.job: FillJob | None = None
        self.preview: Preview | None = None
        self.attempt: Attempt | None = None
        self.heat: Tiles | None = None
        self._scorer: Worker | None = None
        self._subject: Subject | None = None

    @property
    def usable(self) -> bool:
        """Nothing made for practice may reach the document."""
        return bool(self.attempt and self._subject and not self._subject.spoiled)

    @property
    def busy(self) -> bool:
        return bool(self.job or self._scorer)

    def run(self, subject: Subject, recipe: Recipe | None = None) -> None:
        self.cancel()
        self._subject, self.trial = subject, Trial(recipe or self.trial.recipe)
        self.attempt = self.heat = None
        request = Request(lambda: subject.photo.pixels, subject.marks, self.trial.recipe)
        self.job = FillJob(request, self._kernels, self._pace, self._turns)
        self.preview = Preview(self.job, subject.bounds, subject.tiles)
        self.job.advanced.connect(self._advance)
        self.job.succeeded.connect(self._succeed)
        self.job.failed.connect(self._fail)
        self.job.start()
        self.changed.emit()

    def cancel(self) -> None:
        if self._scorer:
            self._scorer.cancel()
            self._scorer = None
        if self.job:
            self.job.cancel()
            self._end_without_result("Cancelled.")

    def _end_without_result(self, why: str) -> None:
        self.job = self.preview = None
        self.trial = Trial(self.trial.recipe, error=why)
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._scorer = None
        self._end_without_result(explained(error))

    def _advance(self, news: News) -> None:
        if self.preview:
            self.preview.follow(news)
            self.advanced.emit(news)

    def _succeed(self, attempt: Attempt) -> None:
        assert self.job and self._subject
        self.attempt, self.trial = attempt, Trial(attempt.recipe, self.job.working, self.job.seconds)
        self.job.front = None
        self.job = None
        if self._subject.truth:
            self._scorer = Worker(partial(_score, self._subject, self.trial, self._turns))
            self._scorer.succeeded.connect(self._scored)
            self._scorer.failed.connect(self._fail)
            self._scorer.begin()
        self.changed.emit()

    def _scored(self, outcome: tuple[Scores, SparseCopy]) -> None:
        assert self._subject
        scores, errors = outcome

        def render(box: Box, factor: int) -> Array:
            marked = errors.read(box)[..., 0]
            cover = reduced((marked > 0) * np.float32(1), factor)
            mean = reduced(marked.astype(np.float32), factor) / np.maximum(cover, 1e-6)
            return np.asarray(HEAT_RAMP[mean.clip(0, 255).astype(np.uint8)] * (cover > 0)[..., None])

        self._scorer, self.trial = None, replace(self.trial, scores=scores)
        self.heat = Tiles(self._subject.bounds, render, overlay=True, most_bytes=8 << 20)
        self.heat.invalidate(self._subject.marks.mask.box)
        self.changed.emit()


def _score(subject: Subject, trial: Trial, turns: "threading.Lock", worker: Worker) -> tuple[Scores, SparseCopy]:
    """The scores, and each masked pixel's place on the heat ramp, from 1 up."""
    assert subject.truth and trial.result
    turn = Turn(turns, worker)  # Scoring must not take cores from a method that is being timed.
    try:
        errors = SparseCopy(np.broadcast_to(np.uint8(0), subject.photo.pixels.shape[:2]))
        turn.take()
        errors.set_values(subject.marks.mask, (subject.truth.errors(trial.result) * 255 * 255 / HEAT_TOP).clip(1, 255))
        return subject.truth.score(trial.result, worker.check), errors
    finally:
        turn.give_up()
