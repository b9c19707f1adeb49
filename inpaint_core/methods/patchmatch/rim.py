"""Hiding the outer seam: the fill is relit by what its patches get wrong on the hole's rim.

The correction is a gain and an offset, fitted to the rim near each place. An offset alone would carry the mismatch
of a bright sky across the horizon, and show as a smear on the dark ground.
"""

from collections.abc import Generator

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, brightness
from inpaint_core.methods.common.smooth import fill_smoothly

_CELLS = 40  # along the longer side of the grid on which the correction is fitted
_AROUND = np.array([(dy, dx) for dy in (-3, 0, 3) for dx in (-3, 0, 3)])
_MISPLACED_EDGE = 0.015  # Where contrast times gap exceeds this, the gap is only an edge a little out of place.
_LEAST_WEIGHT = 1e-3
_DISTINCT_TONES = 0.07  # Tones that differ by less get the same correction.


def match_rim(filled: Array, before: Array, rim: Mask) -> Generator[None]:
    """Change `filled` in place, smoothly, so that on the `rim` it comes near to `before`."""
    ys, xs = np.divmod(np.flatnonzero(rim), rim.shape[1])
    if not len(ys):
        return
    height, width, channels = filled.shape
    gaps = before[ys, xs] - filled[ys, xs]
    luma = brightness(filled)
    around = luma[(ys + _AROUND[:, :1]).clip(0, height - 1), (xs + _AROUND[:, 1:]).clip(0, width - 1)]
    weights = 1 / (1 + (np.ptp(around, axis=0) * np.abs(gaps).max(axis=1) / _MISPLACED_EDGE) ** 2)
    # Midway between the two, a tone is independent of the noise in the gap.
    tones = luma[ys, xs] + brightness(gaps[None])[0] / 2
    moments = weights[:, None] * np.c_[np.ones_like(tones), tones, tones**2, gaps, gaps * tones[:, None]]
    grid = _spread(moments, ys, xs, rim.shape)
    tone, square, gap, product = np.split(grid[..., 1:] / (grid[..., :1] + _LEAST_WEIGHT), [1, 2, 2 + channels], axis=2)
    gain = (product - gap * tone) / ((square - tone**2).clip(0) + _DISTINCT_TONES**2)
    yield
    filled += cv2.resize(gap - gain * tone, (width, height)).reshape(filled.shape)
    yield
    gain = cv2.resize(gain, (width, height)).reshape(filled.shape)
    cv2.accumulateProduct(gain, cv2.merge([luma] * channels), filled)


def _spread(values: Array, ys: Array, xs: Array, shape: tuple[int, ...]) -> Array:
    """Rows of values at some pixels, interpolated over a coarse grid."""
    height, width = shape
    cell = max(2, -(-max(shape) // _CELLS))
    rows, columns = -(-height // cell), -(-width // cell)
    cells = ys * rows // height * columns + xs * columns // width
    counts = np.bincount(cells, minlength=rows * columns)
    means = [np.bincount(cells, column, rows * columns) / counts.clip(1) for column in values.T]
    grid = np.stack(means, axis=1, dtype=np.float32).reshape(rows, columns, -1)
    fill_smoothly(grid, counts.reshape(rows, columns) == 0)
    return grid
