"""What the methods that diffuse colour inwards share: their weights, their choices and their start."""

from typing import Any

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.parameters import choice

# Oliveira's two weights for the corner and side neighbours.
CORNER, SIDE = 0.073235, 0.176765


def start_choice() -> Any:
    return choice("rim", "Start from", "The mean of the hole's rim, or black as in the paper.", ("rim", "black"))


def kernel_choice() -> Any:
    return choice("weighted", "Kernel", "The paper's a/b weights, or its equal weights c.", ("weighted", "uniform"))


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
