"""An image under repair that leaves the original untouched and stores only the tiles that change."""

from collections.abc import Iterator

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask, copy_where
from inpaint_core.base.box import Box

_TILE = 64


class SparseCopy:
    """All pixels are H x W x C, in the original's type. One thread may write while another reads."""

    def __init__(self, original: Array) -> None:
        self.original = np.atleast_3d(original)
        self._tiles: dict[tuple[int, int], Array] = {}

    def read(self, box: Box) -> Array:
        """A copy of the box as it now looks."""
        pixels = self.original[box.slices].copy()
        if self._tiles:
            for corner, in_tile, in_box in _overlaps(box):
                if corner in self._tiles:
                    pixels[in_box] = self._tiles[corner][in_tile]
        return pixels

    def write(self, box: Box, pixels: Array, where: Mask) -> None:
        for corner, in_tile, in_box in _overlaps(box):
            chosen = where[in_box]
            if chosen.any():
                copy_where(self._tile(corner)[in_tile], pixels[in_box], chosen)

    def values_at(self, area: Area) -> Array:
        """The pixels of an area, in the order of its `points`."""
        ys, xs = area.points()
        values = self.original[ys, xs]
        for corner, chosen in _by_tile(ys, xs):
            if corner in self._tiles:
                values[chosen] = self._tiles[corner][ys[chosen] % _TILE, xs[chosen] % _TILE]
        return values

    def set_values(self, area: Area, values: Array) -> None:
        ys, xs = area.points()
        for corner, chosen in _by_tile(ys, xs):
            self._tile(corner)[ys[chosen] % _TILE, xs[chosen] % _TILE] = values[chosen].reshape(len(chosen), -1)

    def _tile(self, corner: tuple[int, int]) -> Array:
        if corner not in self._tiles:
            self._tiles[corner] = self.original[Box(*corner, _TILE, _TILE).slices].copy()
        return self._tiles[corner]


def _by_tile(ys: Array, xs: Array) -> Iterator[tuple[tuple[int, int], Array]]:
    keys = ys // _TILE << 32 | xs // _TILE
    order = np.argsort(keys, kind="stable")
    for chosen in np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(order) else ():
        yield (int(xs[chosen[0]]) // _TILE * _TILE, int(ys[chosen[0]]) // _TILE * _TILE), chosen


def _overlaps(box: Box) -> Iterator[tuple[tuple[int, int], tuple[slice, slice], tuple[slice, slice]]]:
    x, y, width, height = box
    for top in range(y - y % _TILE, y + height, _TILE):
        y0, y1 = max(y, top), min(y + height, top + _TILE)
        for left in range(x - x % _TILE, x + width, _TILE):
            x0, x1 = max(x, left), min(x + width, left + _TILE)
            yield (
                (left, top),
                (slice(y0 - top, y1 - top), slice(x0 - left, x1 - left)),
                (slice(y0 - y, y1 - y), slice(x0 - x, x1 - x)),
            )
