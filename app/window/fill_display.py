"""Showing the editor's fills: on the canvas, in the strip and under the main button."""

from functools import cached_property

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QBoxLayout

from app.jobs.fill_job import FillJob
from app.panels.banner import Banner
from app.panels.edit_model import credit
from app.panels.playback import Playback
from app.panels.progress_panel import ProgressPanel
from app.panels.watch_strip import WatchStrip
from app.tools.tool import Context
from app.ui.commands import Handlers
from inpaint_core.compare.trial import duration
from inpaint_core.project.edits.fill import Attempt

_ADVICE = {
    "restore": "To mend by hand, paint over a flaw and press Fill.",
    "remove": "Select what should go, and press Fill.",
}


class FillDisplay(QObject):
    def __init__(self, context: Context, progress: ProgressPanel, banner: Banner, strip_slot: QBoxLayout) -> None:
        super().__init__(progress)
        self._context = context
        self._progress = progress
        self._banner = banner
        self._strip_slot = strip_slot
        self.playback = Playback(context.canvas, context.document, context.services.pace)
        context.filler.started.connect(self._started)
        context.filler.stopped.connect(self._stopped)
        context.filler.filled.connect(self._filled)
        context.filler.refused.connect(banner.say)
        context.document.history.changed.connect(self._rest)
        context.preferences.task.changed.connect(self._rest)
        context.services.pace.changed.connect(self._open_if_slow)
        self._rest()

    @cached_property
    def strip(self) -> WatchStrip:
        strip = WatchStrip(self._context.canvas, self.playback, self._context.services.commands)
        self._strip_slot.addWidget(strip)
        return strip

    def handlers(self) -> Handlers:
        return {"play": self._play} if self.playback.recording and not self.playback.job else {}

    def advise(self, wanted: bool) -> None:
        """The advice is about filling, so it goes while the main button does something else."""
        if self._progress.status.text() in ("", *_ADVICE.values()):
            self._progress.status.setText(_ADVICE[self._context.preferences.task.value] * wanted)

    def dismiss(self) -> bool:
        """Returns whether the strip was open."""
        return self._strip_slot.count() > 0 and self.strip.dismiss()

    def _play(self) -> None:
        self.strip.open()
        self.playback.toggle()

    def _open_if_slow(self) -> None:
        job = self.playback.job
        if job and job.pace and job.pace.watching:
            self.strip.open()

    def _rest(self) -> None:
        context = self._context
        context.canvas.highlight(())
        if not context.filler.job:
            self.playback.forget()
            self._progress.rest(_ADVICE[context.preferences.task.value])

    def _started(self, job: FillJob) -> None:
        healing = self._context.filler.healing
        self._context.canvas.watch(job, quietly=healing)
        self.playback.begin(job)
        self._open_if_slow()
        if healing:
            self._progress.begin_soon()
        else:
            self._progress.begin("Starting…")
            self._banner.hide()
        job.advanced.connect(self._progress.follow)

    def _stopped(self) -> None:
        self._context.canvas.watch(None)
        self.playback.forget()
        self._progress.rest("Stopped. The photo and the mask are as they were.")

    def _filled(self, attempt: Attempt, seconds: float) -> None:
        self._context.canvas.watch(None)
        self.playback.finish()
        self._progress.rest(f"Filled by {credit(attempt)} in {duration(seconds)}. Hold O to see the original.")
