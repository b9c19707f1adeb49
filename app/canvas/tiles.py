"""A picture as tiles at every power-of-two reduction, made when they are first shown."""

import math
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import cv2
import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box

Render = Callable[[Box, int], Array]
"""A box of the photo, reduced by a factor, as H x W x 4 premultiplied BGRA."""
Key = tuple[int, int, int]
SIDE = 256
_NOTHING = Box(0, 0, 0, 0)
_PIECE = 600_000  # photo pixels rendered between two looks at the clock
_BUDGET = 0.006  # seconds of a frame


def reduced(pixels: Array, factor: int) -> Array:
    """The mean of each factor x factor square. Halving again and again is OpenCV's fastest way there."""
    while factor > 1:
        if len(pixels) % 2 or pixels.shape[1] % 2:
            pixels = cv2.copyMakeBorder(pixels, 0, len(pixels) % 2, 0, pixels.shape[1] % 2, cv2.BORDER_REPLICATE)
        pixels, factor = cv2.resize(pixels, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA), factor // 2
    return pixels


@dataclass(eq=False)
class _Tile:
    pixels: Array
    stale: Box
    """In photo pixels."""
    blank: bool = False


class Tiles:
    """Bringing tiles up to date takes only a part of each frame; `draw` says if more is to do.

    With a `base`, it shows that picture and keeps tiles only where it has been told of a change.
    """

    def __init__(
        self,
        photo: Box,
        render: Render,
        *,
        base: "Tiles | None" = None,
        overlay: bool = False,
        most_bytes: int = 1 << 30,
    ) -> None:
        self._photo, self._render, self._base, self._overlay = photo, render, base, overlay
        self._most = most_bytes // (4 * SIDE * SIDE)
        self._tiles: OrderedDict[Key, _Tile] = OrderedDict()
        self._changed = _NOTHING
        self._coarsest = max(0, math.ceil(math.log2(max(photo.width, photo.height) / SIDE)))

    def prepare(self) -> None:
        """Make every reduced level now, so that zooming never waits. Meant for the thread that opens the photo."""
        picture = None
        for level in range(1, self._coarsest + 1):
            picture = self._whole_at_half() if picture is None else reduced(picture, 2)
            for key in self._keys(level, self._photo):
                self._tiles[key] = _Tile(picture[Box(key[1] * SIDE, key[2] * SIDE, SIDE, SIDE).slices].copy(), _NOTHING)

    def _whole_at_half(self) -> Array:
        bands = [Box(0, y, self._photo.width, 512).intersection(self._photo) for y in range(0, self._photo.height, 512)]
        return np.vstack([self._render(band, 2) for band in bands])

    def invalidate(self, box: Box) -> None:
        self._changed = self._changed.union(box)
        for level in range(self._coarsest + 1):
            for key in self._keys(level, box):
                if tile := self._tiles.get(key):
                    tile.stale = tile.stale.union(box.intersection(self._covered(key)))

    def draw(self, painter: QPainter, visible: Box, zoom: float) -> bool:
        """Draw in photo coordinates. Returns False if some tile is not up to date yet."""
        level = min(self._coarsest, max(0, math.floor(1e-6 - math.log2(zoom))))
        deadline, complete = time.perf_counter() + _BUDGET, True
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, zoom < 2 and zoom * (1 << level) != 1)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.scale(1 << level, 1 << level)
        for key in self._keys(level, visible.intersection(self._changed) if self._overlay else visible):
            tile = self._tile(key, deadline)
            complete &= not tile.stale.area
            if tile.blank:
                continue
            height, width = tile.pixels.shape[:2]
            image = QImage(tile.pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32_Premultiplied)
            painter.drawImage(QPointF(key[1] * SIDE, key[2] * SIDE), image)
        painter.restore()
        return complete

    def _keys(self, level: int, box: Box) -> Iterator[Key]:
        box, side = box.intersection(self._photo), SIDE << level
        if box.area:
            for row in range(box.y // side, (box.bottom - 1) // side + 1):
                for column in range(box.x // side, (box.right - 1) // side + 1):
                    yield level, column, row

    def _covered(self, key: Key) -> Box:
        return Box(key[1], key[2], 1, 1).scaled(SIDE << key[0]).intersection(self._photo)

    def _tile(self, key: Key, deadline: float) -> _Tile:
        factor, covered = 1 << key[0], self._covered(key)
        if key not in self._tiles:
            changed = covered.intersection(self._changed)
            if self._base:
                under = self._base._tile(key, deadline)
                if not changed.area:
                    return under
                self._tiles[key] = _Tile(under.pixels.copy(), changed.union(under.stale))
            elif self._overlay:
                shape = -(-covered.height // factor), -(-covered.width // factor), 4
                self._tiles[key] = _Tile(np.zeros(shape, np.uint8), changed, blank=True)
            else:
                self._tiles[key] = _Tile(np.ascontiguousarray(self._render(covered, factor)), _NOTHING)
            if len(self._tiles) > self._most:
                self._tiles.popitem(last=False)
        self._tiles.move_to_end(key)
        tile = self._tiles[key]
        # A small change, such as a dab of the brush, never waits.
        while tile.stale.area and (tile.stale.area < 20_000 or time.perf_counter() < deadline):
            x, y, right, bottom = *tile.stale[:2], tile.stale.right, tile.stale.bottom
            rows = max(1, _PIECE // tile.stale.width // factor)
            cells = Box.between(
                x // factor, y // factor, -(-right // factor), min(-(-bottom // factor), y // factor + rows)
            )
            part = cells.scaled(factor).intersection(covered)
            tile.pixels[cells.moved(-key[1] * SIDE, -key[2] * SIDE).slices] = self._render(part, factor)
            tile.stale = Box.between(x, part.bottom, right, bottom)
            tile.blank = self._overlay and not tile.pixels.max()
        return tile
