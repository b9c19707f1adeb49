"""The connected parts of a hole, as lists of pixels."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel


class Parts(NamedTuple):
    points: Array
    """N x 2, (y, x), one part after another."""
    starts: Array
    """Part i is `points[starts[i] : starts[i + 1]]`."""


def find_parts(hole: Mask) -> Parts:
    return Parts(*_flood(hole.copy(), np.flatnonzero(hole)))


@kernel
def _flood(unseen: Mask, pixels: Array) -> tuple[Array, Array]:
    height, width = unseen.shape
    points, starts = np.empty((len(pixels), 2), np.int32), np.zeros(len(pixels) + 1, np.int64)
    found = visited = count = 0
    for pixel in pixels:
        y, x = divmod(pixel, width)
        if not unseen[y, x]:
            continue
        unseen[y, x] = False
        points[found, 0], points[found, 1] = y, x
        found += 1
        while visited < found:
            y, x = points[visited, 0], points[visited, 1]
            visited += 1
            for v in range(max(y - 1, 0), min(y + 2, height)):
                for u in range(max(x - 1, 0), min(x + 2, width)):
                    if unseen[v, u]:
                        unseen[v, u] = False
                        points[found, 0], points[found, 1] = v, u
                        found += 1
        count += 1
        starts[count] = found
    return points, starts[: count + 1].copy()
