"""A brush that marks only the crack under it."""

import math
from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QPainter, QTransform

from app.canvas.tool import Pointer
from app.document.stroke import Stroke
from app.tools.brush import Brush
from app.tools.drawn import CLICK, draw_line
from app.tools.tool import Context
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.finding.cracks import crack_between, crack_under
from inpaint_core.retouch.frame import Point


class CrackBrush(Brush):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._pressed_at: Point = (0, 0)
        self._travelled = False
        self._first_end: Point | None = None

    def press(self, pointer: Pointer) -> None:
        self._pressed_at = pointer.at
        self._travelled = pointer.straight
        super().press(pointer)

    def drag(self, pointer: Pointer) -> None:
        self._travelled |= math.dist(pointer.at, self._pressed_at) * pointer.scale >= CLICK
        super().drag(pointer)

    def end(self, stroke: Stroke, pointer: Pointer) -> None:
        first_end = self._first_end
        self._first_end = None
        self.context.canvas.update()
        if not stroke.value:
            stroke.commit()
            return
        covered = stroke.covered()
        stroke.take_back()
        if covered and self._travelled:
            self._mark(partial(crack_under, self.document.pixels, covered))
        elif covered and first_end:
            self._mark(partial(crack_between, self.document.pixels, first_end, self._on_photo(pointer.at)))
        elif covered:
            self._first_end = self._on_photo(pointer.at)

    def _on_photo(self, point: Point) -> Point:
        photo = self.document.bounds
        return min(max(point[0], 0), photo.width - 1), min(max(point[1], 0), photo.height - 1)

    def _mark(self, find: Callable[[], Area]) -> None:
        crack = self.context.wait("Following the crack…", find)
        if not crack:
            self.context.say("No crack was found there. The plain Brush marks whatever it touches.")
            return
        painting = self.document.mark("Crack Brush", crack)
        if self.context.healing:
            self.context.heal(crack, painting)

    def cancel(self) -> bool:
        first_end = self._first_end
        self._first_end = None
        return super().cancel() or first_end is not None

    def reach(self, pointer: Pointer) -> Box | None:
        return None if self._first_end else super().reach(pointer)

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        super().paint(painter, transform, pointer)
        if self._first_end and pointer:
            draw_line(painter, transform, [self._first_end, pointer.at])
