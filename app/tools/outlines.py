"""Tools that draw a line or a box, and act when it is complete."""

import math
from collections.abc import Callable

import cv2
import numpy as np
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter, QTransform

from app.canvas.drawing import box_path, outline, polyline
from app.document import shapes
from app.document.document import Document
from app.document.shapes import Point
from app.tools.tool import Pointer, Tool
from inpaint_core.base.box import Box
from inpaint_core.project.repair import Guide

_CLICK = 5  # A drag shorter than this on the screen is a click.


def draw_line(painter: QPainter, transform: QTransform, points: list[Point], colour: str = "white") -> None:
    outline(painter, polyline([transform.map(QPointF(*point)) for point in points]), colour)


class LineTool(Tool):
    """Drag for a freehand line, or click its corners and finish with a double click or Enter."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._points: list[Point] = []
        self._clicking = self._erasing = False

    def finish(self, points: list[Point], erasing: bool) -> None:
        raise NotImplementedError

    def press(self, pointer: Pointer) -> None:
        self._erasing = pointer.erasing or (self._erasing and bool(self._points))
        if len(self._points) > 2 and math.dist(pointer.at, self._points[0]) * pointer.scale < 2 * _CLICK:
            self.confirm()
        else:
            self._points.append(pointer.at)

    def drag(self, pointer: Pointer) -> None:
        if self._points and math.dist(pointer.at, self._points[-1]) * pointer.scale >= _CLICK:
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
        points, self._points, self._clicking = self._points, [], False
        return bool(points)

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        if self._points:
            draw_line(painter, transform, self._points + ([pointer.at] if pointer else []))


class Lasso(LineTool):
    def finish(self, points: list[Point], erasing: bool) -> None:
        if len(points) > 2:
            self.document.mark("Lasso", shapes.polygon(points, self.document.bounds), not erasing)


class GuideTool(LineTool):
    def press(self, pointer: Pointer) -> None:
        if not pointer.erasing:
            super().press(pointer)
            return
        kept = [
            guide for guide in self.document.state.guides if _distance(guide, pointer.at) * pointer.scale > 3 * _CLICK
        ]
        self.document.set_guides("Remove Guide", kept)

    def finish(self, points: list[Point], erasing: bool) -> None:
        # The engine's coordinates are those of pixel centres.
        line = cv2.approxPolyDP(np.array(points, np.float32) - 0.5, 1.5, closed=False).reshape(-1, 2).tolist()
        if len(line) > 1:
            self.document.set_guides("Draw Guide", [*self.document.state.guides, tuple((x, y) for x, y in line)])


def _distance(guide: Guide, point: Point) -> float:
    there_and_back = np.array(guide + guide[::-1], np.float32)
    return abs(cv2.pointPolygonTest(there_and_back, point, measureDist=True))


class BoxTool(Tool):
    def __init__(self, document: Document, act: Callable[[Box, bool], object]) -> None:
        """`act` gets the box, and whether the user is erasing."""
        super().__init__(document)
        self._act = act
        self._corners: list[Point] = []

    def _box(self) -> Box:
        (left, right), (top, bottom) = (sorted(map(round, axis)) for axis in zip(*self._corners, strict=True))
        return Box.between(left, top, right, bottom).intersection(self.document.bounds)

    def press(self, pointer: Pointer) -> None:
        self._corners = [pointer.at] * 2

    def drag(self, pointer: Pointer) -> None:
        if self._corners:
            self._corners[1] = pointer.at

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        box = self._box() if self._corners else None
        self.cancel()
        if box and box.area:
            self._act(box, pointer.erasing)

    def cancel(self) -> bool:
        corners, self._corners = self._corners, []
        return bool(corners)

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        if self._corners:
            outline(painter, box_path(transform.mapRect(QRectF(*self._box()))))
