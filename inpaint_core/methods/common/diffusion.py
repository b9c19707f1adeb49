"""What the methods that diffuse colour inwards share: their weights, their choices and their start."""

from typing import Any

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.parameters import choice

# Oliveira's two kernels, as the weights of a corner and of a side neighbour.
WEIGHTS = {"weighted": (0.073235, 0.176765), "uniform": (0.125, 0.125)}
_SIDES = ((-1, 0), (1, 0), (0, -1), (0, 1))


def start_choice() -> Any:
    return choice("rim", "Start from", "The mean of the hole's rim, which the paper lacks, or black.", ("rim", "black"))


def kernel_choice() -> Any:
    return choice("weighted", "Kernel", "The paper's a/b weights, or its equal weights c.", tuple(WEIGHTS))


@kernel
def start_from_rims(image: Array, hole: Mask, points: Array, starts: Array) -> None:
    """Set each part to the mean of the known pixels beside it."""
    height, width, channels = image.shape
    for part in range(len(starts) - 1):
        for c in range(channels):
            total = count = 0.0
            for i in range(starts[part], starts[part + 1]):
                for dy, dx in _SIDES:
                    y, x = points[i, 0] + dy, points[i, 1] + dx
                    if 0 <= y < height and 0 <= x < width and not hole[y, x]:
                        count += 1
                        total += image[y, x, c]
            for i in range(starts[part], starts[part + 1]):
                image[points[i, 0], points[i, 1], c] = total / count
