"""The views of Check: a place of the photo, enlarged, and where it lies."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPainterPath

from app.canvas.drawing import box_path, outline, tag
from app.canvas.tiles import Tiles
from app.canvas.view import PictureView
from app.canvas.viewport import Viewport
from inpaint_core.base.box import Box

_CORNER = 0.3  # of half a side
_LOCATOR_SIDE = 9  # lines of text


class CheckView(PictureView):
    fit_margin = 0

    def __init__(self, title: str, tiles: Tiles, viewport: Viewport, transparent: bool) -> None:
        super().__init__(viewport, transparent)
        self.setAccessibleName(title)
        self._tiles = tiles
        self.place: Box | None = None

    def paint_picture(self, painter: QPainter, visible: Box) -> None:
        self.draw_tiles(painter, self._tiles, visible)

    def paint_over(self, painter: QPainter) -> None:
        if self.place:
            outline(painter, _corners(self.from_framed().mapRect(self.viewport.framed(self.place))), width=2)
        tag(painter, self.accessibleName(), QPointF(8, 8))


class Locator(PictureView):
    """The whole photo, small, with the place marked."""

    fit_margin = 0

    def __init__(self, tiles: Tiles, viewport: Viewport, transparent: bool) -> None:
        super().__init__(viewport, transparent)
        self.setAccessibleName("Where the place lies")
        self.setEnabled(False)
        self._tiles = tiles
        self.place: Box | None = None
        side = _LOCATOR_SIDE * self.fontMetrics().height()
        self.setFixedSize(viewport.extent.size().scaled(side, side, Qt.AspectRatioMode.KeepAspectRatio).toSize())

    def paint_picture(self, painter: QPainter, visible: Box) -> None:
        self.draw_tiles(painter, self._tiles, visible)

    def paint_over(self, painter: QPainter) -> None:
        outline(painter, box_path(QRectF(self.rect())))
        if self.place:
            outline(painter, box_path(self.to_widget().mapRect(QRectF(*self.place))), width=1.5)


def _corners(box: QRectF) -> QPainterPath:
    """They mark a box, and hide less of it than its sides would."""
    path = QPainterPath()
    for corner in (box.topLeft(), box.topRight(), box.bottomLeft(), box.bottomRight()):
        inwards = (box.center() - corner) * _CORNER
        path.moveTo(corner + QPointF(inwards.x(), 0))
        path.lineTo(corner)
        path.lineTo(corner + QPointF(0, inwards.y()))
    return path
