"""The Watch control: the pace of a fill."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSlider, QWidget

from app.jobs.pace import BRIEF, FULL_SPEED, Pace
from app.ui.commands import Commands
from app.ui.theme import set_icon
from app.ui.widgets import action_button, column, configured, label, row

_NAMES = {0: "Step by step", BRIEF: "For a second", FULL_SPEED: "Full speed"}


class WatchPanel(QWidget):
    """The Pause command follows the pace of whichever panel is showing."""

    def __init__(self, pace: Pace, commands: Commands, *, buttons: bool = False) -> None:
        """With `buttons` it is one row with Pause and Step. Without, it has two rows and Play."""
        super().__init__()
        self._pace = pace
        self._pause = commands["pause"]
        self.slider = configured(
            QSlider(Qt.Orientation.Horizontal), maximum=len(pace.choices) - 1, pageStep=1, accessibleName="Watch pace"
        )
        self.slider.setToolTip("Slow a fill down to see how the method works.")
        self.slider.setMinimumWidth(70)
        self._text = label(dim=True)
        self._text.setMinimumWidth(self._text.fontMetrics().horizontalAdvance("1000 a second "))
        if buttons:
            controls = [action_button(commands[name]) for name in ("pause", "step")]
            self.setLayout(row(label("Watch"), self.slider, self._text, *controls))
        else:
            play = action_button(commands["play"], text=True)
            self.setLayout(column(row(label("Watch", bold=True), None, play), row(self.slider, self._text)))
        self._show()
        self.slider.valueChanged.connect(self._choose)
        pace.changed.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _choose(self, index: int) -> None:
        if self._pace.choices[index] != self._pace.choice:
            self._pace.choose(self._pace.choices[index])

    def _show(self) -> None:
        choice = self._pace.choice
        self.slider.setValue(self._pace.choices.index(choice))
        self._text.setText(_NAMES.get(choice, f"{choice} a second"))
        self._pause.setChecked(self._pace.paused)
        set_icon(self._pause, "play" if self._pace.paused else "pause")
