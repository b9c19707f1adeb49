"""Showing where edits lie."""

from collections.abc import Sequence

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QTransform

from app.canvas.colours import HIGHLIGHT
from app.canvas.drawing import box_path, outline
from app.canvas.pictures import tint_render
from app.canvas.tiles import Tiles
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box

_OPACITY = 0.35
_MARGIN = 4  # on the screen


class Highlight:
    def __init__(self, areas: Sequence[Area], photo: Box) -> None:
        self.areas = areas
        self.tiles = Tiles(photo, tint_render([(self._mask_in, HIGHLIGHT)], _OPACITY), overlay=True)
        for area in areas:
            self.tiles.invalidate(area.box)

    def paint_boxes(self, painter: QPainter, transform: QTransform) -> None:
        for area in self.areas:
            rect = transform.mapRect(QRectF(*area.box)).adjusted(-_MARGIN, -_MARGIN, _MARGIN, _MARGIN)
            outline(painter, box_path(rect), QColor(*HIGHLIGHT).name())

    def _mask_in(self, box: Box) -> Mask:
        mask = np.zeros((box.height, box.width), bool)
        for area in self.areas:
            shared = area.box.intersection(box)
            if shared.area:
                mask[shared.relative_to(box).slices] |= area.mask(shared)
        return mask
