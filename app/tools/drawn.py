"""Bases for tools that draw a line or a box, and act when it is complete."""

import math
from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QTransform

from app.canvas.drawing import outline, polyline
from app.canvas.tool import Pointer
from app.tools.tool import Context, Tool
from inpaint_core.retouch.frame import Corners, Frame, Point, as_corners, corners_of

CLICK = 5
"""A drag shorter than this on the screen is a click."""


def draw_line(painter: QPainter, transform: QTransform, points: Sequence[Point], colour: str = "white") -> None:
    outline(painter, polyline([transform.map(QPointF(*point)) for point in points]), colour)


def upright_box(start: Point, end: Point, frame: Frame) -> Corners:
    """In the original, the corners of the box that looks upright through the frame and has these two among them."""
    (left, right), (top, bottom) = (sorted(axis) for axis in frame.to_framed([start, end]).round().T)
    return as_corners(frame.to_original(corners_of(left, top, right - left, bottom - top)))


class LineTool(Tool):
    """Drag for a freehand line, or click its corners and finish with a double click or Enter."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._points: list[Point] = []
        self._clicking = False
        self._erasing = False

    def finish(self, points: list[Point], erasing: bool) -> None:
        raise NotImplementedError

    def press(self, pointer: Pointer) -> None:
        self._erasing = pointer.erasing or (self._erasing and bool(self._points))
        if len(self._points) > 2 and math.dist(pointer.at, self._points[0]) * pointer.scale < 2 * CLICK:
            self.confirm()
        else:
            self._points.append(pointer.at)

    def drag(self, pointer: Pointer) -> None:
        if self._points and math.dist(pointer.at, self._points[-1]) * pointer.scale >= CLICK:
            self._points.append(pointer.at)

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        self._clicking |= len(self._points) == 1
        if not self._clicking:
            self.confirm()

    def confirm(self) -> bool:
        points = self._points
        if self.cancel():
            self.finish(points, self._erasing)
        return bool(points)

    def cancel(self) -> bool:
        active = bool(self._points)
        self._points = []
        self._clicking = False
        return active

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        if self._points:
            draw_line(painter, transform, self._points + ([pointer.at] if pointer else []))


class SpanTool(Tool):
    """One drag, from a start to an end."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.ends: tuple[Point, Point] | None = None

    def finish(self, start: Point, end: Point, pointer: Pointer) -> None:
        raise NotImplementedError

    def press(self, pointer: Pointer) -> None:
        self.ends = pointer.at, pointer.at

    def drag(self, pointer: Pointer) -> None:
        if self.ends:
            self.ends = self.ends[0], pointer.at

    def release(self, pointer: Pointer) -> None:
        ends = self.ends
        self.ends = None
        if ends:
            self.finish(ends[0], pointer.at, pointer)

    def cancel(self) -> bool:
        ends = self.ends
        self.ends = None
        return ends is not None


class BoxTool(SpanTool):
    def __init__(self, context: Context, act: Callable[[Corners, bool], object]) -> None:
        """`act` gets the box's corners, and whether the user is subtracting."""
        super().__init__(context)
        self._act = act

    def finish(self, start: Point, end: Point, pointer: Pointer) -> None:
        corners = upright_box(start, end, self.document.frame)
        if len(set(corners)) == len(corners):
            self._act(corners, pointer.erasing)

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        if self.ends:
            corners = upright_box(*self.ends, self.document.frame)
            draw_line(painter, transform, [*corners, corners[0]])
