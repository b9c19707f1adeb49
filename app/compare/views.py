"""Pictures in a comparison. They share one viewport and one pointer."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter

from app.canvas.drawing import outline, polyline, tag
from app.canvas.tiles import Tiles
from app.canvas.view import PictureView
from app.canvas.viewport import Viewport
from app.canvas.wipe import Wipe
from app.compare.contender import Contender
from app.preferences import Setting
from inpaint_core.base.box import Box

_LEAST_HEIGHT = 40  # pixels. Below that, the grid scrolls.
_CROSS = 7  # pixels along an arm of the shared pointer


class Shared(QObject):
    changed = Signal()

    def __init__(self, viewport: Viewport, transparent: bool, overlays: Setting[bool]) -> None:
        super().__init__()
        self.viewport = viewport
        self.transparent = transparent
        self.overlays = overlays
        self.pointer: QPointF | None = None
        self.heat = False

    def point_at(self, point: QPointF | None) -> None:
        self.pointer = point
        self.changed.emit()

    def show_heat(self, shown: bool) -> None:
        self.heat = shown
        self.changed.emit()


class Side(NamedTuple):
    """Something to look at: fixed tiles, with a contender's result over them once it has one."""

    title: str
    tiles: Callable[[], Tiles]
    contender: Contender | None = None


class SharedView(PictureView):
    fit_margin = 0

    def __init__(self, shared: Shared, name: str) -> None:
        super().__init__(shared.viewport, shared.transparent)
        self.shared = shared
        self.setAccessibleName(name)
        shared.changed.connect(self.update)

    def draw_side(self, painter: QPainter, visible: Box, side: Side) -> None:
        contender = side.contender
        if contender and contender.preview and contender.preview.moment:
            contender.preview.paint_picture(painter, self, visible, self.shared.overlays.value)
        else:
            self.draw_tiles(painter, (contender and contender.picture) or side.tiles(), visible)
        if contender and contender.heat and self.shared.heat:
            self.draw_tiles(painter, contender.heat, visible)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        self.shared.point_at(self.to_photo(event.position()))

    def leaveEvent(self, event: QEvent) -> None:
        self.shared.point_at(None)


class PaneView(SharedView):
    enlarging_wanted = Signal()

    def __init__(self, shared: Shared, side: Side) -> None:
        super().__init__(shared, side.title)
        self._side = side
        self.setMinimumHeight(_LEAST_HEIGHT)
        self.leads = False
        """The panes differ by a pixel, so only one of them fits the shared viewport to its size."""

    def keep_fitted(self) -> None:
        if self.leads:
            super().keep_fitted()

    def paint_picture(self, painter: QPainter, visible: Box) -> None:
        self.draw_side(painter, visible, self._side)

    def paint_over(self, painter: QPainter) -> None:
        contender = self._side.contender
        if contender and contender.preview and self.shared.overlays.value:
            contender.preview.paint_over(painter, self)
        if self.shared.pointer is not None and not self.underMouse():
            at = self.to_widget().map(self.shared.pointer)
            for arm in (QPointF(_CROSS, 0), QPointF(0, _CROSS)):
                outline(painter, polyline([at - arm, at + arm]))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.enlarging_wanted.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.enlarging_wanted.emit()
        else:
            super().keyPressEvent(event)


class DuelView(SharedView):
    """Two sides under a wipe, or flipped in place."""

    def __init__(self, shared: Shared) -> None:
        super().__init__(shared, "Two results")
        self.sides: list[Side] = []
        self.wipe = Wipe(self)
        self.flipped: int | None = None
        """The side that is shown alone, if the wipe is off."""

    def flip(self) -> None:
        self.flipped = 1 if self.flipped == 0 else 0
        self.update()

    def use_wipe(self) -> None:
        self.flipped = None
        self.update()

    def paint_picture(self, painter: QPainter, visible: Box) -> None:
        draws = [partial(self.draw_side, painter, visible, side) for side in self.sides]
        if draws and self.flipped is None:
            self.wipe.paint_sides(painter, *draws)
        elif draws:
            draws[self.flipped or 0]()

    def paint_over(self, painter: QPainter) -> None:
        if self.sides and self.flipped is None:
            self.wipe.paint_line(painter, self.sides[0].title, self.sides[1].title)
        elif self.sides:
            tag(painter, self.sides[self.flipped or 0].title, QPointF(8, 8))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.wipe.dragging = self.flipped is None and self.wipe.is_at(event.position())
        if not self.wipe.dragging:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.wipe.dragging and event.buttons():
            self.wipe.move_to(event.position().x())
        on_line = self.flipped is None and self.wipe.is_at(event.position())
        self.setCursor(Qt.CursorShape.SplitHCursor if on_line else Qt.CursorShape.ArrowCursor)
        super().mouseMoveEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self.wipe.take_key(event.key()):
            super().keyPressEvent(event)
