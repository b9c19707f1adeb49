"""Cropping by handles, and levelling along a line. Both show the photo around the frame."""

import math
from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QTransform

from app.canvas.drawing import handle, outline, polyline
from app.canvas.tool import Pointer
from app.tools.drawn import CLICK, SpanTool, draw_line
from app.tools.tool import Context, Tool
from inpaint_core.base.arrays import Array
from inpaint_core.retouch.frame import Frame, Point, corners_of

GRIP = 14
"""How near to a handle the pointer must be, on the screen."""
_SMALLEST = 8  # pixels a side
_SHADE = QColor(0, 0, 0, 140)
_HALVINGS = 14
_SHAPE = Qt.CursorShape
# By the side that is held across and down: -1 the first, 1 the last, 0 neither.
_CURSORS = {
    (0, 0): _SHAPE.SizeAllCursor,
    (1, 0): _SHAPE.SizeHorCursor,
    (0, 1): _SHAPE.SizeVerCursor,
    (1, 1): _SHAPE.SizeFDiagCursor,
    (1, -1): _SHAPE.SizeBDiagCursor,
}


def paint_frame(painter: QPainter, transform: QTransform, frame: Frame, handles: bool = True) -> None:
    """Shade what is outside, and draw thirds to compose and level by."""
    width, height = frame.shown_size

    def placed(*shares: Point) -> list[QPointF]:
        points = frame.to_original(np.array(shares) * (width, height))
        return [transform.map(QPointF(x, y)) for x, y in points.tolist()]

    border = polyline(placed(*corners_of(0, 0, 1, 1), (0, 0)))
    outside = QPainterPath(border)
    outside.addRect(painter.window())
    painter.fillPath(outside, _SHADE)
    for third in (1 / 3, 2 / 3):
        for line in (placed((third, 0), (third, 1)), placed((0, third), (1, third))):
            painter.strokePath(polyline(line), QColor(255, 255, 255, 110))
    outline(painter, border)
    for at in placed(*((x, y) for x in (0, 0.5, 1) for y in (0, 0.5, 1) if (x, y) != (0.5, 0.5))) if handles else ():
        handle(painter, at)


def with_ratio(frame: Frame, ratio: float) -> Frame:
    """The largest centred part whose longer side is `ratio` times its shorter."""
    size = np.array(frame.shown_size, float)
    shape = np.array([ratio, 1] if size[0] >= size[1] else [1, ratio])
    wanted = shape * (size / shape).min()
    corner = ((size - wanted) / 2).round()
    return frame.cropped(*corner, *(corner + wanted))


