"""Selecting an object with clicks, a box or a loop."""

import math

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QTransform
from PySide6.QtWidgets import QWidget

from app.canvas.drawing import box_path, outline
from app.canvas.tool import Pointer
from app.document import shapes
from app.remove.hover import Hover, contours_of, path_of
from app.remove.select_bar import GET_MODEL, SelectBar
from app.remove.selection import Gesture
from app.remove.selector import Selector
from app.remove.study import has_model
from app.tools.drawn import CLICK, draw_line, upright_box
from app.tools.tool import Context, Tool
from inpaint_core.base.area import Area
from inpaint_core.base.errors import explained
from inpaint_core.finding.objects import SELECTING
from inpaint_core.finding.objects.prompt import Pixel, holds
from inpaint_core.models import store
from inpaint_core.models.catalogue import SAM2
from inpaint_core.retouch.frame import Point

_SMALLEST_OUTLINE = 4  # pixels
_POINTS_A_STROKE = 5
_BOX_DIRECTNESS = 0.75
_DOT_RADIUS = 4  # on the screen
_ADDING, _ERASING, _OUTLINE, _SHADOW = "#35c759", "#202020", "#6cb4ff", "#ffd60a"
_INSTALLED = "The model is installed. A click now selects a whole object."
_OFFER = (
    f"That was selected by colour alone. With the {SAM2.title} model ({SAM2.megabytes}, {SAM2.licence} licence), "
    "a click selects a whole object."
)


class ObjectSelect(Tool):
    """A click selects, adds or subtracts. A drag is a box or a loop, unless it follows a wire.

    One that starts inside the last box is a correction.
    """

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._path: list[Point] = []
        self._correcting = False
        self._offered = False
        self._get_model = context.services.commands["models"].trigger
        self.selector = Selector(self.document, context.canvas)
        self._hover = Hover(self.selector)
        self._shadows = QPainterPath()
        self._models = self._installed()
        self.selector.changed.connect(self._changed)
        self.selector.answered.connect(self._answered)
        self.selector.failed.connect(self._failed)
        self._hover.changed.connect(context.canvas.update)
        self.document.pixels_changed.connect(self._study_afresh)
        # By way of the selector, which goes with the canvas: the installer outlives both.
        context.services.installer.changed.connect(self.selector.models_changed)
        self.selector.models_changed.connect(self._follow_models)

    def controls(self) -> QWidget:
        return SelectBar(self.selector, self._get_model)

    def pick_up(self) -> None:
        self.selector.study.start_soon()

    def hover(self, pointer: Pointer | None) -> None:
        over_photo = pointer and not self._path and holds(self.document.bounds, _pixel(pointer.at))
        click = Gesture(None, (_pixel(pointer.at),), pointer.erasing, pointer.scale) if pointer and over_photo else None
        self._hover.follow(click)

    def resize(self, larger: bool) -> bool:
        self.selector.step(larger)
        return True

    def press(self, pointer: Pointer) -> None:
        self._path = [pointer.at]
        self._hover.follow(None)

    def drag(self, pointer: Pointer) -> None:
        if self._path and (len(self._path) > 1 or math.dist(self._path[0], pointer.at) * pointer.scale >= CLICK):
            self._path.append(pointer.at)

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        if self._path and (gesture := self._gesture(pointer)):
            self._correcting |= bool(gesture.outline)
            self.selector.ask(gesture)
        self._path = []

    def settle(self) -> None:
        self.selector.go_on()
        if self.selector.waiting:
            self.context.wait("Finding the object…", self.selector.idle.wait)

    @property
    def can_undo(self) -> bool:
        return bool(self.selector.gestures)

    def undo(self) -> None:
        self.selector.take_back()

    def cancel(self) -> bool:
        active = bool(self._path or self.selector.gestures or self._last_outline)
        self._path = []
        self._correcting = False
        self._hover.follow(None)
        self.selector.stop()
        return active

    def cursor(self, pointer: Pointer) -> Qt.CursorShape:
        return Qt.CursorShape.BusyCursor if self.selector.gestures else Qt.CursorShape.CrossCursor

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        outline(painter, transform.map(self._shadows), _SHADOW)
        if pointer:
            outline(painter, transform.map(self._hover.path))
        for area in filter(None, [self._last_outline, *(gesture.outline for gesture in self.selector.gestures)]):
            outline(painter, box_path(transform.mapRect(QRectF(*area.box))), _OUTLINE)
        for thing in self.selector.selected.things:
            _draw_dots(painter, transform, thing.prompt.points, erasing=not thing.adding)
            _draw_dots(painter, transform, thing.prompt.not_points, erasing=thing.adding)
        for gesture in self.selector.gestures:
            _draw_dots(painter, transform, gesture.points, gesture.erasing)
        if len(self._path) > 1:
            corners = self._box_corners()
            draw_line(painter, transform, [*corners, corners[0]] if corners else self._path)

    @property
    def _last_outline(self) -> Area | None:
        things = self.selector.selected.things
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

    def _gesture(self, pointer: Pointer) -> Gesture | None:
        photo = self.document.bounds
        path = tuple(self._path) if len(self._path) > 1 else ()
        if self._is_stroke():
            chosen = np.linspace(0, len(self._path) - 1, _POINTS_A_STROKE).round().astype(int)
            pixels = dict.fromkeys(_pixel(self._path[index]) for index in chosen)
            points = tuple(pixel for pixel in pixels if holds(photo, pixel))
            return Gesture(None, points, pointer.erasing, pointer.scale, path) if points else None
        area = shapes.polygon(self._box_corners() or self._path, photo)
        is_outline = min(area.box.width, area.box.height) >= _SMALLEST_OUTLINE
        return Gesture(area if is_outline else None, (), pointer.erasing, pointer.scale, path)

    def _study_afresh(self, *_: object) -> None:
        self._hover.follow(None)
        self.selector.study.forget()
        if self.context.canvas.tool is self:
            self.selector.study.start_soon()

    @staticmethod
    def _installed() -> list[bool]:
        return [store.is_installed(model) for model in SELECTING]

    def _follow_models(self) -> None:
        if self._models != self._installed():
            self._models = self._installed()
            self._study_afresh()
        if self._offered and has_model():
            self._offered = False
            self.context.say(_INSTALLED)

    def _changed(self) -> None:
        self._shadows = path_of([contour for area in self.selector.selected.shadows for contour in contours_of(area)])
        if self.context.canvas.tool is self:
            self.context.canvas.refresh_tool()

    def _answered(self) -> None:
        if not has_model() and not self._offered:
            self._offered = True
            self.context.say(_OFFER, [(GET_MODEL, self._get_model)])

    def _failed(self, error: Exception) -> None:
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
