"""Running the automatic steps on the present photo, on a worker, as one undo step."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from app.jobs.kernels import Kernels
from app.jobs.worker import Worker
from app.tools.tool import Context
from inpaint_core.base.errors import explained
from inpaint_core.project.project import Project
from inpaint_core.restore.proposal import KINDS
from inpaint_core.restore.splitting import framed
from inpaint_core.restore.steps import restored
from inpaint_core.retouch.frame import Corners


class Restorer(QObject):
    """The user may go on working. If that changes the picture, the steps begin again from the new one."""

    changed = Signal()
    found_prints = Signal(object)
    """The outlines, if the photo is a scan of several prints. It must be split first."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.canvas)
        self._context = context
        self._worker: Worker | None = None
        self._label = ""
        self.steps: Collection[str] = ()
        """Those that are running."""
        self._before = context.document.state
        context.document.history.about_to_move.connect(self.cancel)

    @property
    def running(self) -> bool:
        return self._worker is not None

    def run(self, label: str, steps: Collection[str]) -> None:
        """Each of `steps` is done, even if the photo has had it before."""
        self.cancel()
        self._label = label
        self.steps = steps
        self._before = self._context.document.state
        start = replace(self._before, steps=self._before.steps - set(steps))
        self._worker = Worker(partial(_restored, start, steps, self._context.services.kernels))
        self._worker.succeeded.connect(self._keep)
        self._worker.failed.connect(self._fail)
        self._worker.begin()
        self.changed.emit()

    def cancel(self) -> bool:
        """Returns whether it was running."""
        if not self._worker:
            return False
        self._worker.cancel()
        self._end()
        return True

    def _keep(self, outcome: tuple[Project, tuple[Corners, ...]]) -> None:
        after, outlines = outcome
        document = self._context.document
        now = document.state
        if _picture_of(now) != _picture_of(self._before):
            self.run(self._label, self.steps)
            return
        self._end()
        if outlines:
            self.found_prints.emit(outlines)
            return
        made = {name: getattr(after, name) for name in _MADE}
        document.commit(self._label, state=replace(now, **made))

    def _fail(self, error: Exception) -> None:
        self._end()
        self._context.say(explained(error))

    def _end(self) -> None:
        self._worker = None
        self.steps = ()
        self.changed.emit()


_MADE = ("edits", "frame", "adjustments", "steps", "doubts", "suspected", "waiting_prints")


def _picture_of(project: Project) -> tuple[object, ...]:
    return project.edits, project.frame, project.adjustments


def _restored(
    project: Project, steps: Collection[str], kernels: Kernels, worker: Worker
) -> tuple[Project, tuple[Corners, ...]]:
    project, outlines = framed(project) if "split" in steps else (project, ())
    if outlines:
        return project, outlines
    if set(KINDS) & set(steps):
        kernels.require("auto", worker)
    return restored(project, steps, worker.check), ()
