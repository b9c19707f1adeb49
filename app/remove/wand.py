"""The colour wand."""

import math
from functools import partial

from PySide6.QtWidgets import QWidget

from app.canvas.tool import Pointer
from app.tools.tool import Tool
from app.ui.widgets import check_box, holder, number_slider, row
from inpaint_core.finding.objects.by_colour import similar_colour

_MOST_TOLERANCE = 160


class Wand(Tool):
    def release(self, pointer: Pointer) -> None:
        document = self.document
        preferences = self.context.preferences
        x, y = map(math.floor, pointer.at)
        connected = preferences.connected.value
        within = document.bounds if connected else pointer.visible
        if within.x <= x < within.right and within.y <= y < within.bottom:
            find = partial(similar_colour, document.pixels, (x, y), preferences.tolerance.value, within, connected)
            document.mark("Colour Wand", self.context.wait("Selecting…", find), not pointer.erasing)

    def controls(self) -> QWidget:
        preferences = self.context.preferences
        tip = "Off: that colour everywhere in view, such as every digit"
        tolerance = number_slider("Tolerance", preferences.tolerance, 1, _MOST_TOLERANCE)
        return holder(row(*tolerance, check_box("Connected", preferences.connected, tip)))
