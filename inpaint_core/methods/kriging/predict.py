"""The best linear prediction of each cell's missing pixels from the known ones around it.

The covariance is the sum of two estimates, from the local spectrum and from similar patches.
"""

import numpy as np
from numpy import float32, uint64

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import bare_kernel
from inpaint_core.methods.kriging.cells import CELL, RING, SIDE, Cells, points_near
from inpaint_core.methods.kriging.product import COLUMNS, ROWS, add_block
from inpaint_core.methods.kriging.similar import MOST_SIMILAR, STRIDE, similar_patches
from inpaint_core.methods.kriging.spectrum import LAGS, WINDOW, covariances

MARGIN = 36
"""The guide is padded by this much, which covers the window and the search of a cell over the edge."""

_WIDTH = -(-(SIDE * SIDE + 4) // COLUMNS) * COLUMNS  # A column for each point and each channel.
_ZERO_LAG = LAGS * 2 * LAGS + LAGS
_FEWEST_KNOWN = 4
_PATCH_SHARE = 1.3
_NOISE_SHARE = 0.015  # How much of the roughness is noise that no pixel shares with another.
_LEAST_NOISE = 1e-6
_STEADYING = 1e-5  # Keeps the system solvable in float32.
_DOUBT_POWER = 1.5
_CENTRE_WEIGHTS = np.exp(-np.square(np.indices((SIDE, SIDE)) - (SIDE - 1) / 2).sum(axis=0) / 100, dtype=float32)


def predict_cells(image: Array, hole: Mask, guide: Array, use_patches: bool, cells: Cells) -> tuple[Array, Array]:
    """For each cell and its ring, SIDE x SIDE predictions, and their weights.

    `guide` is the padded brightness of the last estimate. Cells read only that and known pixels, so they
    can be done in any order.
    """
    lags = covariances(guide, cells.group_corners + (MARGIN + (CELL - WINDOW) // 2))
    points, counts = points_near(hole, cells.corners)
    values = np.empty((len(points), SIDE, SIDE, image.shape[2]), float32)
    certainties = np.zeros((len(points), SIDE, SIDE), float32)
    _predict(
        image,
        guide,
        use_patches,
        cells.corners - RING,
        points,
        counts,
        lags.reshape(len(lags), -1),
        np.empty((_WIDTH, _WIDTH), float32),
        np.zeros((MOST_SIMILAR, _WIDTH), float32),
        np.empty((3, STRIDE * STRIDE), float32),
        np.empty(_WIDTH, uint64),
        values,
        certainties,
    )
    return values, certainties**_DOUBT_POWER * _CENTRE_WEIGHTS


@bare_kernel
def _predict(
    image: Array, guide: Array, use_patches: bool, corners: Array, all_points: Array, counts: Array, all_lags: Array,
    system: Array, samples: Array, scratch: Array, offsets: Array, values: Array, certainties: Array,
) -> None:  # fmt: skip
    """`system` has a row for each known point, and a column for each point and then for each channel."""
    channels = image.shape[2]
    for cell in range(len(corners)):
        top, left = corners[cell, 0], corners[cell, 1]
        known = counts[cell, 0]
        size = counts[cell, 1]
        if known < _FEWEST_KNOWN:
            continue
        points = all_points[cell][:size]
        lags = all_lags[cell]
        count = 0
        total = 1.0
        if use_patches:
            for i in range(size):
                offsets[i] = points[i, 0] * STRIDE + points[i, 1]
            count, total = similar_patches(guide, top + MARGIN, left + MARGIN, offsets[:size], scratch, samples)
        width = -(-(size + channels) // COLUMNS) * COLUMNS
        _set_covariances(system, points, known, width, lags, offsets)
        for first in range(0, known if count else 0, ROWS):
            for column in range(first - first % COLUMNS, size, COLUMNS):
                add_block(system, samples, samples, first, column, count, float32(_PATCH_SHARE / total))
        roughness = 2 * lags[_ZERO_LAG] - lags[_ZERO_LAG + 1] - lags[_ZERO_LAG + 2 * LAGS]
        noise = _NOISE_SHARE * roughness + _LEAST_NOISE + _STEADYING * system[0, 0]
        for i in range(known):
            system[i, i] += noise
        for c in range(channels):
            _set_values(system, size + c, image, c, top, left, points[:known], scratch[0][3 * c :])
        _eliminate(system, known, width)

        missing = points[known:]
        sums = scratch[1][: len(missing)]
        for c in range(channels):
            _read_values(system[:known], size + c, scratch[0][3 * c :], sums)
            for j in range(len(missing)):
                values[cell, missing[j, 0], missing[j, 1], c] = sums[j]
        # A prediction's variance is the prior's, less what the known pixels explain.
        for j in range(len(missing)):
            sums[j] = lags[_ZERO_LAG]
        _add_squares(samples[:count], known, _PATCH_SHARE / total, sums)
        _add_squares(system[:known], known, -1.0, sums)
        for j in range(len(missing)):
            certainties[cell, missing[j, 0], missing[j, 1]] = noise / (noise + max(sums[j], float32(0)))


@bare_kernel
def _set_covariances(system: Array, points: Array, known: int, width: int, lags: Array, keys: Array) -> None:
    for i in range(len(points)):
        keys[i] = points[i, 0] * 2 * LAGS + points[i, 1]
    for i in range(known + ROWS):
        for j in range(width):
            system[i, j] = 0
    for i in range(known):
        row = system[i][i:]
        from_here = lags[_ZERO_LAG - np.int64(keys[i]) :]
        later = keys[i:]
        for j in range(len(points) - i):
            row[j] = from_here[later[j]]


@bare_kernel
def _set_values(
    system: Array, column: int, image: Array, channel: int, top: int, left: int, points: Array, summary: Array
) -> None:
    """Put a channel's known values, less their mean, in a column. `summary` gets their mean, least and greatest."""
    total = 0.0
    low, high = float32(np.inf), float32(-np.inf)
    for i in range(len(points)):
        value = image[top + points[i, 0], left + points[i, 1], channel]
        system[i, column] = value
        total += value
        low, high = min(low, value), max(high, value)
    summary[0], summary[1], summary[2] = total / len(points), low, high
    for i in range(len(points)):
        system[i, column] -= summary[0]


@bare_kernel
def _eliminate(system: Array, known: int, width: int) -> None:
    """Cholesky on the first `known` rows, upper triangle, carrying the columns to their right along."""
    for first in range(0, known, ROWS):
        start = first - first % COLUMNS
        for column in range(start, width, COLUMNS):
            add_block(system, system, system, first, column, first, float32(-1))
        for i in range(first, min(first + ROWS, known)):
            row = system[i][start:width]
            for above in range(first, i):
                other = system[above][start:width]
                factor = other[i - start]
                for k in range(len(row)):
                    row[k] -= factor * other[k]
            pivot = row[i - start]
            inverse = float32(1) / np.sqrt(pivot) if pivot > 1e-20 else float32(0)
            for k in range(len(row)):
                row[k] *= inverse


@bare_kernel
def _read_values(solved: Array, column: int, summary: Array, out: Array) -> None:
    """One channel's predictions, within the range of the known values."""
    for j in range(len(out)):
        out[j] = summary[0]
    for i in range(len(solved)):
        row = solved[i][len(solved) :]
        factor = solved[i, column]
        for j in range(len(out)):
            out[j] += factor * row[j]
    low, high = summary[1], summary[2]
    for j in range(len(out)):
        out[j] = min(max(out[j], low), high)


@bare_kernel
def _add_squares(rows: Array, first: int, factor: float, out: Array) -> None:
    for i in range(len(rows)):
        row = rows[i][first:]
        for j in range(len(out)):
            out[j] += float32(factor) * row[j] * row[j]
