"""The last watched fill on the canvas: as it runs, at any moment of its past, or played from its start."""

import time
from bisect import bisect_right
from itertools import accumulate

from PySide6.QtCore import QEvent, QObject, QTimer, Signal

from app.canvas.canvas import Canvas
from app.canvas.preview import Replay
from app.document.document import Document
from app.jobs.fill_job import FillJob, News
from app.jobs.pace import Pace
from app.jobs.recording import Moment, Recording
from app.jobs.watcher import LevelEnd
from inpaint_core.methods.insight import Insight

BRIEF_SECONDS = 1.1
REPLAY_SECONDS = 5.0
_LAG = 0.5  # seconds by which a brief show trails a fill that is still running,
_LONGEST_LAG = 3.0  # until that has run so long that it is better watched as it is
_FRAME_MS = 16
_LEVEL_WEIGHT = 6  # A level's end is shown for as long as this many other moments.
_TYPE = QEvent.Type
_INPUT = {_TYPE.MouseButtonPress, _TYPE.TabletPress, _TYPE.Wheel, _TYPE.ShortcutOverride, _TYPE.NativeGesture}
_DONE = "Press Play, or drag the timeline, to see how it was filled."


class Playback(QObject):
    """Playing only changes what the canvas shows. The fill never waits for it, and neither does the document."""

    changed = Signal()

    def __init__(self, canvas: Canvas, document: Document, pace: Pace) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self._document = document
        self._pace = pace
        self.job: FillJob | None = None
        self.recording: Recording | None = None
        self.levels: list[LevelEnd] = []
        self._latest: Moment | None = None
        self._show_due = False
        self._interruptible = False
        self._position = 0.0
        """How far playing has come, in the weights of the moments."""
        self._began = self._ticked = self._deadline = 0.0
        self._timer = QTimer(self, interval=_FRAME_MS)
        self._timer.timeout.connect(self._tick)
        pace.changed.connect(self._follow_pace)
        pace.stepped.connect(self.go_live)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def moment(self) -> Moment | None:
        """The one that is showing."""
        return self._canvas.past.moment if self._canvas.past else self._latest

    @property
    def index(self) -> int:
        """The place on the timeline. The last, beyond the recorded moments, is the present."""
        if not self.recording:
            return 0
        past = self._canvas.past
        return self.recording.index_of(past.moment.serial) if past and past.moment else len(self.recording.moments)

    def begin(self, job: FillJob) -> None:
        self.forget()
        self.job = job
        self._show_due = bool(job.pace and job.pace.brief and not job.pace.paused)
        job.advanced.connect(self._follow)
        self.changed.emit()

    def finish(self) -> None:
        """The job has succeeded."""
        self.job = None
        if self._latest:  # What the method last worked on stays in sight.
            pictures = self._latest.insight.pictures if self._latest.insight else ()
            self._latest = Moment("Done", 1.0, insight=Insight(_DONE, pictures=pictures))
        if self.playing:
            self.changed.emit()
        else:
            self.go_live()

    def forget(self) -> None:
        self.job = self.recording = self._latest = None
        self.levels = []
        self.go_live()

    def toggle(self) -> None:
        """Play on from the moment that is showing, or else from the start; or stay at this moment."""
        if self.playing and not self._interruptible:
            self._halt()
            self.changed.emit()
        elif self.recording and not self.job:
            ends = self._ends()
            start = ends[self.index - 1] if 0 < self.index < len(ends) - 1 and not self.playing else 0
            self._play(REPLAY_SECONDS * (1 - start / ends[-1]), start)

    def go_live(self) -> None:
        self._halt()
        self._canvas.show_past(None)
        self.changed.emit()

    def go_to(self, index: int) -> None:
        if not self.recording or index >= len(self.recording.moments):
            self.go_live()
            return
        self._halt()
        if self.job and not self._pace.paused:
            self._pace.set_paused(True)
        self._show(index)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in _INPUT and self._interruptible:
            self.go_live()
        return False

    def _follow(self, news: News) -> None:
        watcher = self.job and self.job.watcher
        if not news.moment or not watcher or not watcher.recording:
            return
        self.recording = watcher.recording
        self.levels = watcher.levels
        self._latest = news.moment
        if self._show_due:
            self._show_due = False
            self._play(BRIEF_SECONDS, _LEVEL_WEIGHT - 1)  # The user has just seen the first moment.
            self._interruptible = True
            for each in self._input_receivers():
                each.installEventFilter(self)
        self.changed.emit()

    def _follow_pace(self) -> None:
        if self.job and self._pace.paused == self.playing:
            self.go_live()

    def _play(self, seconds: float, start: float) -> None:
        self._halt()
        self._position = start
        self._began = self._ticked = time.monotonic()
        self._deadline = self._ticked + seconds
        self._timer.start()
        self._show(bisect_right(self._ends(), start))

    def _halt(self) -> None:
        self._timer.stop()
        if self._interruptible:
            self._interruptible = False
            for each in self._input_receivers():
                each.removeEventFilter(self)

    def _input_receivers(self) -> list[QObject]:
        return [each for each in (self._canvas, self._canvas.window().windowHandle()) if each]

    def _ends(self) -> list[int]:
        """For each moment, the position at which it gives way to the next."""
        assert self.recording
        landmarks = self.recording.landmarks
        return list(accumulate(_LEVEL_WEIGHT if each.serial in landmarks else 1 for each in self.recording.moments))

    def _tick(self) -> None:
        """What is recorded so far is spread over the time that is left, since a running fill's length is unknown."""
        now = time.monotonic()
        if self.job and now < self._began + _LONGEST_LAG:
            self._deadline = max(self._deadline, now + _LAG)
        if now >= self._deadline:
            self.go_live()
            return
        ends = self._ends()
        self._position += (ends[-1] - self._position) * (now - self._ticked) / (self._deadline - self._ticked)
        self._ticked = now
        index = min(bisect_right(ends, self._position), len(ends) - 1)
        if index != self.index:
            self._show(index)

    def _show(self, index: int) -> None:
        assert self.recording
        moments = self.recording.moments
        pictures = self._canvas.pictures
        past = self._canvas.past or Replay(
            self.recording, self._document.pixels, pictures.current, pictures.mask_colour
        )
        past.show(moments[min(index, len(moments) - 1)])
        self._canvas.show_past(past)
        self.changed.emit()
