"""The search for the source patches most like a target's known pixels."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.patches.vector import LANES, weighted_row

NO_MATCH = 2**62


class Probe(NamedTuple):
    """A target patch laid out as vectors, the heaviest first so that a poor candidate fails early."""

    offsets: Array
    """Where each vector lies in the features, in bytes from the patch's centre."""
    values: Array
    weights: Array


def no_matches(count: int) -> Array:
    """Rows of (cost, x, y), best first, for `scan` to improve on."""
    return np.full((count, 3), NO_MATCH, np.int64)


@kernel
def lay_out(
    features: Array, unknown: Mask, x: int, y: int, radius: int, sigma: float
) -> tuple[Array, Array, Array, int]:
    """A Probe's fields and its total weight.

    With `sigma`, pixels are weighted by a Gaussian on the centroid of the known ones.
    """
    height, width, depth = features.shape
    top, bottom, left, right = max(y - radius, 0), min(y + radius + 1, height), max(x - radius, 0), x + radius + 1
    right = min(right, width)
    known = centre_x = centre_y = 0.0
    for v in range(top, bottom):
        for u in range(left, right):
            if not unknown[v, u]:
                known, centre_x, centre_y = known + 1, centre_x + u, centre_y + v
    centre_x, centre_y = centre_x / max(known, 1), centre_y / max(known, 1)
    most = (bottom - top) * -(-(right - left) * depth // LANES)
    offsets, vector_weights = np.zeros(most, np.int64), np.zeros(most, np.int64)
    values, weights = np.zeros((most, LANES), np.int16), np.zeros((most, LANES), np.int16)
    count = 0
    for v in range(top, bottom):
        start = -LANES
        for u in range(left, right):
            if unknown[v, u]:
                continue
            weight = 1
            if sigma:
                weight = max(1, int(127 * np.exp(-((u - centre_x) ** 2 + (v - centre_y) ** 2) / (2 * sigma**2))))
            for c in range(depth):
                if u * depth + c >= start + LANES:
                    start = u * depth + c
                    offsets[count] = ((v - y) * width - x) * depth + start
                    count += 1
                lane = u * depth + c - start
                values[count - 1, lane], weights[count - 1, lane] = features[v, u, c], weight
                vector_weights[count - 1] += weight
    total = vector_weights.sum()
    ordered = np.empty(count, np.int64), np.empty(count * LANES, np.int16), np.empty(count * LANES, np.int16)
    for rank in range(count):
        i = vector_weights.argmax()
        vector_weights[i], ordered[0][rank] = -1, offsets[i]
        for lane in range(LANES):
            ordered[1][rank * LANES + lane], ordered[2][rank * LANES + lane] = values[i, lane], weights[i, lane]
    return ordered[0], ordered[1], ordered[2], total


@kernel
def scan(
    buffer: Array, depth: int, clearance: Array, radius: int, offsets: Array, values: Array, weights: Array,
    left: int, top: int, across: int, down: int, stride: int, x0: int, y0: int, matches: Array,
) -> None:  # fmt: skip
    """Improve `matches` with the patches centred in a window. Of two equally good, the nearer to (x0, y0) wins."""
    width, last = clearance.shape[1], len(matches) - 1
    for y in range(top, top + down, stride):
        line = clearance[y]
        for x in range(left, left + across, stride):
            if line[x] <= radius:
                continue
            centre, cost, worst = (y * width + x) * depth, 0, matches[last, 0]
            for i in range(len(offsets)):
                cost += weighted_row(buffer, centre + offsets[i], values, weights, i * LANES)
                if cost > worst:
                    break
            if cost > worst:
                continue
            place, distance = last + 1, (x - x0) ** 2 + (y - y0) ** 2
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
                matches[place, 0], matches[place, 1], matches[place, 2] = cost, x, y


@kernel
def scan_sizes(
    features: Array, buffer: Array, unknown: Mask, clearance: Array, x: int, y: int, windows: Array
) -> Array:  # fmt: skip
    """For each row of (radius, left, top, side), the best match as (cost, x, y, the weight of the known pixels)."""
    found = np.full((len(windows), 4), NO_MATCH, np.int64)
    for i in range(len(windows)):
        radius, left, top = windows[i, 0], max(windows[i, 1], 0), max(windows[i, 2], 0)
        across = min(windows[i, 1] + windows[i, 3], clearance.shape[1]) - left
        down = min(windows[i, 2] + windows[i, 3], clearance.shape[0]) - top
        offsets, values, weights, found[i, 3] = lay_out(features, unknown, x, y, radius, 0.0)
        depth, match = features.shape[2], found[i].reshape(1, 4)
        scan(buffer, depth, clearance, radius, offsets, values, weights, left, top, across, down, 1, x, y, match)
    return found