class CropTool(Tool):
    scope = "around"
    verb = "Done"

    def __init__(self, context: Context, done: Callable[[], object]) -> None:
        super().__init__(context)
        self._done = done
        self.ratio: float | None = None
        """Of the longer side to the shorter, if that is fixed."""
        self._held: tuple[int, int] | None = None
        self._start = np.zeros(2)
        self._edges = np.zeros((2, 2))
        """The near and the far corner, in the framed picture as it was when the drag began."""

    def apply(self) -> None:
        self._done()

    def _grip(self, pointer: Pointer) -> tuple[int, int] | None:
        frame = self.document.frame
        at = frame.to_framed(pointer.at)[0]
        size = np.array(frame.shown_size)
        reach = GRIP / pointer.scale
        if (at < -reach).any() or (at > size + reach).any():
            return None
        side = np.where(at < size / 2, -1, 1) * (np.minimum(at, size - at) < reach)
        return int(side[0]), int(side[1])

    def press(self, pointer: Pointer) -> None:
        frame = self.document.frame
        self._held = self._grip(pointer)
        self._start = frame.to_framed(pointer.at)[0]
        self._edges = np.array([(0, 0), frame.shown_size], float)
        if self._held == (0, 0) and frame.corners == Frame.whole(self.document.bounds).corners:
            self._held = None  # There is nowhere to move it, so the drag draws a new one.
        if self._held is None:
            self._held = (2, 2)

    def drag(self, pointer: Pointer) -> None:
        if self._held is None:
            return
        at = self.document.frame.to_framed(pointer.at)[0]
        if self._held == (2, 2):
            self._draw_new(at, pointer.scale)
            return
        wanted = self._moved(self._held, (at - self._start).round())
        self._approach(wanted)
        for axis in range(2) if self.ratio is None or self._held == (0, 0) else ():  # Slide along the photo's edge.
            self._approach(np.where(np.arange(2) == axis, wanted, self._edges))

    def _draw_new(self, at: Array, scale: float) -> None:
        span = at - self._start
        if np.abs(span).min() < max(_SMALLEST, CLICK / scale):
            return
        if self.ratio:
            shape = np.array([self.ratio, 1] if abs(span[0]) >= abs(span[1]) else [1, self.ratio])
            span = np.sign(span) * shape * np.abs(span / shape).max()
        seed = np.sort([self._start, self._start + span * _SMALLEST / np.abs(span).min()], axis=0)
        if self._fits(seed):
            self._edges = seed
            self._approach(np.sort([self._start, self._start + span], axis=0))

    def _moved(self, held: tuple[int, int], by: Array) -> Array:
        size = np.array(self.document.frame.shown_size, float)
        if held == (0, 0):
            return np.array([by, size + by])
        sides = np.array(held)
        new = np.maximum(size + sides * by, _SMALLEST)
        if self.ratio:
            shape = np.array([self.ratio, 1] if size[0] >= size[1] else [1, self.ratio])
            new = shape * (new / shape)[sides != 0].max()
        corner = (size - new) * (1 - sides) / 2
        return np.array([corner, corner + new])

    def _fits(self, edges: Array) -> bool:
        frame = self.document.frame
        photo = self.document.bounds
        return frame.cropped(*edges.ravel()).overhang(photo) <= frame.overhang(photo) + 1e-6

    def _approach(self, wanted: Array) -> None:
        """Go as far towards these edges as the photo allows."""
        for _ in range(_HALVINGS):
            if self._fits(wanted):
                self._edges = wanted
                return
            middle = (self._edges + wanted) / 2
            self._edges, wanted = (middle, wanted) if self._fits(middle) else (self._edges, middle)

    def _dragged_frame(self) -> Frame:
        frame = self.document.frame
        unchanged = self._held is None or np.array_equal(self._edges.round(), [(0, 0), frame.shown_size])
        return frame if unchanged else frame.cropped(*self._edges.ravel())

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        frame = self._dragged_frame()
        self._held = None
        self.document.set_frame("Crop", frame)

    def cancel(self) -> bool:
        held = self._held
        self._held = None
        return held is not None

    def cursor(self, pointer: Pointer) -> Qt.CursorShape:
        x, y = self._held or self._grip(pointer) or (2, 2)
        return _CURSORS.get((x, y)) or _CURSORS.get((-x, -y), _SHAPE.CrossCursor)

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        paint_frame(painter, transform, self._dragged_frame())


class LevelTool(SpanTool):
    scope = "around"
    verb = "Done"

    def __init__(self, context: Context, turn: Callable[[float], object], done: Callable[[], object]) -> None:
        """`turn` gets the degrees clockwise that make the line level or upright, whichever is nearer."""
        super().__init__(context)
        self._turn = turn
        self._done = done

    def apply(self) -> None:
        self._done()

    def finish(self, start: Point, end: Point, pointer: Pointer) -> None:
        if math.dist(start, end) * pointer.scale >= 2 * CLICK:
            dx, dy = np.diff(self.document.frame.to_framed([start, end]), axis=0)[0]
            self._turn(45 - (math.degrees(math.atan2(dy, dx)) + 45) % 90)

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        paint_frame(painter, transform, self.document.frame, handles=False)
        if self.ends:
            draw_line(painter, transform, self.ends, "#ffd23f")
