"""Sliders for the numbers of an adjustment."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QFormLayout, QSlider, QWidget

from app.document.document import Document
from app.document.history import Change
from app.ui.widgets import configured, label
from inpaint_core.retouch.adjustment import Adjustment

_STEPS = 100  # of a slider, for 1


class Number(NamedTuple):
    title: str
    kind: type[Adjustment]
    field: str
    limits: tuple[float, float] = (0, 1)
    tip: str = ""


class AdjustmentSliders(QWidget):
    """Each drag is one undo step. `prepare` is given each new value before the document is."""

    def __init__(
        self, document: Document, numbers: Sequence[Number], prepare: Callable[[Adjustment], None] | None = None
    ) -> None:
        super().__init__()
        self._document = document
        self._prepare = prepare
        self._change: Change | None = None
        self.sliders = {number: self._slider(number) for number in numbers}
        form = QFormLayout(self)
        form.setContentsMargins(0, 0, 0, 0)
        for number, slider in self.sliders.items():
            caption = label(number.title)
            caption.setMinimumWidth(self.fontMetrics().horizontalAdvance("Brightness "))
            form.addRow(caption, slider)
        document.state_changed.connect(self._show)
        self._show()

    def _slider(self, number: Number) -> QSlider:
        low, high = (round(_STEPS * limit) for limit in number.limits)
        slider = configured(
            QSlider(Qt.Orientation.Horizontal),
            minimum=low,
            maximum=high,
            accessibleName=number.title,
            toolTip=number.tip,
        )
        slider.valueChanged.connect(partial(self._slide, number))
        slider.sliderPressed.connect(self._end_change)
        return slider

    def _slide(self, number: Number, value: int) -> None:
        before: Any = self._document.state.adjustment(number.kind)
        adjustment = replace(before, **{number.field: value / _STEPS})
        if self._prepare:
            self._prepare(adjustment)
        joining = self._change if self._change and self._change.label == number.title else None
        self._change = self._document.set_adjustment(number.title, adjustment, joining)

    def _end_change(self) -> None:
        self._change = None

    def _show(self) -> None:
        for number, slider in self.sliders.items():
            with QSignalBlocker(slider):
                slider.setValue(round(_STEPS * getattr(self._document.state.adjustment(number.kind), number.field)))
