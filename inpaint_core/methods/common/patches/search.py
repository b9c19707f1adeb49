"""The search for the source patches most like a target's known pixels."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.patches.vector import LANES, weighted_row

NO_MATCH = 2**62


class Probe(NamedTuple):
    """A target patch laid out as vectors."""

    offsets: Array
    """Where each vector lies in the features, in bytes from the patch's centre."""
    values: Array
    weights: Array

    @classmethod
    def blank(cls, radius: int, depth: int) -> "Probe":
        """With room for any patch of this radius."""
        side = 2 * radius + 1
        most = side * -(-side * depth // LANES)
        return cls(np.empty(most, np.int64), np.empty((most, LANES), np.int16), np.empty((most, LANES), np.int16))

    def heaviest_first(self, count: int) -> "Probe":
        """The first `count` vectors, in the order that makes a poor candidate fail soonest."""
        order = (-self.weights[:count].sum(axis=1)).argsort()
        return Probe(self.offsets[order], self.values[order], self.weights[order])


def no_matches(count: int) -> Array:
    """Rows of (cost, x, y), best first, for `scan` to improve on."""
    return np.full((count, 3), NO_MATCH, np.int64)


@kernel
def lay_out(
    features: Array, unknown: Mask, x: int, y: int, radius: int, emphasis: Array,
    offsets: Array, values: Array, weights: Array,
) -> tuple[int, int]:  # fmt: skip
    """Write a patch into a Probe's fields, weighted by the square `emphasis` laid over its centre.

    Returns how many vectors and how many known pixels it has.
    """
    height, width, depth = features.shape
    middle = len(emphasis) // 2
    count = known = 0
    for v in range(max(y - radius, 0), min(y + radius + 1, height)):
        start = -LANES
        for u in range(max(x - radius, 0), min(x + radius + 1, width)):
            if unknown[v, u]:
                continue
            known += 1
            for c in range(depth):
                if u * depth + c >= start + LANES:
                    start = u * depth + c
                    offsets[count] = ((v - y) * width - x) * depth + start
                    for lane in range(LANES):
                        weights[count, lane] = 0
                    count += 1
                values[count - 1, u * depth + c - start] = features[v, u, c]
                weights[count - 1, u * depth + c - start] = emphasis[v - y + middle, u - x + middle]
    return count, known


@kernel
def scan(
    buffer: Array, depth: int, clearance: Array, radius: int, offsets: Array, values: Array, weights: Array,
    left: int, top: int, across: int, down: int, stride: int, x0: int, y0: int, matches: Array,
) -> None:  # fmt: skip
    """Improve `matches` with the patches centred in a window. Of two equally good, the nearer to (x0, y0) wins."""
    width = clearance.shape[1]
    last = len(matches) - 1
    for y in range(top, top + down, stride):
        line = clearance[y]
        for x in range(left, left + across, stride):
            if line[x] <= radius:
                continue
            centre = (y * width + x) * depth
            worst = matches[last, 0]
            cost = 0
            for i in range(len(offsets)):
                cost += weighted_row(buffer, centre + offsets[i], values, weights, i * LANES)
                if cost > worst:
                    break
            if cost > worst:
                continue
            place = last + 1
            distance = (x - x0) ** 2 + (y - y0) ** 2
            for i in range(last, -1, -1):
                if matches[i, 1] == x and matches[i, 2] == y:
                    place = last + 1
                    break
                other = (matches[i, 1] - x0) ** 2 + (matches[i, 2] - y0) ** 2
                if (cost, distance, y, x) < (matches[i, 0], other, matches[i, 2], matches[i, 1]):
                    place = i
            if place <= last:
                for i in range(last, place, -1):
                    for field in range(3):
                        matches[i, field] = matches[i - 1, field]
                matches[place, 0] = cost
                matches[place, 1], matches[place, 2] = x, y


@kernel
def _variance(features: Array, unknown: Mask, x: int, y: int, radius: int, dx: int, dy: int) -> float:
    """Of the pixels that a source at (dx, dy) from the target would bring, about the mean of the target's known ones.

    Borole and Bonde's equations 22 and 23, which divide by the count of known pixels.
    """
    height, width, depth = features.shape
    variance = 0.0
    for c in range(depth):
        known = missing = known_sum = brought_sum = brought_squares = 0
        for v in range(max(y - radius, 0), min(y + radius + 1, height)):
            for u in range(max(x - radius, 0), min(x + radius + 1, width)):
                if unknown[v, u]:
                    value = features[v + dy, u + dx, c]
                    missing += 1
                    brought_sum += value
                    brought_squares += value * value
                else:
                    known += 1
                    known_sum += features[v, u, c]
        known = max(known, 1)
        # In whole numbers until the last division, so that equal variances are exactly equal.
        variance += (
            known * (known * brought_squares - 2 * known_sum * brought_sum) + missing * known_sum**2
        ) / known**3
    return variance


@kernel
def scan_sizes(
    features: Array, buffer: Array, unknown: Mask, clearance: Array, x: int, y: int, sizes: Array, nearest: Array,
    emphasis: Array, offsets: Array, values: Array, weights: Array,
) -> tuple[int, int, int]:  # fmt: skip
    """The x, y and radius of the match with the least error for each known pixel; of equals, the least variance.

    Each row of `sizes` is a radius and the width and height of its window, which is centred on the place that
    `nearest` has for that size and target. The best match so far lets those of the next size fail early.
    """
    height, width, depth = features.shape
    best = (0, 0, 0)
    least_cost = least_known = 0
    least_variance = 0.0
    for size in range(len(sizes)):
        radius = sizes[size, 0]
        count, known = lay_out(features, unknown, x, y, radius, emphasis, offsets, values, weights)
        known = max(known, 1)
        limit = least_cost * known // least_known if least_known else NO_MATCH
        top = nearest[size, y, x] // width - sizes[size, 2] // 2
        left = nearest[size, y, x] % width - sizes[size, 1] // 2
        for v in range(max(top, 0), min(top + sizes[size, 2], height)):
            line = clearance[v]
            for u in range(max(left, 0), min(left + sizes[size, 1], width)):
                if line[u] <= radius:
                    continue
                centre = (v * width + u) * depth
                cost = 0
                for i in range(count):
                    cost += weighted_row(buffer, centre + offsets[i], values, weights, i * LANES)
                    if cost > limit:
                        break
                if cost > limit:
                    continue
                variance = _variance(features, unknown, x, y, radius, u - x, v - y)
                if not least_known or cost * least_known < least_cost * known or variance < least_variance:
                    best = (u, v, radius)
                    if cost == 0 and variance == 0:
                        return best
                    limit = least_cost = cost
                    least_known = known
                    least_variance = variance
    return best
