"""Covering the missing pixels with as few cells as will hold them."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import bare_kernel

CELL = 8
RING = 3
SIDE = CELL + 2 * RING

_TILE = 16  # The cells of one tile share a spectrum.
_DISC = np.array([0b0011100, 0b0111110, 0b1111111, 0b1111111, 0b1111111, 0b0111110, 0b0011100], np.int64)


class Cells(NamedTuple):
    corners: Array
    """N x 2, (y, x)."""
    group_corners: Array
    """For each, the mean corner of the cells in its tile, which follow one another."""

    def part(self, first: int, end: int) -> "Cells":
        return Cells(self.corners[first:end], self.group_corners[first:end])


def cover(shape: tuple[int, ...], ys: Array, xs: Array, backward: bool) -> Cells:
    """Cells that hold the given pixels, which are in raster order.

    Going backward gives other cells, so that the blend of two passes has no seams.
    """
    far = np.array(shape[:2]) - 1
    if backward:
        ys, xs = far[0] - ys[::-1], far[1] - xs[::-1]
    pending = np.zeros((shape[0] + CELL, shape[1] + 2 * CELL), bool)
    pending[ys, xs + CELL] = True
    cells = np.empty((len(ys), 2), np.int64)
    cells = cells[: _place(pending, np.ascontiguousarray(ys), xs + CELL, cells)] - (0, CELL)
    return _grouped(far - (CELL - 1) - cells if backward else cells)


def _grouped(corners: Array) -> Cells:
    tiles = (corners + CELL) // _TILE
    keys = tiles[:, 0] << 32 | tiles[:, 1]
    corners = corners[np.argsort(keys, kind="stable")]
    counts = np.unique(keys, return_counts=True)[1]
    means = np.add.reduceat(corners, np.cumsum(counts) - counts) // counts[:, None]
    return Cells(corners, means.repeat(counts, axis=0))


@bare_kernel
def _place(pending: Mask, ys: Array, xs: Array, cells: Array) -> int:
    """Hang a cell from each pending pixel, where it takes the most, and centre it. Returns their number."""
    count = 0
    for i in range(len(ys)):
        top, x = ys[i], xs[i]
        if not pending[top, x]:
            continue
        best = most = taken = 0
        for column in range(x - CELL + 1, x + CELL):
            for y in range(top, top + CELL):
                taken += pending[y, column] - (column > x and pending[y, column - CELL])
            if column >= x and taken > most:
                best = column - CELL + 1
                most = taken
        bottom = top
        left = right = x
        for y in range(top, top + CELL):
            for column in range(best, best + CELL):
                if pending[y, column]:
                    pending[y, column] = False
                    bottom = y
                    left, right = min(left, column), max(right, column)
        cells[count, 0] = (top + bottom + 2 - CELL) // 2
        cells[count, 1] = (left + right + 2 - CELL) // 2
        count += 1
    return count


def points_near(hole: Mask, cells: Array) -> tuple[Array, Array]:
    """For each cell, the pixels near its missing ones, and how many of them are known, and how many there are.

    They are (y, x) from the corner of the cell's ring, and the known ones come first.
    """
    points = np.empty((len(cells), SIDE * SIDE, 2), np.int64)
    counts = np.empty((len(cells), 2), np.int64)
    _list_points(hole, cells - RING, _DISC, np.empty(SIDE, np.int64), points, counts)
    return points, counts


@bare_kernel
def _list_points(hole: Mask, corners: Array, disc: Array, near: Array, points: Array, counts: Array) -> None:
    """`disc` and `near` hold a row of pixels in the bits of each number."""
    height, width = hole.shape
    for cell in range(len(corners)):
        top, left = corners[cell, 0], corners[cell, 1]
        for y in range(SIDE):
            near[y] = 0
        for y in range(RING, RING + CELL):
            for x in range(RING, RING + CELL):
                if 0 <= top + y < height and 0 <= left + x < width and hole[top + y, left + x]:
                    for dy in range(len(disc)):
                        near[y + dy - RING] |= disc[dy] << (x - RING)
        count = 0
        for missing in range(2):
            for y in range(max(0, -top), min(SIDE, height - top)):
                for x in range(max(0, -left), min(SIDE, width - left)):
                    if near[y] >> x & 1 and hole[top + y, left + x] == missing:
                        points[cell, count, 0] = y
                        points[cell, count, 1] = x
                        count += 1
            counts[cell, missing] = count


@bare_kernel
def count_votes(image: Array, tally: Array, corners: Array, values: Array, weights: Array) -> None:
    """Keep each missing pixel at the weighted mean of its predictions so far."""
    for cell in range(len(corners)):
        for v in range(SIDE):
            for u in range(SIDE):
                weight = weights[cell, v, u]
                if weight > 0:
                    y, x = corners[cell, 0] - RING + v, corners[cell, 1] - RING + u
                    tally[y, x] += weight
                    for c in range(image.shape[2]):
                        image[y, x, c] += (values[cell, v, u, c] - image[y, x, c]) * (weight / tally[y, x])
