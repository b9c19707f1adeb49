"""A line that can be dragged, with one picture on each side."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from app.canvas.drawing import outline, polyline, tag
from app.canvas.view import PictureView

_GRIP = 9
_NUDGES = {Qt.Key.Key_Comma: -20, Qt.Key.Key_Period: 20}


class Wipe:
    def __init__(self, view: PictureView) -> None:
        self._view = view
        self.share = 0.5
        self.dragging = False

    @property
    def _x(self) -> int:
        return round(self.share * self._view.width())

    def is_at(self, point: QPointF) -> bool:
        return abs(point.x() - self._x) <= _GRIP

    def move_to(self, x: float) -> None:
        self.share = min(max(x / self._view.width(), 0.01), 0.99)
        self._view.update()

    def take_key(self, key: int) -> bool:
        if key in _NUDGES:
            self.move_to(self._x + _NUDGES[Qt.Key(key)])
        return key in _NUDGES

    def paint_sides(self, painter: QPainter, left: Callable[[], None], right: Callable[[], None]) -> None:
        transform = painter.transform()
        for paint, start, end in ((left, 0, self._x), (right, self._x, self._view.width())):
            painter.save()
            painter.resetTransform()
            painter.setClipRect(QRectF(start, 0, end - start, self._view.height()), Qt.ClipOperation.IntersectClip)
            painter.setTransform(transform)
            paint()
            painter.restore()

    def paint_line(self, painter: QPainter, left: str, right: str) -> None:
        x = self._x
        height = self._view.height()
        outline(painter, polyline([QPointF(x, 0), QPointF(x, height)]))
        painter.setPen(QColor("#444"))
        painter.setBrush(QColor("white"))
        painter.drawRoundedRect(QRectF(x - 5, height / 2 - 20, 10, 40), 5, 5)
        tag(painter, left, QPointF(x - 8, 8), leftwards=True)
        tag(painter, right, QPointF(x + 8, 8))
