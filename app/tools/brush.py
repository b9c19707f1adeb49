"""Round brushes: on any layer of marks, and as the eraser."""

from PySide6.QtCore import QPointF
from PySide6.QtGui import QPainter, QPainterPath, QTransform

from app.canvas.drawing import outline
from app.canvas.tool import Pointer
from app.document import shapes
from app.document.history import Change
from app.document.stroke import Stroke
from app.tools.tool import Context, Tool
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.project.marks import LAYERS
from inpaint_core.retouch.frame import Point

_ERASING_COLOUR = "#9fd4ff"


class RoundTool(Tool):
    """Turns a drag into the areas that a round tip passes over."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._last: tuple[Point, float] | None = None

    def radius(self, pointer: Pointer) -> float:
        pressure = 1 if pointer.pressure is None else pointer.pressure
        return max(0.5, self.context.preferences.brush_size.value / 2 * pressure)

    def start(self, pointer: Pointer) -> list[Area]:
        if not pointer.straight:
            self._last = None
        return self.sweep(pointer)

    def sweep(self, pointer: Pointer) -> list[Area]:
        return self._reach_to(pointer.at, self.radius(pointer))

    def finish(self, pointer: Pointer) -> list[Area]:
        if not self._last or pointer.at == self._last[0]:
            return []
        return self._reach_to(pointer.at, self._last[1])  # A lifted pen reports no pressure.

    def _reach_to(self, point: Point, radius: float) -> list[Area]:
        start, start_radius = self._last or (point, radius)
        self._last = point, radius
        return list(shapes.line(start, point, (start_radius, radius), self.document.bounds))

    def reach(self, pointer: Pointer) -> Box | None:
        return shapes.bounds_of([pointer.at], self.context.preferences.brush_size.value / 2 + 1)

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        if pointer:
            outline(
                painter, self.tip(pointer.at, pointer, transform), _ERASING_COLOUR if pointer.erasing else "white", 1
            )

    def tip(self, at: Point, pointer: Pointer, transform: QTransform) -> QPainterPath:
        path = QPainterPath()
        path.addEllipse(QPointF(*at), self.radius(pointer), self.radius(pointer))
        return transform.map(path)


class Brush(RoundTool):
    """With no `layer` it is the eraser, which takes marks off every layer."""

    def __init__(self, context: Context, layer: str | None = "mask") -> None:
        super().__init__(context)
        self._layer = layer
        self.stroke: Stroke | None = None

    def press(self, pointer: Pointer) -> None:
        layers = (self._layer,) if self._layer else LAYERS
        self.stroke = Stroke(self.document, layers, value=bool(self._layer) and not pointer.erasing)
        self.stroke.add(self.start(pointer))

    def drag(self, pointer: Pointer) -> None:
        if self.stroke:
            self.stroke.add(self.sweep(pointer))

    def release(self, pointer: Pointer) -> None:
        if stroke := self.stroke:
            self.stroke = None
            stroke.add(self.finish(pointer))
            self.end(stroke, pointer)

    def end(self, stroke: Stroke, pointer: Pointer) -> None:
        stroke.commit()

    def cancel(self) -> bool:
        stroke = self.stroke
        self.stroke = None
        if stroke:
            stroke.take_back()
        return stroke is not None

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        super().paint(painter, transform, pointer if self._layer else pointer and pointer._replace(erasing=True))


class HealingBrush(Brush):
    """It paints the mask, and while Heal is on, mends each stroke as it ends."""

    def end(self, stroke: Stroke, pointer: Pointer) -> None:
        painting = stroke.commit()
        if stroke.value and self.context.healing and (area := stroke.covered()):
            self.mend(area, painting)

    def mend(self, area: Area, painting: Change | None) -> None:
        self.context.heal(area, painting)
