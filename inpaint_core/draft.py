"""An image under repair that leaves the original untouched and stores only the tiles that change."""

from collections.abc import Iterator

import numpy as np

from inpaint_core.arrays import Array, Mask
from inpaint_core.box import Box

_TILE = 64


class Draft:
    """All pixels are H x W x C, in the original's type."""

    def __init__(self, original: Array) -> None:
        self.original = original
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
                if corner not in self._tiles:
                    self._tiles[corner] = self.original[Box(*corner, _TILE, _TILE).slices].copy()
                np.copyto(self._tiles[corner][in_tile], pixels[in_box], where=chosen[..., None])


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
