"""The connected parts of a hole, as lists of pixels, for the methods that diffuse colour inwards."""

from typing import Any, NamedTuple

import numpy as np

from inpaint_core.arrays import Array, Mask
from inpaint_core.compiled import kernel
from inpaint_core.parameters import choice

# Oliveira's two weights for the corner and side neighbours.
CORNER, SIDE = 0.073235, 0.176765


class Parts(NamedTuple):
    points: Array
    """N x 2, (y, x), one part after another."""
    starts: Array
    """Part i is `points[starts[i] : starts[i + 1]]`."""


def start_choice() -> Any:
    return choice("rim", "Start from", "The mean of the hole's rim, or black as in the paper.", ("rim", "black"))


def kernel_choice() -> Any:
    return choice("weighted", "Kernel", "The paper's a/b weights, or its equal weights c.", ("weighted", "uniform"))


def find_parts(hole: Mask) -> Parts:
    return Parts(*_flood(hole.copy(), np.flatnonzero(hole)))


@kernel
def _flood(unseen: Mask, pixels: Array) -> tuple[Array, Array]:
    height, width = unseen.shape
    points, starts = np.empty((len(pixels), 2), np.int32), np.zeros(len(pixels) + 1, np.int64)
    found = visited = count = 0
    for pixel in pixels:
        y, x = divmod(pixel, width)
        if not unseen[y, x]:
            continue
        unseen[y, x] = False
        points[found, 0], points[found, 1] = y, x
        found += 1
        while visited < found:
            y, x = points[visited, 0], points[visited, 1]
            visited += 1
            for v in range(max(y - 1, 0), min(y + 2, height)):
                for u in range(max(x - 1, 0), min(x + 2, width)):
                    if unseen[v, u]:
                        unseen[v, u] = False
                        points[found, 0], points[found, 1] = v, u
                        found += 1
        count += 1
        starts[count] = found
    return points, starts[: count + 1].copy()


@kernel
def start_from_rims(image: Array, hole: Mask, points: Array, starts: Array) -> None:
    """Set each part to the mean of the known pixels beside it."""
    height, width, channels = image.shape
    for part in range(len(starts) - 1):
        total, count = np.zeros(channels), 0
        for i in range(starts[part], starts[part + 1]):
            y, x = points[i, 0], points[i, 1]
            for v, u in ((y - 1, x + 0), (y + 1, x + 0), (y + 0, x - 1), (y + 0, x + 1)):
                if 0 <= v < height and 0 <= u < width and not hole[v, u]:
                    count += 1
                    for c in range(channels):
                        total[c] += image[v, u, c]
        for i in range(starts[part], starts[part + 1]):
            for c in range(channels):
                image[points[i, 0], points[i, 1], c] = total[c] / count
