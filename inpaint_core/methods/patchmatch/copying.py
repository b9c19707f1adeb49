"""From matches to pixels at the image's full precision, and the steps that this leaves between patches."""

import numpy as np
from numpy import float32, uint64

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel

_NEAR = 6  # A patch this squared distance from a pixel must match twice as well as one centred on it.


@kernel
def copy_best(
    image: Array, offsets: Array, costs: Array, biases: Array, rows: Array, columns: Array, down: Array, across: Array,
    wanted: Mask, out: Array, chosen: Array, left: int, top: int,
) -> None:  # fmt: skip
    """Give each `wanted` pixel of `out`, whose corner lies at (left, top) of the flat `image`, the best patch near it.

    A mean of several would blur. The offset that it took goes into `chosen`.
    """
    height, width, channels = out.shape
    for row in range(height):
        y = row + top
        for column in range(width):
            if not wanted[row, column]:
                continue
            x = column + left
            best = -1
            least = float32(np.inf)
            for v in range(down[y, 0], down[y, 1]):
                for u in range(across[x, 0], across[x, 1]):
                    node = v * len(columns) + u
                    dy, dx = rows[uint64(v)] - y, columns[uint64(u)] - x
                    mark = costs[uint64(node)] * float32(_NEAR + dy * dy + dx * dx)
                    if 0 < mark < least:
                        best = node
                        least = mark
            if best >= 0:
                chosen[row, column] = offsets[best]
                place = y * len(across) + x + offsets[best]
                for c in range(channels):
                    out[row, column, c] = image[uint64(place), c] + biases[uint64(best), c]


@kernel
def seam_steps(
    image: Array, source: Mask, stride: int, filled: Array, chosen: Array, corner: int, widest: float, steps: Array
) -> None:  # fmt: skip
    """For each channel, the divergence of the steps between neighbours that neither one's source has.

    Patches from one piece may have such a step too, if they were relit by different amounts.

    `image` and `source` are flat, with rows of `stride` pixels, and `filled` starts at their pixel `corner`.
    """
    height, width, channels = filled.shape
    for y in range(height):
        for x in range(width):
            own = chosen[y, x]
            for down in range(2 if own else 0):
                v, u = y + down, x + 1 - down
                if v == height or u == width or not chosen[v, u]:
                    continue
                here = corner + y * stride + x
                move = stride if down else 1
                first, second = here + own, here + move + chosen[v, u]
                after = first + move if first + move < len(source) and source[first + move] else first
                before = second - move if second >= move and source[second - move] else second
                for c in range(channels):
                    due = image[after, c] - image[first, c] + image[second, c] - image[before, c]
                    excess = filled[v, u, c] - filled[y, x, c] - due / 2
                    excess = -widest if excess < -widest else widest if excess > widest else excess
                    steps[c, y, x] += excess
                    steps[c, v, u] -= excess
