"""A fill's errors as a heat map, on one scale for all panes."""

import cv2
import numpy as np
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import QWidget

from app.canvas.tiles import Tiles, reduced
from app.ui.widgets import configured, holder, label, row
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.sparse_copy import SparseCopy

_HOTTEST = 64  # the error, out of 255, that the last colour stands for
_INFERNO = cv2.applyColorMap(np.arange(256, dtype=np.uint8), cv2.COLORMAP_INFERNO)
_RAMP = cv2.cvtColor(_INFERNO, cv2.COLOR_BGR2BGRA).reshape(256, 4)
_MOST_BYTES = 8 << 20


def heat_map(errors: Array, area: Area, photo: Box) -> Tiles:
    """`errors` has one for each pixel of the area, where 1 is white. Slow enough to need a worker."""
    # Zero is kept for what lies outside the area.
    heat = SparseCopy(np.broadcast_to(np.uint8(0), (photo.height, photo.width)))
    heat.set_values(area, (errors * 255 * 255 / _HOTTEST).clip(1, 255))

    def render(box: Box, factor: int) -> Array:
        marked = heat.read(box)[..., 0]
        cover = reduced((marked > 0) * np.float32(1), factor)
        mean = reduced(marked.astype(np.float32), factor) / np.maximum(cover, 1e-6)
        return np.asarray(_RAMP[mean.clip(0, 255).astype(np.uint8)] * (cover > 0)[..., None])

    tiles = Tiles(photo, render, overlay=True, most_bytes=_MOST_BYTES)
    tiles.invalidate(area.box)
    return tiles


def legend() -> QWidget:
    ramp = QImage(_RAMP.tobytes(), len(_RAMP), 1, QImage.Format.Format_ARGB32).scaled(120, 10)
    picture = configured(label(), pixmap=QPixmap.fromImage(ramp))
    return holder(row(None, label("Error 0"), picture, label(f"{_HOTTEST} of 255 or more"), margin=4))
