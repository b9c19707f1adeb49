"""One half of Check: a place of the photo, enlarged."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from app.canvas.drawing import box_path, outline, tag
from app.canvas.tiles import Tiles
from app.canvas.view import PictureView
from app.canvas.viewport import Viewport
from inpaint_core.base.box import Box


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
            painter.setOpacity(0.6)
            outline(painter, box_path(self.to_widget().mapRect(QRectF(*self.place))), width=1)
            painter.setOpacity(1)
        tag(painter, self.accessibleName(), QPointF(8, 8))
