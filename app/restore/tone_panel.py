"""The tone: undoing fading, and the sliders that follow it."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QButtonGroup, QFormLayout, QRadioButton, QSlider, QWidget

from app.canvas.tool import Pointer
from app.document.history import Change
from app.tools.hand import Hand
from app.tools.tool import Context, Tool
from app.ui.widgets import action_button, button, column, configured, holder, label, row, switch, toggle_button
from inpaint_core.base.arrays import Array, colour_channels, to_float
from inpaint_core.base.box import Box
from inpaint_core.restore.steps import fade_within
from inpaint_core.retouch.tone import Tone
from inpaint_core.retouch.tone.settings import RANGES

_STEPS = 100  # of a slider, for 1
_PICKED_RADIUS = 3  # on the screen
_COLOUR_SLIDERS = ("warmth", "tint")


class _GreyPicker(Tool):
    def __init__(self, context: Context, picked: Callable[[Array], None]) -> None:
        super().__init__(context)
        self._picked = picked

    def release(self, pointer: Pointer) -> None:
        x, y = map(math.floor, pointer.at)
        box = Box(x, y, 1, 1).grown(max(2, round(_PICKED_RADIUS / pointer.scale))).intersection(self.document.bounds)
        if box.area:
            self._picked(np.median(to_float(self.document.pixels[box.slices])[..., :3], axis=(0, 1)))


class TonePanel(QWidget):
    def __init__(self, context: Context, hand: Hand) -> None:
        super().__init__()
        self._context = context
        self._document = context.document
        self._hand = hand
        self._coloured = colour_channels(np.atleast_3d(context.document.pixels)) == 3
        self._picker = _GreyPicker(context, self._balance)
        self._change: Change | None = None
        self.sliders = {name: self._slider(name) for name in RANGES}
        self._lay_out()
        hand.changed.connect(self._show)
        self._document.state_changed.connect(self._show)
        self._show()

    def _slider(self, name: str) -> QSlider:
        low, high = (round(_STEPS * limit) for limit in RANGES[name])
        slider = configured(QSlider(Qt.Orientation.Horizontal), minimum=low, maximum=high, accessibleName=name.title())
        slider.valueChanged.connect(partial(self._slide, name))
        slider.sliderPressed.connect(self._end_change)
        return slider

    def _lay_out(self) -> None:
        self._strength = holder(self._form(["strength"]))
        sepia, self._neutral = (
            configured(QRadioButton(text), accessibleName=text) for text in ("Keep Sepia", "Neutral")
        )
        self._tints = QButtonGroup(self)
        for number, choice in enumerate((sepia, self._neutral)):
            self._tints.addButton(choice, number)
        self._tints.idClicked.connect(self._choose_tint)
        self._monochrome = holder(row(sepia, self._neutral, None))
        self._pick = toggle_button("Pick Grey", self._choose_picker, "Click something that should be grey or white")
        self._pick.setEnabled(self._coloured)
        reset = button("Reset", partial(self._document.set_tone, "Reset Tone", Tone()), "The tone as it was scanned")
        names = [name for name in RANGES if name != "strength" and (self._coloured or name not in _COLOUR_SLIDERS)]
        adjustments = holder(column(self._form(names), row(self._pick, reset)))
        opener = switch(self, "Adjust", self._context.preferences.tone_open, tip="Brightness, contrast and colour")
        opener.toggled.connect(adjustments.setVisible)
        restore = action_button(self._context.services.commands["restore_tone"], text=True)
        heading = row(label("Tone", bold=True), None, action_button(opener, text=True), restore)
        self.setLayout(column(heading, self._strength, self._monochrome, adjustments))
        adjustments.setVisible(opener.isChecked())

    def _form(self, names: list[str]) -> QFormLayout:
        form = QFormLayout()
        form.setContentsMargins(0, 0, 0, 0)
        for name in names:
            caption = label(name.title())
            caption.setMinimumWidth(self.fontMetrics().horizontalAdvance("Brightness "))
            form.addRow(caption, self.sliders[name])
        return form

    def restore(self) -> None:
        document = self._document
        fade = self._context.wait("Measuring the fading…", partial(fade_within, document.pixels, document.state.frame))
        document.set_tone("Restore Tone", replace(document.tone, fade=fade, strength=1.0))
        if fade.changes_nothing:
            self._context.say("This photo does not look faded. Adjust has sliders for brightness, contrast and colour.")

    def _slide(self, name: str, value: int) -> None:
        setting: dict[str, Any] = {name: value / _STEPS}
        joining = self._change if self._change and self._change.label == name.title() else None
        self._change = self._document.set_tone(name.title(), replace(self._document.tone, **setting), joining)

    def _end_change(self) -> None:
        self._change = None

    def _choose_tint(self, neutral: int) -> None:
        self._document.set_tone(
            "Neutral" if neutral else "Keep Sepia", replace(self._document.tone, neutral=bool(neutral))
        )

    def _choose_picker(self, chosen: bool) -> None:
        self._hand.lend(self._picker, "Click something grey or white.") if chosen else self._hand.give_back()

    def _balance(self, colour: Array) -> None:
        self._document.set_tone("Pick Grey", self._document.tone.balanced_on(colour))
        self._hand.give_back()

    def _show(self) -> None:
        tone = self._document.tone
        for name, slider in self.sliders.items():
            with QSignalBlocker(slider):
                slider.setValue(round(_STEPS * getattr(tone, name)))
        self._strength.setVisible(bool(tone.fade and not tone.fade.changes_nothing))
        self._monochrome.setVisible(self._coloured and (tone.neutral or bool(tone.fade and tone.fade.monochrome)))
        self._tints.button(int(tone.neutral)).setChecked(True)
        self._pick.setChecked(self._hand.tool is self._picker)
