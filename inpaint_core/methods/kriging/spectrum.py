"""The covariance that the local power spectrum gives. It knows directions and periods."""

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.compiled import bare_kernel
from inpaint_core.methods.kriging.product import COLUMNS, ROWS, add_block

WINDOW = 48
LAGS = 16
"""Covariances are found for lags of less than this."""

_TAPER_SIGMA = 14

_steps = np.arange(WINDOW)
_taper = np.exp(-((_steps - _steps.mean()) ** 2) / (2 * _TAPER_SIGMA**2))
_laplacian = 2.001 - 2 * np.cos(2 * np.pi * _steps / WINDOW)


def _hartley(frequencies: Array) -> Array:
    angles = 2 * np.pi * np.outer(_steps, frequencies) / WINDOW
    return np.asarray(np.cos(angles) + np.sin(angles), np.float32)


_FORWARD = (_hartley(_steps) * _taper[:, None]).astype(np.float32)
_BACK_DOWN = _hartley(-np.arange(LAGS))
_BACK_ACROSS = _hartley(np.arange(-LAGS, LAGS))
_WEIGHTS = (1 / (_laplacian[:, None] + _laplacian) / (2 * WINDOW * np.sum(_taper**2)) ** 2).astype(np.float32)
_WEIGHTS[0, 0] = 0


def covariances(guide: Array, corners: Array) -> Array:
    """For the window of `guide` at each (y, x), the covariance at lag (dy, dx), in [dy + LAGS, dx + LAGS]."""
    lags = np.empty((len(corners), 2 * LAGS, 2 * LAGS), np.float32)
    planes = np.empty((4, WINDOW, WINDOW), np.float32)
    _fill_lags(guide, corners, (_FORWARD, _BACK_DOWN, _BACK_ACROSS, _WEIGHTS), planes, lags)
    return lags


@bare_kernel
def _multiply(out: Array, first: Array, second: Array, rows: int) -> None:
    """The leading rows of first.T @ second, into the corner of `out`."""
    for row in range(rows):
        for column in range(WINDOW):
            out[row, column] = 0
    for row in range(0, rows, ROWS):
        for column in range(0, second.shape[1], COLUMNS):
            add_block(out, first, second, row, column, WINDOW, np.float32(1))


@bare_kernel
def _fill_lags(guide: Array, corners: Array, tables: tuple[Array, ...], planes: Array, lags: Array) -> None:
    """The spectrum of the windowed gradients, divided by the Laplacian's, and transformed back.

    Hartley transforms stay real; mirrored terms turn them into Fourier power.
    """
    forward, back_down, back_across, weights = tables
    gx = planes[0]
    gy = planes[1]
    power = planes[2]
    scratch = planes[3]
    for i in range(len(corners)):
        top, left = corners[i, 0], corners[i, 1]
        if i and top == corners[i - 1, 0] and left == corners[i - 1, 1]:
            _spread(power, lags[i])
            continue
        for y in range(WINDOW):
            row = guide[top + y][left:]
            below = guide[top + y + 1][left:]
            for x in range(WINDOW):
                gx[y, x] = row[x + 1] - row[x]
                gy[y, x] = below[x] - row[x]
        for plane in (gx, gy):
            _multiply(scratch, plane, forward, WINDOW)
            _multiply(plane, scratch, forward, WINDOW)
        for v in range(WINDOW // 2 + 1):
            mv = (WINDOW - v) % WINDOW
            for u in range(WINDOW):
                mu = WINDOW - u if u else 0
                a, b = gx[v, u] - gx[mv, mu], gx[mv, u] + gx[v, mu]
                c, d = gy[v, u] - gy[mv, mu], gy[mv, u] + gy[v, mu]
                power[v, u] = power[mv, mu] = (a * a + b * b + c * c + d * d) * weights[v, u]
        _multiply(scratch, power, back_down, WINDOW)
        _multiply(power, scratch, back_across, LAGS)
        _spread(power, lags[i])


@bare_kernel
def _spread(half: Array, lags: Array) -> None:
    """Opposite lags have the same covariance."""
    for y in range(LAGS):
        for x in range(1, 2 * LAGS):
            lags[LAGS + y, x] = lags[LAGS - y, 2 * LAGS - x] = half[y, x]
