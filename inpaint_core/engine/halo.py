"""Finding what is left of an object or a crack just outside its mask. A fill would spread that over the whole hole.

Going outwards from the rim, a sound picture changes as much over the second few pixels as over the first. A halo
changes at once, and then no more. Each point of the rim says which it sees, and the points near each other decide.
"""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box

_SHORTEST_STRIDE, _LONGEST_STRIDE = 3, 9  # pixels
_DEPTH_A_STRIDE = 16
_STEEPER = 2.0  # A halo changes this many times as much as what lies beyond it,
_FAINTEST = 0.012  # and by this much more.
_FRONT_LOADED = 0.8  # Its first step is at least this share of its mean one. A plain band along the rim has none.
_CELL = 12  # pixels
# The share of the points near each other that must agree. It is less where more of the whole rim sees a halo.
_SHARES_OF_RIM, _MAJORITIES = (0.12, 0.25, 0.45), (0.6, 0.42, 0.25)
_DOUBT = 6  # points that are counted as against, so that a few cannot decide
_MOST_POINTS = 3000  # More are thinned out for a first look.
_CROSS = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))


def halo_of(image: Array, hole: Mask, unknown: Mask, depth: float) -> Mask | None:
    """The known pixels round `hole` that cannot be trusted; None if there are none. `image` is H x W x C float32."""
    stride = int(np.clip(depth / _DEPTH_A_STRIDE, _SHORTEST_STRIDE, _LONGEST_STRIDE))
    rim = _Rim(image, hole, unknown, stride)
    suspect = rim.cells_with_halo(0)
    if not suspect.any():
        return None
    widths: Array = suspect.astype(np.uint8)
    for start in range(1, 2 * stride):
        suspect &= rim.cells_with_halo(start)
        if not suspect.any():
            break
        widths += suspect
    # A halo that shows against the ground on one side goes on, unseen, a little further round.
    widths = cv2.dilate(widths, np.ones((3, 3), np.uint8))
    cells = Box.around(widths)
    widths = widths.repeat(_CELL, 1).repeat(_CELL, 0)
    halo = np.zeros_like(hole)
    part = cells.scaled(_CELL).grown(2 * stride + 1).intersection(Box.of(hole[rim.box.slices]))
    box = part.moved(rim.box.x, rim.box.y)
    distance = cv2.distanceTransform((~hole[box.slices]).view(np.uint8), cv2.DIST_L2, 3)
    widths = widths[part.slices]
    halo[box.slices] = (widths > 0) & (distance < widths + np.float32(0.5)) & ~unknown[box.slices]
    return halo


class _Rim:
    def __init__(self, image: Array, hole: Mask, unknown: Mask, stride: int) -> None:
        self.box = Box.around(hole).grown(2 * stride + 2).intersection(Box.of(hole))
        self._pixels = image.reshape(-1, image.shape[2])
        self._unknown = unknown
        self._stride = stride
        inside = hole[self.box.slices].view(np.uint8)
        points = np.flatnonzero(cv2.dilate(inside, _CROSS) > inside)
        ys, xs = np.divmod(points[:: 1 + (len(points) > _MOST_POINTS)], self.box.width)
        self._grid = -(-self.box.height // _CELL), -(-self.box.width // _CELL)
        self._cells = ys // _CELL * self._grid[1] + xs // _CELL
        cover = cv2.copyMakeBorder(cv2.boxFilter(inside, -1, (5, 5), normalize=False), 1, 1, 1, 1, cv2.BORDER_REPLICATE)
        width = cover.shape[1]
        middles = (ys + 1) * width + xs + 1
        around = cover.take(middles + np.array([[-width], [-1], [width], [1]])).astype(np.float32)
        outwards = around[:2] - around[2:]
        self._outwards = outwards / np.maximum(np.hypot(*outwards), np.float32(1e-3))
        self._points = np.array([ys + self.box.y, xs + self.box.x], np.float32) + np.float32(0.5)

    def cells_with_halo(self, start: int) -> Mask:
        """Those in which it reaches more than `start` pixels out."""
        height, width = self._unknown.shape
        steps = np.array([0, 1, self._stride, 2 * self._stride], np.float32) + start
        ys, xs = (self._points[:, None] + self._outwards[:, None] * steps[:, None]).astype(np.intp)
        places = ys.clip(0, height - 1) * width + xs.clip(0, width - 1)
        usable = ~self._unknown.take(places).any(axis=0)
        own, next_one, near, far = self._pixels.take(places[:, usable], 0)
        first, inner, outer = (_lengths(step) for step in (own - next_one, own - near, near - far))
        votes = (inner > _STEEPER * outer + _FAINTEST) & (first * self._stride > _FRONT_LOADED * inner)
        cells = self._cells[usable]
        majority = np.interp(np.count_nonzero(votes) / (len(votes) + _DOUBT), _SHARES_OF_RIM, _MAJORITIES)
        return np.asarray(self._count(cells[votes]) > majority * (self._count(cells) + _DOUBT))

    def _count(self, cells: Array) -> Array:
        """For each cell, how many points lie in it and its neighbours."""
        counts = np.bincount(cells, minlength=self._grid[0] * self._grid[1]).astype(np.float32).reshape(self._grid)
        return cv2.boxFilter(counts, -1, (3, 3), normalize=False, borderType=cv2.BORDER_CONSTANT)


def _lengths(changes: Array) -> Array:
    """The root mean square over the channels."""
    return np.asarray(np.sqrt(np.einsum("pc,pc->p", changes, changes) / changes.shape[1]))
