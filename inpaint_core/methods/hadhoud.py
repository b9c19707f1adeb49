"""Hadhoud et al. (2009), as Desai and Thakkar give it.

One pass in raster order. The output is the window's bottom right pixel, so its inputs are already known.
"""

from dataclasses import dataclass

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.compiled import kernel
from inpaint_core.base.threads import spans
from inpaint_core.methods.common.diffusion import WEIGHTS, kernel_choice
from inpaint_core.methods.common.parts import find_parts
from inpaint_core.methods.contract import Crop, Solver, Update, Updates

_BANDS = 24  # A hole is shown in about this many,
_LEAST_ROWS = 4  # of at least
_MOST_ROWS = 64  # and at most this height.
_DIRECTIONS = ((1, 1), (1, -1), (-1, 1), (-1, -1))


@dataclass(frozen=True)
class HadhoudParameters:
    kernel: str = kernel_choice()


def _run(crop: Crop, settings: HadhoudParameters) -> Updates:
    a, b = WEIGHTS[settings.kernel]
    taps = np.array([[a, b, a], [b, a, b], [a, b, 0]])
    sums = np.empty(crop.image.shape[2])
    unknown = crop.hole.copy()
    total = left = np.count_nonzero(unknown)
    corners = _starting_corners(crop.hole)
    while left:
        for corner, (dy, dx) in enumerate(_DIRECTIONS):
            pending = unknown & (corners & 1 << corner > 0)
            box = Box.around(pending)
            rows = min(_MOST_ROWS, max(_LEAST_ROWS, box.height // _BANDS))
            for top, bottom in spans(box.y, box.bottom, rows)[::dy]:
                band = Box.between(box.x, top, box.right, bottom)
                left -= _scan(crop.image, unknown, pending, *band, dy, dx, taps, sums)
                yield Update("iteration", 1 - left / total, band, shown=~unknown) if crop.watched else None
        # Only a pixel with no known input is left, as in the corner of a frame. Any corner may now take it.
        corners[...] = 0b1111


def _starting_corners(hole: Mask) -> Array:
    """For each part, as a bit, the corner to scan from: the top left, unless the part is against that border."""
    points, starts = find_parts(hole)
    near = np.minimum.reduceat(points, starts[:-1])
    far = np.maximum.reduceat(points, starts[:-1])
    flipped = (near < 2) & (np.array(hole.shape) - 1 - far > near)
    corners = np.zeros(hole.shape, np.uint8)
    corners[points[:, 0], points[:, 1]] = np.repeat(1 << (2 * flipped[:, 0] + flipped[:, 1]), np.diff(starts))
    return corners


@kernel
def _scan(
    image: Array, unknown: Mask, pending: Mask, x0: int, y0: int, across: int, down: int, dy: int, dx: int,
    taps: Array, total: Array,
) -> int:  # fmt: skip
    """Fill a band, weighing only the inputs that are known. Returns how many pixels it filled."""
    height, width, channels = image.shape
    filled = 0
    for row in range(down):
        y = y0 + (row if dy > 0 else down - 1 - row)
        for column in range(across):
            x = x0 + (column if dx > 0 else across - 1 - column)
            if not pending[y, x]:
                continue
            weight = 0.0
            for c in range(channels):
                total[c] = 0.0
            for m in range(3):
                for n in range(3):
                    v, u = y + (m - 2) * dy, x + (n - 2) * dx
                    if 0 <= v < height and 0 <= u < width and not unknown[v, u]:
                        weight += taps[m, n]
                        for c in range(channels):
                            total[c] += taps[m, n] * image[v, u, c]
            if weight > 0:
                for c in range(channels):
                    image[y, x, c] = total[c] / weight
                unknown[y, x] = False
                filled += 1
    return filled


HADHOUD = Solver(
    name="hadhoud",
    title="Hadhoud single pass",
    advice="The quickest: for text and scratches on plain ground. Leaves diagonal streaks.",
    idea="In one pass from the top left, each pixel becomes the mean of the eight above it and to its left.",
    parameters=HadhoudParameters,
    run=_run,
    reach=lambda extent, settings: 2,
    step_word="Band",
)
