"""The Watch control: the pace of a fill."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSlider, QWidget

from app.jobs.pace import RATES, Pace
from app.ui.commands import Commands
from app.ui.theme import set_icon
from app.ui.widgets import action_button, configured, label, row


class WatchPanel(QWidget):
    """The Pause command follows the pace of whichever panel is showing."""

    def __init__(self, pace: Pace, commands: Commands, *, buttons: bool = False) -> None:
        super().__init__()
        self._pace = pace
        self._pause = commands["pause"]
        self.slider = configured(
            QSlider(Qt.Orientation.Horizontal), maximum=len(RATES) - 1, pageStep=1, accessibleName="Watch pace"
        )
        self.slider.setToolTip("Slow a fill down to see how the method works.")
        self.slider.setMinimumWidth(70)
        self._text = label(dim=True)
        self._text.setMinimumWidth(self._text.fontMetrics().horizontalAdvance("1000 a second "))
        controls = [action_button(commands[name]) for name in ("pause", "step") if buttons]
        self.setLayout(row(label("Watch"), self.slider, self._text, *controls))
        self._show()
        self.slider.valueChanged.connect(self._choose)
        pace.changed.connect(self._show)

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def _choose(self, index: int) -> None:
        if RATES[index] != self._pace.rate:
            self._pace.choose_rate(RATES[index])

    def _show(self) -> None:
        rate = self._pace.rate
        self.slider.setValue(RATES.index(rate))
        self._text.setText("Full speed" if rate is None else f"{rate} a second" if rate else "Step by step")
        self._pause.setChecked(self._pace.paused)
        set_icon(self._pause, "play" if self._pace.paused else "pause")
