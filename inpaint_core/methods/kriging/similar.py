"""The patches nearby that are most like a cell. As samples of its covariance, they know where an edge lies."""

import numpy as np
from numpy import float32

from inpaint_core.base.arrays import Array
from inpaint_core.base.compiled import bare_kernel
from inpaint_core.methods.kriging.cells import SIDE

SEARCH = 24
MOST_SIMILAR = 192
STRIDE = 2 * SEARCH + SIDE
"""The side of the square that is searched, which is kept flat so that one loop runs through all its places."""

_SIMILAR = 140
_SPAN = 2 * SEARCH + 1
_PLACES = (_SPAN - 1) * STRIDE + _SPAN
_OWN = SEARCH * STRIDE + SEARCH
_FORGIVEN = 0.9  # The share of a difference in mean brightness that does not count against a patch.
_FALL_OFF = 1.25
_UNUSABLE = 1e30


@bare_kernel
def similar_patches(
    guide: Array, top: int, left: int, offsets: Array, scratch: Array, samples: Array
) -> tuple[int, float]:
    """Fill `samples` with the patches that best match the one at (top, left): centred, weighted, one a row.

    A patch is the pixels at `offsets`, each y x STRIDE + x. Returns their number and their total weight.
    """
    near = scratch[0]
    distances = scratch[1][:_PLACES]
    for y in range(STRIDE):
        row = guide[top - SEARCH + y][left - SEARCH :]
        for x in range(STRIDE):
            near[y * STRIDE + x] = row[x]
    _measure(near, offsets, distances, scratch[2])
    limit = _nth_smallest(distances)
    count = 0
    total = 1e-9
    for place in range(_PLACES):
        if distances[place] > limit or count == MOST_SIMILAR:
            continue
        patch = near[place:]
        row = samples[count]
        mean = float32(0)
        for i in range(len(offsets)):
            row[i] = patch[offsets[i]]
        for i in range(len(offsets)):
            mean += row[i]
        mean /= float32(len(offsets))
        root = np.exp(float32(-_FALL_OFF) * abs(distances[place]) / limit)
        for i in range(len(offsets)):
            row[i] = (row[i] - mean) * root
        count += 1
        total += root * root
    return count, total


@bare_kernel
def _measure(near: Array, offsets: Array, distances: Array, sums: Array) -> None:
    """The mean squared difference at every place. Four pixels a sweep spare most of the loads and stores."""
    for place in range(_PLACES):
        distances[place] = sums[place] = 0
    size = len(offsets) // 4 * 4
    for i in range(0, size, 4):
        a, b, c, d = near[offsets[i] :], near[offsets[i + 1] :], near[offsets[i + 2] :], near[offsets[i + 3] :]
        own_a, own_b, own_c, own_d = a[_OWN], b[_OWN], c[_OWN], d[_OWN]
        for place in range(_PLACES):
            gap_a, gap_b, gap_c, gap_d = a[place] - own_a, b[place] - own_b, c[place] - own_c, d[place] - own_d
            distances[place] += gap_a * gap_a + gap_b * gap_b + gap_c * gap_c + gap_d * gap_d
            sums[place] += gap_a + gap_b + gap_c + gap_d
    for place in range(_PLACES):
        distances[place] = (distances[place] - float32(_FORGIVEN / size) * sums[place] * sums[place]) / float32(size)
    for y in range(_SPAN - 1):
        for x in range(_SPAN, STRIDE):
            distances[y * STRIDE + x] = _UNUSABLE
    distances[_OWN] = _UNUSABLE


@bare_kernel
def _nth_smallest(distances: Array) -> float32:
    """Near enough, by bisection, which vectorises."""
    low, high = float32(1e-12), float32(1e6)
    while high > 1.02 * low:
        middle = np.sqrt(low * high)
        count = float32(0)
        for place in range(len(distances)):
            count += float32(1) if distances[place] <= middle else float32(0)
        low, high = (middle, high) if count < _SIMILAR else (low, middle)
    return high
