"""The brush and the eraser, on any layer of marks."""

from collections.abc import Callable

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPainterPath, QTransform

from app.canvas.drawing import outline
from app.document import shapes
from app.document.document import Document
from app.document.history import Change
from app.document.stroke import Stroke
from app.preferences import Preferences
from app.tools.tool import Pointer, Tool
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.project.repair import LAYERS


class Brush(Tool):
    """With no `layer` it is the eraser, which takes marks off every layer."""

    def __init__(
        self,
        document: Document,
        preferences: Preferences,
        layer: str | None,
        heal: Callable[[Area, Change | None], None] | None = None,
    ) -> None:
        super().__init__(document)
        self._preferences, self._layer, self._heal = preferences, layer, heal
        self._stroke: Stroke | None = None
        self._last: tuple[shapes.Point, float] | None = None

    def _radius(self, pointer: Pointer) -> float:
        return max(0.5, self._preferences.brush_size.value / 2 * (1 if pointer.pressure is None else pointer.pressure))

    def press(self, pointer: Pointer) -> None:
        layers = (self._layer,) if self._layer else LAYERS
        self._stroke = Stroke(self.document, layers, value=bool(self._layer) and not pointer.erasing)
        if not pointer.straight:
            self._last = None
        self.drag(pointer)

    def drag(self, pointer: Pointer) -> None:
        self._reach_to(pointer.at, self._radius(pointer))

    def _reach_to(self, point: shapes.Point, radius: float) -> None:
        if self._stroke:
            start, start_radius = self._last or (point, radius)
            for piece in shapes.line(start, point, (start_radius, radius), self.document.bounds):
                self._stroke.add(piece)
            self._last = point, radius

    def release(self, pointer: Pointer) -> None:
        if not self._stroke or not self._last:
            return
        if pointer.at != self._last[0]:
            self._reach_to(pointer.at, self._last[1])  # A lifted pen reports no pressure.
        stroke, self._stroke = self._stroke, None
        change = stroke.commit("Paint" if stroke.value else "Erase")
        if self._heal and stroke.value and self._preferences.heal.value and (area := stroke.covered()):
            self._heal(area, change)

    def cancel(self) -> bool:
        stroke, self._stroke = self._stroke, None
        if stroke:
            stroke.take_back()
        return stroke is not None

    def reach(self, pointer: Pointer) -> Box:
        return shapes.bounds_of([pointer.at], self._preferences.brush_size.value / 2 + 1)

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        if pointer:
            radius, path = self._radius(pointer) * transform.m11(), QPainterPath()
            path.addEllipse(transform.map(QPointF(*pointer.at)), radius, radius)
            outline(painter, path, "#9fd4ff" if pointer.erasing or not self._layer else "white", 1)
