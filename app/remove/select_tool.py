"""Selecting an object."""

import math
from itertools import pairwise

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QTransform

from app.canvas.drawing import box_path, outline
from app.canvas.tool import Pointer
from app.document import shapes
from app.tools.drawn import draw_line
from app.tools.tool import Context, Tool
from inpaint_core.base.area import Area
from inpaint_core.retouch.frame import Point

_HINT_RADIUS = 7  # on the screen


class ObjectSelect(Tool):
    """The first drag is a box or a loop round the object. Further strokes inside it correct the result."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._points: list[Point] = []
        self._outline = self._toggled = Area.nothing()
        self._hints: list[tuple[Area, bool]] = []
        self._adding, self._position = True, self.document.history.position

    @property
    def _refining(self) -> bool:
        return bool(self._outline) and self._position is self.document.history.position

    def press(self, pointer: Pointer) -> None:
        if not self._refining or not shapes.bounds_of([pointer.at]).intersection(self._outline.box).area:
            self.cancel()
            self._adding = not pointer.erasing
        self._points = [pointer.at]

    def drag(self, pointer: Pointer) -> None:
        if self._points:
            self._points.append(pointer.at)

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        points, self._points, document = self._points, [], self.document
        if not points:
            return
        if self._refining:
            radii = (_HINT_RADIUS / pointer.scale,) * 2
            pieces = (piece for ends in pairwise(points) for piece in shapes.line(*ends, radii, document.bounds))
            self._hints += [(Area.union(list(pieces)), not pointer.erasing)]
        elif _is_box(points):
            self._outline = shapes.rectangle(shapes.bounds_of(points).intersection(document.bounds))
        else:
            self._outline = shapes.polygon(points, document.bounds)
        if min(self._outline.box[2:]) < 4:
            self.cancel()
            return
        found = self.context.wait(
            "Finding the object…", lambda: shapes.cut_out(document.pixels, self._outline, self._hints)
        )
        # The last result is taken back first, so that a correction can also make the selection smaller.
        document.sketch("mask", self._toggled)
        self._toggled = document.layers["mask"].differing(found, self._adding)
        document.sketch("mask", self._toggled)
        document.commit_sketch("Select Object")
        self._position = document.history.position

    def cancel(self) -> bool:
        active = self._refining or bool(self._points)
        self._points, self._hints = [], []
        self._outline = self._toggled = Area.nothing()
        return active

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        if self._refining:
            outline(painter, box_path(transform.mapRect(QRectF(*self._outline.box))), "#6cb4ff")
        if self._points and not self._refining and _is_box(self._points):
            outline(painter, box_path(transform.mapRect(QRectF(*shapes.bounds_of(self._points)))))
        elif self._points:
            draw_line(painter, transform, self._points)


def _is_box(points: list[Point]) -> bool:
    """A drag from corner to corner, as against a loop, which comes back."""
    box = shapes.bounds_of(points)
    return math.dist(points[0], points[-1]) > 0.75 * math.hypot(box.width, box.height)
