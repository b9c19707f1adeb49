"""The strip under the canvas for a watched fill: its pyramid, the method's idea, and a timeline."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QSizePolicy, QSlider, QWidget

from app.canvas.canvas import Canvas
from app.canvas.pictures import bgra_image
from app.canvas.preview import Replay
from app.document.document import Document
from app.jobs.fill_job import FillJob, News
from app.jobs.recording import Moment, Recording
from app.jobs.watcher import LevelEnd
from app.panels.picture_row import TALLEST, Picture, PictureRow
from app.ui.services import Services
from app.ui.widgets import action, action_button, column, configured, label, row
from inpaint_core.base.arrays import Array
from inpaint_core.methods.insight import Insight, size_name

_HEIGHT = 104
_SHRINK = 0.8  # A level is drawn this much smaller than the next finer one,
_SHORTEST = 30  # but no lower than this.
_PART = 56  # pixels
_GUIDES = " Blue lines are edges that it found, and carries through."


class WatchStrip(QWidget):
    """It appears once a fill is watched, and stays after it until it is closed or the document changes."""

    def __init__(self, canvas: Canvas, document: Document, services: Services) -> None:
        super().__init__()
        self._canvas = canvas
        self._document = document
        self._pace = services.pace
        self._job: FillJob | None = None
        self._recording: Recording | None = None
        self._levels: list[LevelEnd] = []
        self._pyramid: list[Picture] = []
        self._latest: Moment | None = None
        self.pyramid = configured(
            PictureRow("Levels"),
            toolTip="Click a level to see the photo as it was when that was done.",
            cursor=Qt.CursorShape.PointingHandCursor,
            focusPolicy=Qt.FocusPolicy.TabFocus,
        )
        self.parts = PictureRow("What the method works on")
        self.where = label(bold=True)
        self.line = label(wrap=True)
        self.timeline = configured(
            QSlider(Qt.Orientation.Horizontal), accessibleName="Timeline", toolTip="Drag to go back through the fill."
        )
        self._controls = [action_button(services.commands[name]) for name in ("pause", "step")]
        self._close = action_button(action(self, "Close Timeline", self.dismiss, icon="close"))
        self._lay_out()
        self.pyramid.chosen.connect(self._go_to_level)
        self.timeline.valueChanged.connect(self._go_to)
        self._pace.changed.connect(self._follow_pace)
        self._pace.stepped.connect(self._go_live)

    def _lay_out(self) -> None:
        for text in (self.where, self.line):
            text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.line.setAlignment(Qt.AlignmentFlag.AlignTop)
        words = column(self.where, self.line, row(*self._controls, self.timeline, self._close), stretch=1)
        words.setSpacing(0)
        self.setLayout(row(self.pyramid, self.parts, words, margin=6, stretch=2))
        configured(self, fixedHeight=_HEIGHT, visible=False)

    def begin(self, job: FillJob) -> None:
        """If another watched fill follows one, the strip stays, so that the picture keeps its size."""
        self._forget()
        self._job = job
        self.setVisible(self.isVisible() and bool(job.pace and job.pace.watching))
        job.advanced.connect(self._follow)
        job.succeeded.connect(self._finish)

    def end(self) -> None:
        """The job is over. If it succeeded, `_finish` follows."""
        self._job = None
        self.hide()
        self._canvas.show_past(None)

    def dismiss(self) -> bool:
        """Returns whether there was a finished fill to put away."""
        if self._job or not self._recording:
            return False
        shown = self.isVisible()
        self._forget()
        self.hide()
        return shown

    def _forget(self) -> None:
        self._recording = self._latest = None
        self._levels = []
        self._pyramid = []
        self._canvas.show_past(None)
        self._show(Moment("Starting…"))

    def _follow(self, news: News) -> None:
        watcher = self._job and self._job.watcher
        if not news.moment or not watcher or not watcher.recording:
            return
        self._recording = watcher.recording
        self._levels = watcher.levels
        self._latest = news.moment
        self._show_controls(running=True)
        self._show(self._canvas.past.moment if self._canvas.past and self._canvas.past.moment else news.moment)

    def _finish(self) -> None:
        if self._recording:
            self._latest = Moment("Done", 1.0, insight=Insight("Drag the timeline to see how it was filled."))
            self._show_controls(running=False)
            self._go_live()

    def _show_controls(self, running: bool) -> None:
        for control in self._controls:
            control.setVisible(running)
        self._close.setVisible(not running)
        self.show()

    def _follow_pace(self) -> None:
        if self._job and not self._pace.paused:
            self._go_live()

    def _go_live(self) -> None:
        self._canvas.show_past(None)
        if self._latest:
            self._show(self._latest)

    def _go_to_level(self, index: int) -> None:
        if self._recording:
            self._go_to(self._recording.index_of(self._levels[index].serial))

    def _go_to(self, index: int) -> None:
        """The timeline's last place, beyond the recorded moments, is the present."""
        recording = self._recording
        moments = recording.moments if recording else []
        if not recording or index >= min(len(moments), self.timeline.maximum()):
            self._go_live()
            return
        if self._job and not self._pace.paused:
            self._pace.set_paused(True)
        pictures = self._canvas.pictures
        past = self._canvas.past or Replay(recording, self._document.pixels, pictures.current, pictures.mask_colour)
        past.show(moments[index])
        self._canvas.show_past(past)
        self._show(moments[index])

    def _show(self, moment: Moment) -> None:
        insight = moment.insight or Insight("")
        self.where.setText(moment.label)
        self.line.setText(insight.line + _GUIDES * bool(moment.guides))
        self.line.setToolTip(self.line.text())
        parts = [Picture(caption, self._image(pixels), _PART) for caption, pixels in insight.pictures]
        self.parts.show_pictures(parts, insight.busy)
        self._pyramid += map(self._level_picture, self._levels[len(self._pyramid) :])
        ended = [end.level for end in self._levels[: len(self._pyramid)]]
        current = ended.index(moment.level) if moment.level in ended else None
        self.pyramid.show_pictures(self._pyramid if len(ended) > 1 or self._job else (), current)
        self._place_on_timeline(moment)

    def _place_on_timeline(self, moment: Moment) -> None:
        recording = self._recording
        if not self.timeline.isSliderDown():
            present = len(recording.moments) if recording else 0
            with QSignalBlocker(self.timeline):
                self.timeline.setMaximum(present)
                self.timeline.setValue(
                    recording.index_of(moment.serial) if recording and self._canvas.past else present
                )

    def _level_picture(self, end: LevelEnd) -> Picture:
        height = max(_SHORTEST, round(TALLEST * _SHRINK ** (end.scale.bit_length() - 1)))
        halved = any(each.scale > 1 for each in self._levels if each.level in (end.level, end.level - 1))
        caption = f"{size_name(end.scale).capitalize()} size" if halved else f"Level {end.level}"
        return Picture(caption, self._image(end.picture), height)

    def _image(self, pixels: Array) -> QImage:
        return bgra_image(self._canvas.pictures.look.show(pixels))
