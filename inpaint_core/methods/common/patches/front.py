"""The fill front and its priority queue (Criminisi, Pérez and Toyama, 2004).

The queue is a two-level tournament: a priority for each pixel and the best of each row, so a patch
costs only the rows that it touches.
"""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.compiled import kernel

_OFF_FRONT = -1.0
_LEAST_DATA = 1e-3  # Keeps the order in flat areas by confidence.


class Rule(NamedTuple):
    """Priority = product x C x D + confidence x C + data x D + energy x E."""

    product: float = 1.0
    confidence: float = 0.0
    data: float = 0.0
    energy: float = 0.0
    colours: int = 3
    """The gradient is the mean over this many leading channels."""
    cues: bool = False
    """If so, the last three channels hold the x and y gradient and the energy instead."""


class FillFront:
    """Follows `values` and `unknown`, which the owner changes and then reports with `refresh`."""

    def __init__(self, values: Array, unknown: Mask, radius: int, rule: Rule) -> None:
        self._values, self._unknown, self._radius, self._rule = values, unknown, radius, rule
        self._box = Box.around(unknown).grown(radius + 1).intersection(Box.of(unknown))
        self._confidence = (~unknown[self._box.slices]).astype(np.float32)
        self._priority = np.full(self._confidence.shape, _OFF_FRONT, np.float32)
        self._row_best = np.full(self._box.height, _OFF_FRONT, np.float32)
        self.refresh(self._box)

    def best(self, within: Box | None = None) -> tuple[int, int] | None:
        """The (x, y) on the front with the highest priority, or None if there is no front."""
        if within is None:
            y = int(self._row_best.argmax())
            x = int(self._priority[y].argmax())
        else:
            part = within.intersection(self._box).relative_to(self._box)
            if not part.area:
                return None
            y, x = divmod(int(self._priority[part.slices].argmax()), part.width)
            x, y = x + part.x, y + part.y
        return (x + self._box.x, y + self._box.y) if self._priority[y, x] > _OFF_FRONT else None

    def confidence(self, x: int, y: int) -> float:
        return _mean_around(self._confidence, y - self._box.y, x - self._box.x, self._radius)

    def refresh(self, changed: Box, confidence: float = 0.0) -> None:
        """Give the pixels newly filled in `changed` this confidence, and rate the front around them again."""
        part = changed.grown(self._radius + 2).intersection(self._box).relative_to(self._box)
        arrays = self._values, self._unknown, self._confidence, self._priority, self._row_best
        _rate(*arrays, self._box.x, self._box.y, *part, self._radius, confidence, self._rule)


@kernel
def _mean_around(plane: Array, y: int, x: int, radius: int) -> float:
    total, count = 0.0, 0
    for v in range(max(y - radius, 0), min(y + radius + 1, plane.shape[0])):
        for value in plane[v, max(x - radius, 0) : x + radius + 1]:
            total += value
            count += 1
    return total / count


@kernel
def _normal(unknown: Mask, y: int, x: int) -> tuple[float, float]:
    height, width = unknown.shape
    nx = ny = 0.0
    for dy in range(-2, 3):
        for dx in range(-2, 3):
            if unknown[min(max(y + dy, 0), height - 1), min(max(x + dx, 0), width - 1)]:
                nx += dx
                ny += dy
    length = max(np.sqrt(nx * nx + ny * ny), 1e-9)
    return nx / length, ny / length


@kernel
def _data_term(values: Array, unknown: Mask, y: int, x: int, colours: int, cues: bool) -> float:
    """The strongest isophote that meets the front beside (x, y), from known pixels only."""
    height, width = unknown.shape
    nx, ny = _normal(unknown, y, x)
    strongest = 0.0
    for v in range(max(y - 2, 0), min(y + 3, height)):
        for u in range(max(x - 2, 0), min(x + 3, width)):
            if unknown[v, u]:
                continue
            if cues:
                gx, gy = values[v, u, -3], values[v, u, -2]
            else:
                left, right = u - (u > 0 and not unknown[v, u - 1]), u + (u + 1 < width and not unknown[v, u + 1])
                up, down = v - (v > 0 and not unknown[v - 1, u]), v + (v + 1 < height and not unknown[v + 1, u])
                gx = gy = 0.0
                for c in range(colours):
                    gx += (values[v, right, c] - values[v, left, c]) / (2 * colours)
                    gy += (values[down, u, c] - values[up, u, c]) / (2 * colours)
            strongest = max(strongest, abs(gx * ny - gy * nx))
    return strongest


@kernel
def _energy_term(values: Array, unknown: Mask, y: int, x: int, radius: int) -> float:
    total = 0.0
    for v in range(max(y - radius, 0), min(y + radius + 1, unknown.shape[0])):
        for u in range(max(x - radius, 0), min(x + radius + 1, unknown.shape[1])):
            if not unknown[v, u]:
                total += values[v, u, -1]
    return total / (2 * radius + 1) ** 2


@kernel
def _rate(
    values: Array, unknown: Mask, confidence: Array, priority: Array, row_best: Array, left: int, top: int,
    x0: int, y0: int, across: int, down: int, radius: int, gained: float,
    rule: Rule,
) -> None:  # fmt: skip
    product, alpha, beta, gamma, colours, cues = rule
    height, width = unknown.shape
    for j in range(y0, y0 + down):
        for i in range(x0, x0 + across):
            if confidence[j, i] == 0 and not unknown[j + top, i + left]:
                confidence[j, i] = max(gained, 1e-30)
    for j in range(y0, y0 + down):
        for i in range(x0, x0 + across):
            y, x = j + top, i + left
            priority[j, i] = _OFF_FRONT
            if not unknown[y, x]:
                continue
            inner = unknown[max(y - 1, 0), x] and unknown[min(y + 1, height - 1), x]
            if inner and unknown[y, max(x - 1, 0)] and unknown[y, min(x + 1, width - 1)]:
                continue
            c = _mean_around(confidence, j, i, radius)
            d = _data_term(values, unknown, y, x, colours, cues) + _LEAST_DATA
            e = _energy_term(values, unknown, y, x, radius) if gamma else 0.0
            priority[j, i] = product * c * d + alpha * c + beta * d + gamma * e
        best = np.float32(_OFF_FRONT)
        for value in priority[j]:
            best = max(best, value)
        row_best[j] = best
