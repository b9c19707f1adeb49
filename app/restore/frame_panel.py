"""The controls of Frame."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QComboBox, QSlider, QWidget

from app.restore.framing import Framing
from app.tools.hand import Hand
from app.tools.tool import Context
from app.ui.widgets import action_button, button, column, configured, holder, label, narrow, row, toggle_button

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
    def __init__(self, context: Context, hand: Hand, framing: Framing) -> None:
        super().__init__()
        self._document = context.document
        self._hand = hand
        self._framing = framing
        commands = context.services.commands
        self._details = self._crop_controls()
        turns = (action_button(commands[name]) for name in ("turn_left", "turn_right", "mirror"))
        buttons = (
            action_button(commands[name], text=True, wide=True) for name in ("find_frame", "crop", "split_prints")
        )
        self.setLayout(column(row(*buttons), row(label("Turn and mirror"), None, *turns), self._details))
        hand.changed.connect(self._show)
        self._document.state_changed.connect(self._show)
        self._show()

    def _crop_controls(self) -> QWidget:
        framing = self._framing
        self.ratio = configured(QComboBox(), accessibleName="Shape")
        self.ratio.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.ratio.addItems(list(_RATIOS))
        self.ratio.currentIndexChanged.connect(self._choose_ratio)
        most = _MOST_TILT * _STEPS_A_DEGREE
        self.tilt = configured(
            QSlider(Qt.Orientation.Horizontal), minimum=-most, maximum=most, accessibleName="Straighten"
        )
        self.tilt.valueChanged.connect(self._slide)
        self.tilt.sliderPressed.connect(framing.end_change)
        self._degrees = label(dim=True)
        self._degrees.setMinimumWidth(self.fontMetrics().horizontalAdvance("-44.4° "))
        self._level = toggle_button("Level", framing.choose_level, "Drag along a horizon or an upright edge")
        self._corners = toggle_button("Corners", framing.choose_corners, "For a print photographed at an angle")
        reset = button("Reset", self._reset, "The whole photo, as it was")
        return holder(
            column(
                row(label("Shape"), self.ratio, stretch=1),
                row(label("Straighten"), self.tilt, self._degrees),
                row(*map(narrow, (self._level, self._corners, reset))),
            )
        )

    def _choose_ratio(self) -> None:
        self._framing.set_ratio(_RATIOS[self.ratio.currentText()])

    def _reset(self) -> None:
        self.ratio.setCurrentIndex(0)
        self._document.set_frame("Reset Frame", None)

    def _slide(self, value: int) -> None:
        self._framing.tilt_to(value / _STEPS_A_DEGREE)

    def _show(self) -> None:
        framing = self._framing
        tilt = self._document.frame.tilt
        self._details.setVisible(framing.cropping)
        self._level.setChecked(self._hand.tool is framing.level)
        self._corners.setChecked(self._hand.tool is framing.corners)
        self._degrees.setText(f"{round(tilt, 1) + 0:.1f}°")
        if not self.tilt.isSliderDown() and not (framing.just_tilted and self.tilt.hasFocus()):
            with QSignalBlocker(self.tilt):
                self.tilt.setValue(round(tilt * _STEPS_A_DEGREE))
