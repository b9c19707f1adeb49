"""The best linear prediction of one cell's missing pixels from the known ones around it.

The covariance is a sum of two estimates. The local power spectrum knows directions and periods; the most
similar patches nearby know where exactly an edge lies.
"""

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.kriging.product import COLUMNS, ROWS, add_block

CELL = 8
RING = 3
SIDE = CELL + 2 * RING
MARGIN = 28
"""The guide is padded by this much, which covers the window and the search of a cell over the edge."""

_WINDOW = 48
_SEARCH = 16
_SIMILAR, _MOST_SIMILAR = 140, 192
_PATCH_SHARE = 0.8
_WIDTH = -(-(SIDE * SIDE + 4) // COLUMNS) * COLUMNS
_ZERO_LAG = SIDE * 2 * SIDE + SIDE

_steps = np.arange(_WINDOW)
_angles = 2 * np.pi * np.outer(_steps, _steps) / _WINDOW
_HARTLEY = (np.cos(_angles) + np.sin(_angles)).astype(np.float32)
_INVERSE_LAPLACIAN = (1 / (4.002 - 2 * np.cos(_angles[1])[:, None] - 2 * np.cos(_angles[1]))).astype(np.float32)
_TAPER = np.exp(-((_steps - _steps.mean()) ** 2) / (2 * 14**2)).astype(np.float32)
_POWER_SCALE = 1 / (2 * _WINDOW * float(np.sum(_TAPER**2))) ** 2


@kernel
def _transform(plane: Array, scratch: Array) -> None:
    """The separable Hartley transform, in place, as two matrix products."""
    for a, out in ((plane, scratch), (scratch, plane)):
        out[:] = 0
        for row in range(0, _WINDOW, ROWS):
            for column in range(0, _WINDOW, COLUMNS):
                add_block(out, a, _HARTLEY, row, column, _WINDOW, np.float32(1))


@kernel
def _spectral_covariance(guide: Array, top: int, left: int, planes: Array) -> Array:
    """Covariance by lag, from the spectrum of the windowed gradients divided by the Laplacian's.

    Hartley transforms stay real; mirrored terms turn them into Fourier power.
    """
    n = _WINDOW
    gx, gy, scratch, power = planes[0], planes[1], planes[2], planes[3]
    for y in range(n):
        row, below = guide[top + y][left:], guide[top + y + 1][left:]
        for x in range(n):
            gx[y, x] = (row[x + 1] - row[x]) * _TAPER[y] * _TAPER[x]
            gy[y, x] = (below[x] - row[x]) * _TAPER[y] * _TAPER[x]
    _transform(gx, scratch)
    _transform(gy, scratch)
    for v in range(n):
        mv = n - v if v else 0
        for u in range(n):
            mu = n - u if u else 0
            a, b = gx[v, u] - gx[mv, mu], gx[mv, u] + gx[v, mu]
            c, d = gy[v, u] - gy[mv, mu], gy[mv, u] + gy[v, mu]
            power[v, u] = (a * a + b * b + c * c + d * d) * _INVERSE_LAPLACIAN[v, u]
    power[0, 0] = 0
    _transform(power, scratch)
    lags = np.empty(4 * SIDE * SIDE, np.float32)
    for dy in range(2 * SIDE):
        for dx in range(2 * SIDE):
            lags[dy * 2 * SIDE + dx] = _POWER_SCALE * power[SIDE - dy, dx - SIDE]
    return lags


@kernel
def _nth_smallest(values: Array, n: int) -> np.float32:
    """Near enough, by bisection, which vectorises."""
    low, high = np.float32(1e-12), np.float32(1e6)
    for _ in range(12):
        middle, count = np.float32(np.sqrt(low * high)), 0
        for k in range(len(values)):
            count += values[k] <= middle
        low, high = (middle, high) if count < n else (low, middle)
    return high


@kernel
def _similar_patches(guide: Array, top: int, left: int, points: Array, samples: Array) -> tuple[int, float]:
    """Fill `samples` with the patches nearby that best match at `points`: centred, weighted, one a row.

    Returns their number and their total weight.
    """
    span, stride = 2 * _SEARCH + 1, 2 * _SEARCH + SIDE
    near = guide[top - _SEARCH : top + _SEARCH + SIDE, left - _SEARCH : left + _SEARCH + SIDE].copy().ravel()
    places, own, size = (span - 1) * stride + span, _SEARCH * stride + _SEARCH, len(points)
    squares, sums = np.zeros(places, np.float32), np.zeros(places, np.float32)
    offsets = np.empty(size, np.uint64)
    for i in range(size):
        offsets[i] = points[i, 0] * stride + points[i, 1]
        shifted = near[offsets[i] :]
        value = shifted[own]
        for k in range(places):
            gap = shifted[k] - value
            squares[k] += gap * gap
            sums[k] += gap
    for k in range(places):
        squares[k] = (squares[k] - np.float32(0.8 / size) * sums[k] * sums[k]) / np.float32(size)
    for row_end in range(span, places, stride):
        squares[row_end : row_end + stride - span] = 1e30
    squares[own] = 1e30
    limit, count, total = _nth_smallest(squares, _SIMILAR), 0, 1e-9
    for k in range(places):
        if squares[k] <= limit and count < _MOST_SIMILAR:
            patch, row, mean = near[k:], samples[count], np.float32(0)
            for i in range(size):
                row[i] = patch[offsets[i]]
                mean += row[i]
            mean, root = mean / np.float32(size), np.float32(np.exp(-1.25 * max(squares[k], 0) / limit))
            for i in range(size):
                row[i] = (row[i] - mean) * root
            count, total = count + 1, total + float(root * root)
    return count, total


@kernel
def _eliminate(system: Array, known: int, width: int) -> None:
    """Cholesky on the first `known` rows, upper triangle, carrying the columns to their right along."""
    for first in range(0, known, ROWS):
        for column in range(first - first % COLUMNS, width, COLUMNS):
            add_block(system, system, system, first, column, first, np.float32(-1))
        for i in range(first, min(first + ROWS, known)):
            row = system[i][i:width]
            for above in range(first, i):
                other = system[above][i:width]
                factor = other[0]
                for k in range(len(row)):
                    row[k] -= factor * other[k]
            inverse = np.float32(1 / np.sqrt(row[0])) if row[0] > 1e-20 else np.float32(0)
            for k in range(len(row)):
                row[k] *= inverse


@kernel
def _points_of(hole: Mask, top: int, left: int) -> tuple[Array, int]:
    """The pixels near the cell's missing ones, as (y, x) from the ring's corner, and how many lead as known."""
    height, width = hole.shape
    near, points = np.zeros((SIDE, SIDE), np.bool_), np.empty((SIDE * SIDE, 2), np.int64)
    for y in range(max(RING, -top), min(RING + CELL, height - top)):
        for x in range(max(RING, -left), min(RING + CELL, width - left)):
            if hole[top + y, left + x]:
                for dy in range(-RING, RING + 1):
                    for dx in range(-RING, RING + 1):
                        near[y + dy, x + dx] |= dy * dy + dx * dx <= RING * RING + 1
    count = known = 0
    for missing in (False, True):
        known = count
        for y in range(max(0, -top), min(SIDE, height - top)):
            for x in range(max(0, -left), min(SIDE, width - left)):
                if near[y, x] and hole[top + y, left + x] == missing:
                    points[count, 0], points[count, 1] = y, x
                    count += 1
    return points[:count], known


@kernel
def _set_covariances(system: Array, points: Array, known: int, lags: Array, samples: Array, share: float) -> None:
    size = len(points)
    keys = np.empty(size, np.uint64)
    for i in range(size):
        keys[i] = points[i, 0] * 2 * SIDE + points[i, 1]
    for i in range(known):
        row, from_here, later = system[i][i:], lags[_ZERO_LAG - np.int64(keys[i]) :], keys[i:]
        for j in range(size - i):
            row[j] = from_here[later[j]]
    for first in range(0, known, ROWS):
        for column in range(first - first % COLUMNS, size, COLUMNS):
            add_block(system, samples, samples, first, column, len(samples), np.float32(share))


@kernel
def predict_cells(image: Array, hole: Mask, guide: Array, cells: Array) -> Array:
    """For each cell, given as (y, x), a SIDE x SIDE block of predictions whose last channel is their weight.

    `guide` is the padded brightness of the last estimate. Cells read only that and known pixels, so they
    can be done in any order.
    """
    channels = image.shape[2]
    votes = np.zeros((len(cells), SIDE, SIDE, channels + 1), np.float32)
    planes, samples = np.empty((4, _WINDOW, _WINDOW), np.float32), np.zeros((_MOST_SIMILAR, _WIDTH), np.float32)
    system = np.zeros((_WIDTH, _WIDTH), np.float32)
    for cell in range(len(cells)):
        top, left = cells[cell, 0] - RING, cells[cell, 1] - RING
        points, known = _points_of(hole, top, left)
        if known < 4:
            continue
        size, corner = len(points), MARGIN + (SIDE - _WINDOW) // 2
        lags = _spectral_covariance(guide, top + corner, left + corner, planes)
        count, total = _similar_patches(guide, top + MARGIN, left + MARGIN, points, samples)
        _set_covariances(system, points, known, lags, samples[:count], _PATCH_SHARE / total)
        roughness = 2 * lags[_ZERO_LAG] - lags[_ZERO_LAG + 1] - lags[_ZERO_LAG + 2 * SIDE]
        nugget = 0.015 * roughness + 1e-6 + 1e-5 * system[0, 0]
        means, lows, highs = np.zeros(channels), np.full(channels, np.inf), np.full(channels, -np.inf)
        for i in range(known):
            system[i, i] += nugget
            for c in range(channels):
                value = image[top + points[i, 0], left + points[i, 1], c]
                means[c], lows[c], highs[c] = means[c] + value / known, min(lows[c], value), max(highs[c], value)
        for i in range(known):
            for c in range(channels):
                system[i, size + c] = image[top + points[i, 0], left + points[i, 1], c] - means[c]
        width = -(-(size + channels) // COLUMNS) * COLUMNS
        _eliminate(system, known, width)

        # The last row gathers each prediction's variance: the prior's, less what the known pixels explain.
        sums = np.zeros((channels + 1, size - known), np.float32)
        _add_squares(samples[:count], known, _PATCH_SHARE / total, sums[channels])
        _add_squares(system[:known], known, -1.0, sums[channels])
        for i in range(known):
            row = system[i][known:]
            for c in range(channels):
                out, factor = sums[c], system[i, size + c]
                for j in range(size - known):
                    out[j] += factor * row[j]
        for j in range(size - known):
            y, x = points[known + j, 0], points[known + j, 1]
            off_centre = (y - (SIDE - 1) / 2) ** 2 + (x - (SIDE - 1) / 2) ** 2
            doubt = 1 + max(0.0, lags[_ZERO_LAG] + sums[channels, j]) / nugget
            votes[cell, y, x, channels] = np.exp(-off_centre / 50) / doubt**1.5
            for c in range(channels):
                votes[cell, y, x, c] = min(max(means[c] + sums[c, j], lows[c]), highs[c])
        system[: known + ROWS] = 0
    return votes


@kernel
def _add_squares(rows: Array, first: int, factor: float, out: Array) -> None:
    for i in range(len(rows)):
        row = rows[i][first:]
        for j in range(len(out)):
            out[j] += np.float32(factor) * row[j] * row[j]


@kernel
def count_votes(image: Array, tally: Array, cells: Array, votes: Array, trust: float) -> None:
    """Keep each missing pixel at the weighted mean of its predictions so far."""
    channels = image.shape[2]
    for cell in range(len(cells)):
        for v in range(SIDE):
            for u in range(SIDE):
                weight = trust * votes[cell, v, u, channels]
                if weight > 0:
                    y, x = cells[cell, 0] - RING + v, cells[cell, 1] - RING + u
                    tally[y, x] += weight
                    for c in range(channels):
                        image[y, x, c] += (votes[cell, v, u, c] - image[y, x, c]) * weight / tally[y, x]
