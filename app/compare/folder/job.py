"""A folder's comparison on a worker thread. No widgets."""

import threading
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from app.jobs.kernels import Kernels
from app.jobs.worker import Worker
from inpaint_core.compare.running import Record, Study
from inpaint_core.compare.summary import Standing, summarise
from inpaint_core.compare.trial import Outside, Trial
from inpaint_core.engine.stream import StepStream

_POLL = 0.02  # seconds


class FolderJob(QObject):
    """It can be cancelled, and started again from the photo that it had reached."""

    advanced = Signal(float, str)
    """The share that is done, and what is being done now."""
    recorded = Signal(object)
    stopped = Signal()
    failed = Signal(object)
    _finished_photo = Signal(object, object)

    def __init__(self, study: Study, photos: Sequence[Path], kernels: Kernels) -> None:
        super().__init__()
        self.study = study
        self.photos = photos
        self.records: list[Record] = []
        self.standings: list[Standing] = []
        self.held = threading.Event()
        """While it is set the job waits, so that other fills are not counted in its times."""
        self._kernels = kernels
        self._worker: Worker | None = None
        self._finished_photo.connect(self._take)

    @property
    def running(self) -> bool:
        return self._worker is not None

    @property
    def complete(self) -> bool:
        return len(self.records) == len(self.photos)

    def start(self) -> None:
        self._worker = Worker(partial(self._run, list(self.records)))
        self._worker.succeeded.connect(self.cancel)
        self._worker.failed.connect(self.cancel)
        self._worker.failed.connect(self.failed)
        self._worker.begin()

    def cancel(self) -> None:
        if self._worker:
            self._worker.cancel()
            self._worker = None
            self.stopped.emit()

    def _take(self, records: list[Record], standings: list[Standing]) -> None:
        if len(records) == len(self.records) + 1:  # Or it comes late, from a run that was cancelled.
            self.records = records
            self.standings = standings
            self.recorded.emit(records[-1])

    def _run(self, records: list[Record], worker: Worker) -> None:
        for index in range(len(records), len(self.photos)):
            records = [*records, Record.of(self.photos[index], self._trials(index, worker))]
            self._finished_photo.emit(records, summarise(records))

    def _trials(self, index: int, worker: Worker) -> list[Trial]:
        study = self.study
        check = partial(self._check, worker)
        where = f"Photo {index + 1:,} of {len(self.photos):,}: {self.photos[index].name}"
        self.advanced.emit(index / len(self.photos), where)
        try:
            case = study.dataset.load(self.photos[index], check)
        except Exception as error:
            check()
            return study.failed(error)
        trials: list[Trial] = []
        for recipe in study.recipes:
            check()
            done = (index + len(trials) / len(study.recipes)) / len(self.photos)
            self.advanced.emit(done, f"{where} · {Trial(recipe).title}")
            if not isinstance(recipe, Outside):
                self._kernels.require(recipe.method, worker)
            trials.append(study.trial(case, recipe, partial(self._finish, worker), check))
        return trials

    def _finish(self, worker: Worker, stream: StepStream) -> None:
        for step in stream:
            worker.check()
            if step:  # Between steps a method may be at work on another thread, and a wait would hide that time.
                self._check(worker)

    def _check(self, worker: Worker) -> None:
        while self.held.is_set() and not worker.cancelled.wait(_POLL):
            pass
        worker.check()
