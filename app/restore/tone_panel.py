"""The tone: undoing fading, and the sliders that follow it."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtWidgets import QPushButton, QWidget

from app.canvas.tool import Pointer
from app.restore.adjustment_sliders import AdjustmentSliders, Number
from app.tools.hand import Hand
from app.tools.tool import Context, Tool
from app.ui.widgets import button, column, configured, holder, narrow, row, toggle_button
from inpaint_core.base.arrays import Array, colour_channels, to_float
from inpaint_core.base.box import Box
from inpaint_core.restore.toning import restoring_tone
from inpaint_core.retouch.tone import Palette, Tone
from inpaint_core.retouch.tone.settings import RANGES

_PICKED_RADIUS = 3  # on the screen
_COLOUR_SLIDERS = ("saturation", "warmth", "tint")
_PALETTES = {
    Palette.COLOUR: ("Colour", "Keep every colour, hand tinting too"),
    Palette.SEPIA: ("Sepia", "One hue with no blotches: the print's own, if it has one"),
    Palette.BLACK_AND_WHITE: ("Black and White", "No colour at all"),
}
_GREY_FILE = "This file holds only greys"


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
        self._strength = self._sliders_for(["strength"])
        self._others = self._sliders_for(["brightness", "contrast", *(_COLOUR_SLIDERS if self._coloured else ())])
        self.sliders = {
            number.field: slider for group in (self._strength, self._others) for number, slider in group.sliders.items()
        }
        self._palettes = {palette: self._palette_button(palette) for palette in Palette}
        self._lay_out()
        hand.changed.connect(self._show)
        self._document.state_changed.connect(self._show)
        self._show()

    def _sliders_for(self, names: list[str]) -> AdjustmentSliders:
        return AdjustmentSliders(self._document, [Number(name.title(), Tone, name, RANGES[name]) for name in names])

    def _palette_button(self, palette: Palette) -> QPushButton:
        title, tip = _PALETTES[palette]
        made = toggle_button(title, lambda _: self._choose_palette(palette), tip if self._coloured else _GREY_FILE)
        return configured(narrow(made), autoExclusive=True, enabled=self._coloured)

    def _lay_out(self) -> None:
        choices = row(*self._palettes.values())
        choices.setSpacing(2)
        self.palettes = holder(choices)
        """Not part of this widget: the line of Tone shows it even when it is closed."""
        self._pick = toggle_button("Pick Grey", self._choose_picker, "Click something that should be grey or white")
        self._pick.setEnabled(self._coloured)
        reset = button("Reset", partial(self._document.set_tone, "Reset Tone", Tone()), "The tone as it was scanned")
        self.setLayout(column(self._strength, self._others, row(self._pick, reset)))

    def restore(self) -> None:
        document = self._document
        tone = self._context.wait("Measuring the fading…", partial(restoring_tone, document.state, document.pixels))
        document.set_tone("Restore Tone", replace(tone, strength=1.0))
        if not Tone(tone.fade, palette=tone.palette):
            self._context.say("This photo does not look faded. Its brightness, contrast and colour have sliders.")

    def _choose_palette(self, palette: Palette) -> None:
        self._document.set_tone(_PALETTES[palette][0], replace(self._document.tone, palette=palette))

    def _choose_picker(self, chosen: bool) -> None:
        if chosen:
            self._hand.lend(self._picker, "Click something grey or white.")
        else:
            self._hand.give_back()

    def _balance(self, colour: Array) -> None:
        self._document.set_tone("Pick Grey", self._document.tone.balanced_on(colour))
        self._hand.give_back()

    def _show(self) -> None:
        tone = self._document.tone
        self._strength.setVisible(bool(tone.fade and not tone.fade.changes_nothing))
        self._palettes[tone.palette if self._coloured else Palette.BLACK_AND_WHITE].setChecked(True)
        self._pick.setChecked(self._hand.tool is self._picker)
