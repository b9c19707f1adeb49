"""Fetching and removing the optional models while the work goes on."""

import contextlib
import time
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from app.jobs.worker import Worker
from inpaint_core.base.errors import InpaintError, explained
from inpaint_core.models import store
from inpaint_core.models.catalogue import MODELS, Model
from inpaint_core.models.fetching import fetch

_REPORT_EVERY = 0.05  # seconds


class Installer(QObject):
    changed = Signal()
    """A model may have come or gone, or a fetch begun or ended."""
    progressed = Signal(object, object)
    """The model and its `Progress`."""
    failed = Signal(object, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._fetches: dict[Model[Any], Worker] = {}

    def is_fetching(self, model: Model[Any]) -> bool:
        return model in self._fetches

    def fetch(self, model: Model[Any], source: Path | None = None) -> None:
        if not self.is_fetching(model):
            worker = self._fetches[model] = Worker(partial(self._work, model, source))
            worker.succeeded.connect(lambda: self.end(model))
            worker.failed.connect(partial(self._fail, model))
            worker.begin()
            self.changed.emit()

    def end(self, model: Model[Any]) -> None:
        """Cancel its fetch, if that has not ended by itself."""
        if worker := self._fetches.pop(model, None):
            worker.cancel()
        self.changed.emit()

    def remove(self, model: Model[Any]) -> None:
        try:
            store.remove(model)
        except InpaintError as error:
            self._fail(model, error)
        self.changed.emit()

    def verify(self) -> None:
        """Read the installed files, so that a damaged one is offered again."""
        worker = Worker(lambda _: [store.is_sound(model) for model in MODELS.values()])
        worker.succeeded.connect(self.changed)
        worker.begin()

    def _work(self, model: Model[Any], source: Path | None, worker: Worker) -> None:
        reported = 0.0
        with contextlib.closing(fetch(model, source)) as fetching:
            for progress in fetching:
                worker.check()
                if progress and (progress.done == model.size or time.monotonic() - reported > _REPORT_EVERY):
                    reported = time.monotonic()
                    self.progressed.emit(model, progress)

    def _fail(self, model: Model[Any], error: Exception) -> None:
        self.end(model)
        self.failed.emit(model, explained(error))
