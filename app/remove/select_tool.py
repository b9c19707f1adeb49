"""Selecting an object with clicks, a box or a loop."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen, QTransform
from PySide6.QtWidgets import QWidget

from app.canvas.drawing import box_path, outline
from app.canvas.tool import Pointer
from app.document import shapes
from app.remove.selection import Gesture
from app.remove.selector import Selector
from app.tools.drawn import CLICK, draw_line, upright_box
from app.tools.tool import Context, Tool
from app.ui.widgets import button, holder, row
from inpaint_core.base.area import Area
from inpaint_core.base.errors import explained
from inpaint_core.finding.objects.prompt import Pixel, holds
from inpaint_core.models import store
from inpaint_core.models.catalogue import DINOV2
from inpaint_core.retouch.frame import Point

_SMALLEST_OUTLINE = 4  # pixels
_POINTS_A_STROKE = 5
_BOX_DIRECTNESS = 0.75
_DOT_RADIUS = 4  # on the screen
_ADDING, _ERASING, _OUTLINE = "#35c759", "#202020", "#6cb4ff"
_OFFER = (
    f"That was selected by colour alone. With the {DINOV2.title} model ({DINOV2.megabytes}, {DINOV2.licence} licence), "
    "a click selects a whole object."
)


class ObjectSelect(Tool):
    """A click selects, adds or subtracts. A drag is a box or a loop, or a correction if it starts inside the last."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._path: list[Point] = []
        self._correcting = False
        self._offered = False
        self._get_model = button("Get the Model…", context.services.commands["models"].trigger, DINOV2.purpose)
        self.selector = Selector(self.document, context.canvas)
        self.selector.answered.connect(self._answered)
        self.selector.failed.connect(self._failed)
        self.document.pixels_changed.connect(self._prepare)
        # By way of the selector, which goes with the canvas: the installer outlives both.
        context.services.installer.changed.connect(self.selector.models_changed)
        self.selector.models_changed.connect(self._prepare)

    def controls(self) -> QWidget:
        return holder(row(self._get_model))

    def pick_up(self) -> None:
        self._prepare()

    def press(self, pointer: Pointer) -> None:
        self._path = [pointer.at]

    def drag(self, pointer: Pointer) -> None:
        if self._path and (len(self._path) > 1 or math.dist(self._path[0], pointer.at) * pointer.scale >= CLICK):
            self._path.append(pointer.at)

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        if self._path and (gesture := self._gesture(pointer.erasing)):
            self._correcting |= bool(gesture.outline)
            self.selector.ask(gesture)
        self._path = []

    def settle(self) -> None:
        if self.selector.waiting:
            self.context.wait("Finding the object…", self.selector.idle.wait)

    @property
    def can_undo(self) -> bool:
        return bool(self.selector.waiting)

    def undo(self) -> None:
        self.selector.take_back()

    def cancel(self) -> bool:
        active = bool(self._path or self.selector.waiting or self._last_outline)
        self._path = []
        self._correcting = False
        while self.selector.waiting:
            self.selector.take_back()
        return active

    def cursor(self, pointer: Pointer) -> Qt.CursorShape:
        return Qt.CursorShape.BusyCursor if self.selector.waiting else Qt.CursorShape.CrossCursor

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        for area in filter(None, [self._last_outline, *(gesture.outline for gesture in self.selector.waiting)]):
            outline(painter, box_path(transform.mapRect(QRectF(*area.box))), _OUTLINE)
        for thing in self.selector.things:
            _draw_dots(painter, transform, thing.prompt.points, erasing=not thing.adding)
            _draw_dots(painter, transform, thing.prompt.not_points, erasing=thing.adding)
        for gesture in self.selector.waiting:
            _draw_dots(painter, transform, gesture.points, gesture.erasing)
        if len(self._path) > 1:
            corners = self._box_corners()
            draw_line(painter, transform, [*corners, corners[0]] if corners else self._path)

    @property
    def _last_outline(self) -> Area | None:
        things = self.selector.things
        return things[-1].prompt.outline if things and self._correcting else None

    def _is_stroke(self) -> bool:
        last = self._last_outline
        return len(self._path) == 1 or (last is not None and holds(last.box, _pixel(self._path[0])))

    def _box_corners(self) -> list[Point]:
        """If the drag goes from corner to corner, as against a loop, which comes back."""
        start, end = self._path[0], self._path[-1]
        bounds = shapes.bounds_of(self._path)
        if self._is_stroke() or math.dist(start, end) < _BOX_DIRECTNESS * math.hypot(bounds.width, bounds.height):
            return []
        return list(upright_box(start, end, self.document.frame))

    def _gesture(self, erasing: bool) -> Gesture | None:
        photo = self.document.bounds
        if self._is_stroke():
            chosen = np.linspace(0, len(self._path) - 1, _POINTS_A_STROKE).round().astype(int)
            pixels = dict.fromkeys(_pixel(self._path[index]) for index in chosen)
            points = tuple(pixel for pixel in pixels if holds(photo, pixel))
            return Gesture(None, points, erasing) if points else None
        area = shapes.polygon(self._box_corners() or self._path, photo)
        return Gesture(area, (), erasing) if min(area.box.width, area.box.height) >= _SMALLEST_OUTLINE else None

    def _prepare(self, *_: object) -> None:
        installed = store.is_installed(DINOV2)
        self._get_model.setVisible(not installed)
        if installed and self.context.canvas.tool is self:
            self.selector.prepare_soon()

    def _answered(self, gesture: Gesture) -> None:
        self.context.canvas.refresh_tool()
        if not store.is_installed(DINOV2) and not self._offered:
            self._offered = True
            self._get_model.show()
            self.context.say(_OFFER, [("Get the Model…", self.context.services.commands["models"].trigger)])

    def _failed(self, error: Exception) -> None:
        self.context.canvas.refresh_tool()
        self.context.say(explained(error))


def _pixel(point: Point) -> Pixel:
    return math.floor(point[0]), math.floor(point[1])


def _draw_dots(painter: QPainter, transform: QTransform, points: tuple[Pixel, ...], erasing: bool) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor("white"), 1.5))
    painter.setBrush(QColor(_ERASING if erasing else _ADDING))
    for x, y in points:
        painter.drawEllipse(transform.map(QPointF(x + 0.5, y + 0.5)), _DOT_RADIUS, _DOT_RADIUS)
    painter.restore()
