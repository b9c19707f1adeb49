"""Tools that show outlines on the original, with corners to drag: for one slanted print, and for a scan of several."""

import math
from collections.abc import Callable

import cv2
import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QTransform

from app.canvas.drawing import handle, outline, polyline, tag
from app.canvas.tool import Pointer
from app.restore.crop_tool import GRIP
from app.tools.tool import Context, Tool
from inpaint_core.retouch.frame import Corners, Point, corners_of, is_convex

_SMALLEST = 16  # pixels between two corners
_COLOUR = "#6cb4ff"


class _OutlineTool(Tool):
    scope = "original"

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.outlines: list[Corners] = []
        self._held: tuple[int, int] | None = None
        """An outline, and its corner."""

    def corner_near(self, pointer: Pointer) -> tuple[int, int] | None:
        distances = {
            (number, place): math.dist(corner, pointer.at) * pointer.scale
            for number, corners in enumerate(self.outlines)
            for place, corner in enumerate(corners)
        }
        return min((key for key in distances if distances[key] <= GRIP), key=distances.__getitem__, default=None)

    def on_photo(self, point: Point) -> Point:
        photo = self.document.bounds
        return float(min(max(point[0], 0), photo.width)), float(min(max(point[1], 0), photo.height))

    def press(self, pointer: Pointer) -> None:
        self._held = self.corner_near(pointer)

    def drag(self, pointer: Pointer) -> None:
        if self._held:
            number, place = self._held
            corners = list(self.outlines[number])
            corners[place] = self.on_photo(pointer.at)
            if _is_usable(tuple(corners)):
                self.outlines[number] = tuple(corners)

    def release(self, pointer: Pointer) -> None:
        self._held = None

    def cancel(self) -> bool:
        held = self._held
        self._held = None
        return held is not None

    def cursor(self, pointer: Pointer) -> Qt.CursorShape:
        return Qt.CursorShape.SizeAllCursor if self.corner_near(pointer) else Qt.CursorShape.CrossCursor

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        for corners in self.outlines:
            points = [transform.map(QPointF(*corner)) for corner in corners]
            outline(painter, polyline([*points, points[0]]), _COLOUR, 1.6)
            for point in points:
                handle(painter, point)


def _is_usable(corners: Corners) -> bool:
    return is_convex(corners) and min(map(math.dist, corners, corners[1:] + corners[:1])) >= _SMALLEST


class CornersTool(_OutlineTool):
    verb = "Done"

    def __init__(self, context: Context, done: Callable[[], object]) -> None:
        super().__init__(context)
        self._done = done

    def apply(self) -> None:
        self._done()

    def pick_up(self) -> None:
        self.outlines = [self.document.frame.corners]

    def release(self, pointer: Pointer) -> None:
        frame = self.document.frame
        if super().cancel() and self.outlines[0] != frame.corners:
            self.document.set_frame("Move Corner", frame.with_corners(self.outlines[0], self.document.bounds))

    def cancel(self) -> bool:
        self.pick_up()
        return super().cancel()


class SplitTool(_OutlineTool):
    """Besides dragging corners: a drag elsewhere outlines a further print, and a click while subtracting drops one."""

    verb = "Split"

    def __init__(self, context: Context, split: Callable[[list[Corners]], object]) -> None:
        super().__init__(context)
        self._split = split
        self._start: Point | None = None
        self._earlier: list[list[Corners]] = []

    def show(self, outlines: list[Corners]) -> None:
        self.outlines = outlines
        self._earlier = []

    def apply(self) -> None:
        if self.outlines:
            self._split(self.outlines)
        else:
            self.context.say("Drag a box round each print first.")

    def press(self, pointer: Pointer) -> None:
        self._earlier.append(list(self.outlines))
        if pointer.erasing:
            self.outlines = [corners for corners in self.outlines if not _contains(corners, pointer.at)]
            return
        super().press(pointer)
        self._start = None if self._held else self.on_photo(pointer.at)

    def drag(self, pointer: Pointer) -> None:
        super().drag(pointer)
        if self._start:
            (left, right), (top, bottom) = (
                sorted(axis) for axis in zip(self._start, self.on_photo(pointer.at), strict=True)
            )
            box = corners_of(left, top, right - left, bottom - top)
            self.outlines = self._earlier[-1] + [box] * _is_usable(box)

    def release(self, pointer: Pointer) -> None:
        self.cancel()
        if self._earlier and self._earlier[-1] == self.outlines:
            self._earlier.pop()

    def cancel(self) -> bool:
        start = self._start
        self._start = None
        return super().cancel() or start is not None

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    def undo(self) -> None:
        self.cancel()
        self.outlines = self._earlier.pop()

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        super().paint(painter, transform, pointer)
        for number, corners in enumerate(self.outlines, 1):
            tag(painter, str(number), transform.map(QPointF(*np.mean(corners, axis=0))) - QPointF(10, 10))


def _contains(corners: Corners, point: Point) -> bool:
    return cv2.pointPolygonTest(np.array(corners, np.float32), point, measureDist=False) >= 0
