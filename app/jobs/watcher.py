"""What a worker does for someone who watches its fill: hold it to the pace, explain its steps and record them."""

import time
from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from app.jobs.pace import Follower
from app.jobs.recording import Moment, Recording
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.compare.framing import frame_of, landscape
from inpaint_core.engine.landing import Landing
from inpaint_core.engine.progress import Progress
from inpaint_core.engine.step import Step
from inpaint_core.methods.insight import Insight

_FRAME = 1 / 60  # seconds; steps that come closer together are not all explained
_CLOSE_UP = 240  # pixels of the photo
_THUMBNAIL = 160  # pixels, at the most
_BRIEF_MOMENTS = 24
_BRIEF_GAP = 0.08  # seconds; a long fill has more moments than that
_ALLOWANCE = 0.015  # seconds that a brief show may cost,
_SHARE = 0.05  # and this share of the fill's time


class LevelEnd(NamedTuple):
    """How the hole looked when a level was done."""

    level: int
    scale: int
    serial: int
    picture: Array


class Watcher:
    """It does nothing while the pace is full speed. `tell` is given each moment that it makes."""

    def __init__(
        self, progress: Progress, follower: Follower, tell: Callable[[Step, Moment], None], record: bool
    ) -> None:
        self.recording: Recording | None = None
        self.levels: list[LevelEnd] = []
        self._progress = progress
        self._follower = follower
        self._tell = tell
        self._record = record
        self._latest: tuple[Step, Landing] | None = None
        self._moment: Moment | None = None
        self._explained = False
        self._explained_at = 0.0
        self._began = time.monotonic()
        self._spent = 0.0

    def before(self, step: Step) -> None:
        """A level is known to be done only when the next begins, so that is when it is held."""
        if not self._latest or self._latest[0].level in (None, step.level):
            return
        if self._follower.pace.watching:
            self._end_level()
            self._follower.hold()
        elif self._can_spare_time:
            self._timed(self._end_level)

    def after(self, step: Step) -> None:
        assert self._progress.stream.landing
        self._latest = (step, self._progress.stream.landing)
        self._explained = False
        if self.recording:
            self.recording.note(step.box)
        if self._follower.pace.watching and (step.kind == "level" or time.monotonic() > self._explained_at + _FRAME):
            self._explain()
        elif self._can_spare_time and self._is_due(step):
            self._timed(self._explain)
        self._follower.wait_after(step, self._explain)

    def finish(self) -> None:
        if self.recording:
            self._end_level()

    @property
    def _can_spare_time(self) -> bool:
        """For a brief show, which must not slow the fill. The time is spread over all of it."""
        fraction = self._latest[0].fraction if self._latest else 0
        allowed = _ALLOWANCE * (0.5 + 0.5 * fraction) + _SHARE * (time.monotonic() - self._began)
        return self._follower.pace.brief and self._spent <= allowed

    def _is_due(self, step: Step) -> bool:
        if not self._moment or step.kind == "level" or time.monotonic() > self._explained_at + _BRIEF_GAP:
            return True
        return step.fraction - self._moment.fraction >= 1 / _BRIEF_MOMENTS

    def _timed(self, work: Callable[[], None]) -> None:
        start = time.thread_time()
        work()
        self._spent += time.thread_time() - start

    def _explain(self) -> None:
        if self._latest and not self._explained:
            step, landing = self._latest
            self._make(Moment.of(step)._replace(insight=landing.insight(), scale=landing.scale))

    def _make(self, moment: Moment, keep: bool = False) -> None:
        assert self._latest
        if self._record and not self.recording:
            self.recording = Recording(self._progress.area, self._progress.stream.working.original)
        if self.recording and (keep or self.recording.is_due(moment)):
            self.recording.add(moment, self._progress)
        self._moment = moment
        self._explained = True
        self._explained_at = time.monotonic()
        self._tell(self._latest[0], moment)

    def _end_level(self) -> None:
        assert self._latest
        step, landing = self._latest
        # The method has gone on, so it cannot be asked about this step any more.
        insight = self._moment.insight if self._moment else Insight(landing.task.solver.idea)
        kept = self.recording and self._explained and self.recording.moments[-1][:3] == Moment.of(step)[:3]
        if not kept:
            self._make(Moment.of(step)._replace(insight=insight, scale=landing.scale), keep=True)
        if self.recording and step.level:
            serial = self.recording.moments[-1].serial
            self.recording.landmarks.add(serial)
            self.levels.append(LevelEnd(step.level, landing.scale, serial, self._thumbnail(serial, landing.scale)))
            assert self._moment
            self._tell(step, self._moment)  # Again, since the window may have looked before the level was listed.

    def _thumbnail(self, serial: int, scale: int) -> Array:
        assert self.recording
        photo = self._progress.stream.working.original
        box = landscape(frame_of(self.recording.area, Box.of(photo), _CLOSE_UP), Box.of(photo))
        shrink = max(scale, max(box.width, box.height) / _THUMBNAIL)
        size = max(1, round(box.width / shrink)), max(1, round(box.height / shrink))
        return np.atleast_3d(cv2.resize(self.recording.pixels(serial, box, photo), size, interpolation=cv2.INTER_AREA))
