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
_LEAST_CONFIDENCE = 1e-30  # Zero is kept for pixels that are not filled yet.
_REACH = 2  # How far from a pixel its normal and its isophote are looked for.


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
    outer: bool = False
    """If so, the front is the known pixels beside the hole, and each goes by the isophote at itself."""
    decays: bool = True
    """If not, a filled pixel counts as much as one of the photo's own."""


class FillFront:
    """Follows `values` and `unknown`, which the owner changes and then reports with `refresh`."""

    def __init__(self, values: Array, unknown: Mask, radius: int, rule: Rule) -> None:
        self._radius = radius
        self._rule = rule
        self._box = Box.around(unknown).grown(radius + 1).intersection(Box.of(unknown))
        trust = (~unknown[self._box.slices]).astype(np.float32)
        self._confidence = np.zeros_like(trust)
        self._priority = np.full_like(trust, _OFF_FRONT)
        self._row_best = np.full(self._box.height, _OFF_FRONT, np.float32)
        self._arrays = (values, unknown, trust, self._confidence, self._priority, self._row_best)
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
        """C, at a place on the front."""
        return float(self._confidence[y - self._box.y, x - self._box.x])

    def priorities(self, within: Box) -> Array:
        """The front inside a box, as rows of x, y and priority."""
        part = within.intersection(self._box)
        priority = self._priority[part.relative_to(self._box).slices]
        ys, xs = np.nonzero(priority > _OFF_FRONT)
        return np.column_stack([xs + part.x, ys + part.y, priority[ys, xs]]).astype(np.float32)

    def refresh(self, changed: Box, confidence: float = 0.0) -> None:
        """Give the pixels newly filled in `changed` this confidence, and rate the front around them again."""
        arguments = (*self._arrays, self._box.x, self._box.y, *changed, self._radius, confidence, *self._rule)
        _rate(*arguments)


@kernel
def _data_term(values: Array, unknown: Mask, y: int, x: int, reach: int, colours: int, cues: bool) -> float:
    """The strongest isophote within `reach` of (x, y), along the front's normal and from known pixels only."""
    height, width = unknown.shape
    nx = ny = 0.0
    for dy in range(-_REACH, _REACH + 1):
        for dx in range(-_REACH, _REACH + 1):
            if unknown[min(max(y + dy, 0), height - 1), min(max(x + dx, 0), width - 1)]:
                nx += dx
                ny += dy
    strongest = 0.0
    for v in range(max(y - reach, 0), min(y + reach + 1, height)):
        for u in range(max(x - reach, 0), min(x + reach + 1, width)):
            if unknown[v, u]:
                continue
            if cues:
                gx, gy = values[v, u, -3], values[v, u, -2]
            else:
                left = u - (u > 0 and not unknown[v, u - 1])
                right = u + (u + 1 < width and not unknown[v, u + 1])
                up = v - (v > 0 and not unknown[v - 1, u])
                down = v + (v + 1 < height and not unknown[v + 1, u])
                gx = gy = 0.0
                for c in range(colours):
                    gx += (values[v, right, c] - values[v, left, c]) / (2 * colours)
                    gy += (values[down, u, c] - values[up, u, c]) / (2 * colours)
            strongest = max(strongest, abs(gx * ny - gy * nx))
    return strongest / max(float(np.sqrt(nx * nx + ny * ny)), 1.0)


@kernel
def _rate(
    values: Array, unknown: Mask, trust: Array, confidence: Array, priority: Array, row_best: Array,
    left: int, top: int, x0: int, y0: int, across: int, down: int, radius: int, gained: float,
    product: float, alpha: float, beta: float, gamma: float, colours: int, cues: bool, outer: bool, decays: bool,
) -> None:  # fmt: skip
    """`trust` and the arrays after it have their corner at (left, top). The box that changed is at (x0, y0)."""
    height, width = unknown.shape
    bottom, right = top + trust.shape[0], left + trust.shape[1]
    margin = radius + _REACH
    rows = range(max(y0 - margin, top), min(y0 + down + margin, bottom))
    columns = range(max(x0 - margin, left), min(x0 + across + margin, right))
    for y in rows:
        for x in columns:
            if trust[y - top, x - left] == 0 and not unknown[y, x]:
                trust[y - top, x - left] = max(gained, _LEAST_CONFIDENCE) if decays else 1.0
    for y in rows:
        j = y - top
        for x in columns:
            priority[j, x - left] = _OFF_FRONT
            if unknown[y, x] == outer:
                continue
            upright = (unknown[max(y - 1, 0), x] == outer) | (unknown[min(y + 1, height - 1), x] == outer)
            sideways = (unknown[y, max(x - 1, 0)] == outer) | (unknown[y, min(x + 1, width - 1)] == outer)
            if not upright | sideways:
                continue
            c = e = count = 0.0
            for v in range(max(y - radius, top), min(y + radius + 1, bottom)):
                for u in range(max(x - radius, left), min(x + radius + 1, right)):
                    count += 1
                    c += trust[v - top, u - left]
                    if cues and not unknown[v, u]:
                        e += values[v, u, -1]
            c /= count
            d = _data_term(values, unknown, y, x, 0 if outer else _REACH, colours, cues) + _LEAST_DATA
            confidence[j, x - left] = c
            priority[j, x - left] = product * c * d + alpha * c + beta * d + gamma * e / count
        best = priority[j, 0]
        for i in range(priority.shape[1]):
            best = max(best, priority[j, i])
        row_best[j] = best
