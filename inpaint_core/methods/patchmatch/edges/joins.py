"""Joining two stubs by a line or a gentle curve."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.methods.patchmatch.edges.stubs import NEARNESS, Stubs

MISFIT_FLOOR = 0.25  # pixels
_SHAPE_COSTS = {2: 1.0, 3: 1.35, 4: 2.2}  # by the number of terms: a line, an arc, an arc whose bend changes
_SPACING = 3


class Joins(NamedTuple):
    """Each array has a row for each pair of stubs. Its points are in a frame where the two start at -1 and 1."""

    pairs: Array
    middles: Array
    halves: Array
    """With `middles`, the frame."""
    points: Array
    weights: Array
    shapes: Array
    """(a, b, c, d) in y = a + b x + c (x² + y²) + d x³, which is a circle if d is 0."""
    misfits: Array
    """In pixels."""


def join(stubs: Stubs, pairs: Array) -> Joins:
    """Fit each shape to both stubs at once by least squares, and keep the simplest that fits well."""
    count = 2 * stubs.points.shape[1]
    first, second = stubs.points[pairs, 0].T
    middles = (first + second) / 2
    halves = (second - first) / 2
    points = (stubs.points[pairs].reshape(-1, count) - middles[:, None]) / halves[:, None]
    weights = (stubs.weights * NEARNESS)[pairs].reshape(-1, count)
    x, y = points.real, points.imag
    terms = np.stack([np.ones_like(x), x, x * x + y * y, x * x * x, y], axis=1)
    moments = (terms * weights[:, None]) @ terms.transpose(0, 2, 1)
    shapes = np.zeros((len(_SHAPE_COSTS), len(pairs), 4))
    misfits = np.zeros((len(_SHAPE_COSTS), len(pairs)))
    for shape, misfit, size in zip(shapes, misfits, _SHAPE_COSTS, strict=True):
        wanted = moments[:, :size, 4]
        shape[:, :size] = np.linalg.solve(moments[:, :size, :size] + 1e-9 * np.eye(size), wanted[..., None])[..., 0]
        squares = moments[:, 4, 4] - (shape[:, :size] * wanted).sum(axis=1)
        misfit[:] = np.sqrt(squares.clip(0) / (moments[:, 0, 0] + 1e-9)) * np.abs(halves)
    costs = (misfits.T + MISFIT_FLOOR) * list(_SHAPE_COSTS.values())
    best = costs.argmin(axis=1), np.arange(len(pairs))
    return Joins(pairs, middles, halves, points, weights, shapes[best], misfits[best])


def _height(shape: Array, x: Array) -> Array:
    a, b, c, d = shape
    rest = a + x * (b + x * (c + x * d))
    return np.asarray(2 * rest / (1 + np.sqrt((1 - 4 * c * rest).clip(0))))


def curve_of(joins: Joins, index: int) -> Array:
    """The fitted shape as points in the picture, moved a little at each end so that it lies on that stub."""
    shape = joins.shapes[index]
    half = joins.halves[index]
    ends = zip((-1, 1), joins.points[index].reshape(2, -1), joins.weights[index].reshape(2, -1), strict=True)
    knots = []
    moves = []
    for side, points, weights in ends:
        beyond = side * points.real - 1
        misses = points.imag - _height(shape, points.real)
        shares = (weights + 1e-9) / (weights + 1e-9).sum()
        middle = beyond @ shares
        slope = (shares * (beyond - middle)) @ misses / (shares @ (beyond - middle) ** 2 + 1e-9)
        stub = np.array([0, beyond[weights > 0].max(initial=1e-3)])[::side]
        knots += list(side * (1 + stub))
        moves += list(misses @ shares + slope * (stub - middle))
    x = np.linspace(knots[0], knots[-1], 2 + int((knots[-1] - knots[0]) * abs(half) / _SPACING))
    return np.asarray(joins.middles[index] + half * (x + 1j * (_height(shape, x) + np.interp(x, knots, moves))))
