"""A picture as tiles at every power-of-two reduction, made when they are first shown."""

import math
import time
from collections import OrderedDict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from itertools import count

import cv2
import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter

from app.canvas.look import Look
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box

Render = Callable[[Box, int], Array]
"""A box of the photo, reduced by a factor: in the photo's own form, or for an overlay as premultiplied BGRA."""
Key = tuple[int, int, int]
SIDE = 256
_NOTHING = Box(0, 0, 0, 0)
_PIECE = 600_000  # photo pixels rendered between two looks at the clock
_DAB = 20_000  # photo pixels; a change this small never waits
_BUDGET = 0.006  # seconds of a frame
_BAND = 512  # rows
_LEAST_LEVELS = 3  # Watch shows even a small photo at an eighth of its size.
_turns = count(1)


def reduced(pixels: Array, factor: int) -> Array:
    """The mean of each factor x factor square. Halving again and again is OpenCV's fastest way there."""
    while factor > 1:
        if len(pixels) % 2 or pixels.shape[1] % 2:
            pixels = cv2.copyMakeBorder(pixels, 0, len(pixels) % 2, 0, pixels.shape[1] % 2, cv2.BORDER_REPLICATE)
        pixels = cv2.resize(pixels, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
        factor //= 2
    return pixels


@dataclass(eq=False)
class _Tile:
    pixels: Array
    stale: Box = _NOTHING
    """In photo pixels."""
    under_way: Box = _NOTHING
    """What is left of a stale box. It is finished before the next, so that no part waits for ever."""
    blank: bool = False
    last_turn: int = 0
    shown: dict[bool, tuple[Look, Array]] = field(default_factory=dict)
    """Its display pixels without adjustments and with them, and the look that each was made for."""

    @property
    def waiting(self) -> Box:
        return self.stale.union(self.under_way)


class Tiles:
    """Bringing tiles up to date takes only a part of each frame; `draw` says if more is to do.

    With a `base`, it shows that picture and keeps tiles only where it has been told of a change. It has the
    base's look unless it is given one.
    """

    def __init__(
        self,
        photo: Box,
        render: Render,
        *,
        base: "Tiles | None" = None,
        look: Look | None = None,
        overlay: bool = False,
        most_bytes: int = 1 << 30,
    ) -> None:
        self._photo = photo
        self._render = render
        self._base = base
        self._look = look
        self._overlay = overlay
        self._most = most_bytes // (4 * SIDE * SIDE)
        self._tiles: OrderedDict[Key, _Tile] = OrderedDict()
        self._changed = _NOTHING
        self._coarsest = max(coarsest_level(photo), _LEAST_LEVELS)

    @property
    def look(self) -> Look | None:
        return self._look or (self._base.look if self._base else None)

    @look.setter
    def look(self, look: Look | None) -> None:
        self._look = look

    def prepare(self) -> None:
        """Make every reduced level now, so that zooming never waits. Meant for the thread that opens the photo."""
        picture = None
        for level in range(1, self._coarsest + 1):
            picture = self._whole_at_half() if picture is None else reduced(picture, 2)
            for key in self._keys(level, self._photo):
                part = picture[Box(key[1] * SIDE, key[2] * SIDE, SIDE, SIDE).slices]
                self._tiles[key] = tile = _Tile(np.atleast_3d(part))
                self._show(key, tile)

    def _whole_at_half(self) -> Array:
        photo = self._photo
        bands = [Box(0, y, photo.width, _BAND).intersection(photo) for y in range(0, photo.height, _BAND)]
        return np.vstack([self._render(band, 2) for band in bands])

    def invalidate(self, box: Box) -> None:
        if box.area and (look := self.look):
            box = box.grown(look.reach).intersection(self._photo)
        self._changed = self._changed.union(box)
        for level in range(self._coarsest + 1):
            for key in self._keys(level, box):
                if tile := self._tiles.get(key):
                    tile.stale = tile.stale.union(box.intersection(self._covered(key)))

    def draw(self, painter: QPainter, visible: Box, zoom: float) -> bool:
        """Draw in photo coordinates. Returns False if some tile is not up to date yet."""
        level = min(self._coarsest, max(0, math.floor(1e-6 - math.log2(zoom))))
        keys = self._keys(level, visible.intersection(self._changed) if self._overlay else visible)
        found = {key: self._find(key) for key in keys}
        complete = self._catch_up(found)
        painter.save()
        askew = painter.transform().m11() * painter.transform().m12() != 0
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, zoom < 2 and (askew or zoom * 2**level != 1))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        painter.scale(1 << level, 1 << level)
        for key, (_, tile) in found.items():
            if not tile.blank:
                pixels = self._latest(key, tile)
                height, width = pixels.shape[:2]
                image = QImage(pixels.data, width, height, 4 * width, QImage.Format.Format_ARGB32_Premultiplied)
                painter.drawImage(QPointF(key[1] * SIDE, key[2] * SIDE), image)
        painter.restore()
        return complete

    def _catch_up(self, found: "dict[Key, tuple[Tiles, _Tile]]") -> bool:
        """The tiles that have waited longest go first, and one of them is served however busy the machine is."""
        deadline = time.perf_counter() + _BUDGET
        behind = [(key, owner, tile) for key, (owner, tile) in found.items() if self._is_behind(tile)]
        for rank, (key, owner, tile) in enumerate(sorted(behind, key=lambda entry: entry[2].last_turn)):
            if not rank or 0 < tile.waiting.area < _DAB or time.perf_counter() < deadline:
                tile.last_turn = next(_turns)
                owner._refresh(key, tile, deadline)
                self._show(key, tile)
        return not any(self._is_behind(tile) for _, _, tile in behind)

    def _is_behind(self, tile: _Tile) -> bool:
        look = self.look
        return bool(tile.waiting.area) or bool(look and tile.shown.get(look.adjusted, (None,))[0] != look)

    def _show(self, key: Key, tile: _Tile) -> None:
        if look := self.look:
            scale = 1 / (1 << key[0])
            pixels, part = self._with_margin(key, tile.pixels, look.margin(scale))
            tile.shown[look.adjusted] = look, look.show(pixels, scale, part)

    def _with_margin(self, key: Key, pixels: Array, margin: int) -> tuple[Array, Box]:
        """A tile's pixels among as much of a margin as the photo has, and where they lie in that."""
        factor = 1 << key[0]
        own = self._covered(key)
        wide = own.grown(margin * factor).intersection(self._photo)

        def rendered(left: int, top: int, right: int, bottom: int) -> list[Array]:
            box = Box.between(left, top, right, bottom)
            return [self._render(box, factor)] if box.area else []

        part = Box.of(pixels).moved((own.x - wide.x) // factor, (own.y - wide.y) // factor)
        if margin:
            before, after = (
                rendered(wide.x, own.y, own.x, own.bottom),
                rendered(own.right, own.y, wide.right, own.bottom),
            )
            above, below = (
                rendered(wide.x, wide.y, wide.right, own.y),
                rendered(wide.x, own.bottom, wide.right, wide.bottom),
            )
            pixels = np.vstack([*above, np.hstack([*before, pixels, *after]), *below])
        return pixels, part

    def _latest(self, key: Key, tile: _Tile) -> Array:
        """Until its turn comes, a tile keeps the look that it had."""
        if not (look := self.look):
            return tile.pixels
        if look.adjusted not in tile.shown:
            self._show(key, tile)
        return tile.shown[look.adjusted][1]

    def _keys(self, level: int, box: Box) -> Iterator[Key]:
        box = box.intersection(self._photo)
        side = SIDE << level
        if box.area:
            for row in range(box.y // side, (box.bottom - 1) // side + 1):
                for column in range(box.x // side, (box.right - 1) // side + 1):
                    yield level, column, row

    def _covered(self, key: Key) -> Box:
        return Box(key[1], key[2], 1, 1).scaled(SIDE << key[0]).intersection(self._photo)

    def _find(self, key: Key) -> "tuple[Tiles, _Tile]":
        """A tile, and who keeps it."""
        if key not in self._tiles:
            factor = 1 << key[0]
            covered = self._covered(key)
            changed = covered.intersection(self._changed)
            if self._base:
                owner, under = self._base._find(key)
                if not changed.area:
                    return owner, under
                self._tiles[key] = _Tile(under.pixels.copy(), changed.union(under.waiting), shown=dict(under.shown))
            elif self._overlay:
                shape = -(-covered.height // factor), -(-covered.width // factor), 4
                self._tiles[key] = _Tile(np.zeros(shape, np.uint8), changed, blank=True)
            else:
                self._tiles[key] = _Tile(self._render(covered, factor))
            if len(self._tiles) > self._most:
                self._tiles.popitem(last=False)
        self._tiles.move_to_end(key)
        return self, self._tiles[key]

    def _refresh(self, key: Key, tile: _Tile, deadline: float) -> None:
        factor = 1 << key[0]
        while tile.waiting.area:
            if not tile.under_way.area:
                tile.under_way = tile.stale
                tile.stale = _NOTHING
            box = tile.under_way
            rows = max(1, _PIECE // box.width // factor)
            bottom = min(-(-box.bottom // factor), box.y // factor + rows)
            cells = Box.between(box.x // factor, box.y // factor, -(-box.right // factor), bottom)
            part = cells.scaled(factor).intersection(self._covered(key))
            tile.pixels[cells.moved(-key[1] * SIDE, -key[2] * SIDE).slices] = self._render(part, factor)
            tile.under_way = Box.between(box.x, part.bottom, box.right, box.bottom)
            tile.shown.clear()
            tile.blank = self._overlay and not tile.pixels.max()
            if time.perf_counter() >= deadline:
                return


def coarsest_level(photo: Box) -> int:
    return max(0, math.ceil(math.log2(max(photo.width, photo.height) / SIDE)))
