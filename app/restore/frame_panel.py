"""The frame: cropping, straightening, turning, and finding the prints on a scan."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QSlider, QWidget

from app.document.history import Change
from app.restore.corner_tools import CornersTool, SplitTool
from app.restore.crop_tool import CropTool, LevelTool, with_ratio
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.commands import Handlers
from app.ui.widgets import action_button, button, column, configured, holder, label, narrow, row, toggle_button
from inpaint_core.finding.prints import find_prints
from inpaint_core.restore.splitting import frame_at
from inpaint_core.retouch.frame import Corners, Frame, as_corners

_RATIOS = {
    "Any shape": None,
    "Square": 1.0,
    "4 × 6 in, 10 × 15 cm": 3 / 2,
    "5 × 7 in, 13 × 18 cm": 7 / 5,
    "3½ × 5 in, 9 × 13 cm": 10 / 7,
    "8 × 10 in, 4 × 5 in": 5 / 4,
    "3 : 4": 4 / 3,
    "A4": 297 / 210,
    "9 : 16": 16 / 9,
}
_STEPS_A_DEGREE = 10
_MOST_TILT = 45


class FramePanel(QWidget):
    split_wanted = Signal(object)
    """The outlines of the prints."""

    def __init__(self, context: Context, hand: Hand) -> None:
        super().__init__()
        self._context = context
        self._document = context.document
        self._hand = hand
        self._crop = CropTool(context, hand.give_back)
        self._level = LevelTool(context, self._level_by, hand.give_back)
        self._corners = CornersTool(context, hand.give_back)
        self._split = SplitTool(context, self.split_wanted.emit)
        self._tilting: tuple[Frame, Frame] | None = None
        """The frame before straightening began, and the last one that came of it. Going back loses no margin."""
        self._change: Change | None = None
        self._lay_out()
        hand.changed.connect(self._show)
        self._document.state_changed.connect(self._show)
        self._show()

    def _lay_out(self) -> None:
        commands = self._context.services.commands
        self.ratio = configured(QComboBox(), accessibleName="Shape")
        self.ratio.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.ratio.addItems(list(_RATIOS))
        self.ratio.currentIndexChanged.connect(self._choose_ratio)
        most = _MOST_TILT * _STEPS_A_DEGREE
        self.tilt = configured(
            QSlider(Qt.Orientation.Horizontal), minimum=-most, maximum=most, accessibleName="Straighten"
        )
        self.tilt.valueChanged.connect(self._slide)
        self.tilt.sliderPressed.connect(self._end_change)
        self._degrees = label(dim=True)
        self._degrees.setMinimumWidth(self.fontMetrics().horizontalAdvance("-44.4° "))
        self._level_button = toggle_button("Level", self._choose_level, "Drag along a horizon or an upright edge")
        self._corners_button = toggle_button("Corners", self._choose_corners, "For a print photographed at an angle")
        reset = button("Reset", self._reset, "The whole photo, as it was")
        self._details = holder(
            column(
                row(label("Shape"), self.ratio, stretch=1),
                row(label("Straighten"), self.tilt, self._degrees),
                row(*map(narrow, (self._level_button, self._corners_button, reset))),
            )
        )
        turns = (action_button(commands[name]) for name in ("turn_left", "turn_right", "mirror"))
        buttons = (
            action_button(commands[name], text=True, wide=True) for name in ("find_frame", "crop", "split_prints")
        )
        self.setLayout(column(row(*buttons), row(label("Turn"), None, *turns), self._details))

    def handlers(self) -> Handlers:
        return {
            "crop": lambda: self._hand.give_back() if self._cropping else self._take_crop(),
            "find_frame": self._find_frame,
            "split_prints": lambda: self.offer_split(self._find_prints()),
            "turn_left": partial(self._reframe, "Turn Left", lambda frame: frame.turned(-1)),
            "turn_right": partial(self._reframe, "Turn Right", lambda frame: frame.turned(1)),
            "mirror": partial(self._reframe, "Mirror", Frame.flipped),
        }

    @property
    def _cropping(self) -> bool:
        return self._hand.tool in (self._crop, self._level, self._corners)

    def _reframe(self, name: str, change: Callable[[Frame], Frame]) -> None:
        self._context.canvas.cancel_tool()
        self._document.set_frame(name, change(self._document.frame))

    def _take_crop(self) -> None:
        self._hand.lend(self._crop, "Drag the handles, or draw a new box. Nothing is cut off until you save.")

    def _choose_level(self, chosen: bool) -> None:
        self._hand.lend(self._level, "Drag along a horizon or an upright edge.") if chosen else self._take_crop()

    def _choose_corners(self, chosen: bool) -> None:
        self._hand.lend(self._corners, "Drag each handle onto a corner of the print.") if chosen else self._take_crop()

    def _choose_ratio(self) -> None:
        self._crop.ratio = _RATIOS[self.ratio.currentText()]
        if self._crop.ratio:
            self._reframe("Crop", partial(with_ratio, ratio=self._crop.ratio))

    def _reset(self) -> None:
        self.ratio.setCurrentIndex(0)
        self._document.set_frame("Reset Frame", None)

    def _slide(self, value: int) -> None:
        self._tilt_to(value / _STEPS_A_DEGREE)

    def _level_by(self, degrees: float) -> None:
        self._end_change()
        self._tilt_to(self._document.frame.tilt + degrees)
        self._take_crop()

    def _tilt_to(self, degrees: float) -> None:
        frame = self._document.frame
        start = self._tilting[0] if self._tilting and self._tilting[1] == frame else frame
        tilted = start.tilted(degrees - start.tilt, self._document.bounds)
        self._tilting = start, tilted
        self._change = self._document.set_frame("Straighten", tilted, self._change) or self._change

    def _end_change(self) -> None:
        self._change = None

    def _find_prints(self) -> list[Corners]:
        found = self._context.wait("Looking for prints…", partial(find_prints, self._document.photo.pixels))
        return [as_corners(corners) for corners in found]

    def _find_frame(self) -> None:
        outlines = self._find_prints()
        whole = Frame.whole(self._document.bounds).corners
        if len(outlines) > 1:
            self.offer_split(outlines)
        elif outlines and (frame := frame_at(self._document.project(), outlines[0])) and frame.corners != whole:
            self._document.set_frame("Find Frame", frame)
        else:
            self._context.say(
                "No edge of a print was found: the photo seems to fill its file.", [("Crop", self._take_crop)]
            )

    def offer_split(self, outlines: Sequence[Corners]) -> None:
        whole = Frame.whole(self._document.bounds).corners
        self._split.show([corners for corners in outlines if corners != whole])
        self._hand.lend(self._split, "Drag a corner to correct it, or a box round a missed print.", ("mode",))

    def _show(self) -> None:
        frame = self._document.frame
        self._context.services.commands["crop"].setChecked(self._cropping)
        self._details.setVisible(self._cropping)
        self._level_button.setChecked(self._hand.tool is self._level)
        self._corners_button.setChecked(self._hand.tool is self._corners)
        self._corners.pick_up()
        self._degrees.setText(f"{round(frame.tilt, 1) + 0:.1f}°")
        if not self.tilt.isSliderDown() and not (self._tilting and self._tilting[1] == frame and self.tilt.hasFocus()):
            with QSignalBlocker(self.tilt):
                self.tilt.setValue(round(frame.tilt * _STEPS_A_DEGREE))
