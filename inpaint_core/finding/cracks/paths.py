"""The cheapest way across a map of costs."""

import numpy as np

from inpaint_core.base.arrays import Array

ROUNDS = 3
"""Of sweeps in all four directions. Each lets a path double back once more."""
_DIAGONAL = np.float32(np.sqrt(2))


def cost_from(costs: Array, start: tuple[int, int]) -> Array:
    """The least sum of `costs`, which are positive, from the pixel at (x, y) to each other one."""
    total = np.full(costs.shape, np.inf, np.float32)
    total[start[1], start[0]] = 0
    for _ in range(2 * ROUNDS):
        _sweep(total, costs)
        _sweep(total[::-1], costs[::-1])
        total = np.ascontiguousarray(total.T)
        costs = np.ascontiguousarray(costs.T)
    return total


def _sweep(total: Array, costs: Array) -> None:
    for before, row, straight, slanted in zip(total, total[1:], costs[1:], costs[1:] * _DIAGONAL, strict=False):
        np.minimum(row, before + straight, out=row)
        np.minimum(row[1:], before[:-1] + slanted[1:], out=row[1:])
        np.minimum(row[:-1], before[1:] + slanted[:-1], out=row[:-1])


def way_back(total: Array, end: tuple[int, int]) -> tuple[Array, Array]:
    """The rows and columns of the path from (x, y) down to where `total` is 0."""
    padded = np.pad(total, 1, constant_values=np.inf)
    x, y = end
    path = [(y, x)]
    while (step := int(padded[y : y + 3, x : x + 3].argmin())) != 4 and total[y, x] > 0:
        x, y = x + step % 3 - 1, y + step // 3 - 1
        path.append((y, x))
    rows, columns = np.array(path).T
    return rows, columns
