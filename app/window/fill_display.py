"""Showing the editor's fills: on the canvas, in the strip and beside the main button."""

from PySide6.QtCore import QObject

from app.jobs.fill_job import FillJob
from app.panels.banner import Banner
from app.panels.edit_model import credit
from app.panels.progress_panel import ProgressPanel
from app.panels.watch_strip import WatchStrip
from app.tools.tool import Context
from inpaint_core.compare.trial import duration
from inpaint_core.project.edits.fill import Attempt

_ADVICE = {
    "restore": "Find Damage, or paint over it and press Fill.",
    "remove": "Select what should go, and press Fill.",
}


class FillDisplay(QObject):
    def __init__(self, context: Context, strip: WatchStrip, progress: ProgressPanel, banner: Banner) -> None:
        super().__init__(progress)
        self._context = context
        self._strip = strip
        self._progress = progress
        self._banner = banner
        context.filler.started.connect(self._started)
        context.filler.ended.connect(self._ended)
        context.filler.filled.connect(self._filled)
        context.filler.refused.connect(banner.say)
        context.document.history.changed.connect(self._rest)
        context.preferences.task.changed.connect(self._rest)
        self._rest()

    def _rest(self) -> None:
        context = self._context
        context.canvas.highlight(())
        if not context.filler.job:
            self._strip.dismiss()
            self._progress.rest(_ADVICE[context.preferences.task.value])

    def _started(self, job: FillJob) -> None:
        healing = self._context.filler.healing
        self._context.canvas.watch(job, quietly=healing)
        self._strip.begin(job)
        self._progress.begin("Starting…")
        job.advanced.connect(self._progress.follow)
        if not healing:
            self._banner.hide()

    def _ended(self) -> None:
        self._context.canvas.watch(None)
        self._strip.end()
        self._progress.rest("Stopped. The photo and the mask are as they were.")

    def _filled(self, attempt: Attempt, seconds: float) -> None:
        self._progress.rest(f"Filled by {credit(attempt)} in {duration(seconds)}. Hold O to see the original.")
