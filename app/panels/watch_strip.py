"""The strip under the canvas for a watched fill: its pyramid, the method's idea, and a timeline."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QSizePolicy, QSlider, QWidget

from app.canvas.canvas import Canvas
from app.canvas.pictures import bgra_image
from app.jobs.recording import Moment
from app.jobs.watcher import LevelEnd
from app.panels.close_up import CloseUp
from app.panels.picture_row import TALLEST, Picture, PictureRow
from app.panels.playback import Playback
from app.ui.commands import Commands
from app.ui.theme import set_icon
from app.ui.widgets import action, action_button, column, configured, label, row
from inpaint_core.base.arrays import Array
from inpaint_core.methods.insight import Insight, size_name

_SHRINK = 0.8  # A level is drawn this much smaller than the next finer one,
_SHORTEST = 30  # but no lower than this.
_PART = 56  # pixels
_GUIDES = " Blue lines are edges that it found, and carries through."
_IDLE = Moment("Watch", insight=Insight("The next fill will be explained here."))


class WatchStrip(QWidget):
    """Once it has been opened it stays until it is closed, so that the picture keeps its size from fill to fill."""

    def __init__(self, canvas: Canvas, playback: Playback, commands: Commands) -> None:
        super().__init__()
        self._canvas = canvas
        self._playback = playback
        self._levels: list[LevelEnd] = []
        self._pyramid: list[Picture] = []
        self.pyramid = configured(
            PictureRow("Levels"),
            toolTip="Click a level to see the photo as it was when that was done.",
            cursor=Qt.CursorShape.PointingHandCursor,
            focusPolicy=Qt.FocusPolicy.TabFocus,
        )
        self.parts = PictureRow("What the method works on")
        self.close_up = CloseUp(self.parts)
        self.where = label(bold=True)
        self.line = label(wrap=True)
        self.timeline = configured(
            QSlider(Qt.Orientation.Horizontal), accessibleName="Timeline", toolTip="Drag to go back through the fill."
        )
        self._running = [action_button(commands[name]) for name in ("pause", "step")]
        self._play = action_button(commands["play"])
        self._close = action_button(action(self, "Close Timeline", self.dismiss, icon="close"))
        self._lay_out()
        self.pyramid.chosen.connect(self._go_to_level)
        self.timeline.valueChanged.connect(self._go_to)
        playback.changed.connect(self._show)

    def _lay_out(self) -> None:
        self.where.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.line.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.line.setAlignment(Qt.AlignmentFlag.AlignTop)
        words = column(self.where, self.line, stretch=1)
        words.setSpacing(0)
        controls = row(*self._running, self._play, self.timeline, self._close)
        whole = column(row(self.pyramid, self.parts, words, stretch=2), controls, margin=6, stretch=0)
        whole.setSpacing(2)
        self.setLayout(whole)
        height = TALLEST + self.fontMetrics().height() + controls.sizeHint().height() + 20
        configured(self, fixedHeight=height, visible=False)

    def open(self) -> None:
        self.show()
        self._show()

    def dismiss(self) -> bool:
        """Returns whether it was open."""
        shown = not self.isHidden()
        self.hide()
        self._playback.go_live()
        return shown

    def _go_to_level(self, index: int) -> None:
        if recording := self._playback.recording:
            self._playback.go_to(recording.index_of(self._levels[index].serial))

    def _go_to(self, index: int) -> None:
        if index == self.timeline.maximum():
            self._playback.go_live()
        else:
            self._playback.go_to(index)

    def _show(self) -> None:
        if self.isHidden():
            return
        playback = self._playback
        moment = playback.moment or (Moment("Starting…") if playback.job else _IDLE)
        insight = moment.insight or Insight("")
        self.where.setText(moment.label)
        self.line.setText(insight.line + _GUIDES * bool(moment.guides))
        self.line.setToolTip(self.line.text())
        parts = [Picture(caption, self._image(pixels), _PART) for caption, pixels in insight.pictures]
        self.parts.show_pictures(parts, insight.busy)
        self.close_up.show_pictures(parts, insight.busy)
        self._show_pyramid(moment)
        self._show_controls()

    def _show_pyramid(self, moment: Moment) -> None:
        if self._levels is not self._playback.levels:
            self._levels = self._playback.levels
            self._pyramid = []
        self._pyramid += map(self._level_picture, self._levels[len(self._pyramid) :])
        ended = [end.level for end in self._levels[: len(self._pyramid)]]
        current = ended.index(moment.level) if moment.level in ended else None
        self.pyramid.show_pictures(self._pyramid if len(ended) > 1 or self._playback.job else (), current)

    def _show_controls(self) -> None:
        playback = self._playback
        for control in self._running:
            control.setVisible(playback.job is not None)
        self._play.setVisible(playback.job is None)
        set_icon(self._play, "pause" if playback.playing else "play")
        self.timeline.setEnabled(playback.recording is not None)
        if not self.timeline.isSliderDown():
            with QSignalBlocker(self.timeline):
                self.timeline.setMaximum(len(playback.recording.moments) if playback.recording else 0)
                self.timeline.setValue(playback.index)

    def _level_picture(self, end: LevelEnd) -> Picture:
        height = max(_SHORTEST, round(TALLEST * _SHRINK ** (end.scale.bit_length() - 1)))
        halved = any(each.scale > 1 for each in self._levels if each.level in (end.level, end.level - 1))
        caption = f"{size_name(end.scale).capitalize()} size" if halved else f"Level {end.level}"
        return Picture(caption, self._image(end.picture), height)

    def _image(self, pixels: Array) -> QImage:
        return bgra_image(self._canvas.pictures.look.show(pixels))
