"""Oliveira et al. (2001), "Fast Digital Image Inpainting", as Desai and Thakkar give it.

Convolve the hole with a 3 x 3 kernel whose centre is zero, over and over.
"""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.diffusion import WEIGHTS, kernel_choice, start_choice, start_from_rims
from inpaint_core.methods.common.parts import find_parts
from inpaint_core.methods.contract import Crop, Solver, Update, Updates
from inpaint_core.methods.parameters import number

_PREVIEW_SPACING = 16  # Late iterations change little, so previews are a sixteenth of the count apart.
_ALMOST = 0.99


@dataclass(frozen=True)
class OliveiraParameters:
    kernel: str = kernel_choice()
    threshold: float = number(
        0.05, "Threshold", "A region stops when none of its pixels moves more than this, out of 255.", 0.0, 16.0
    )
    iterations: int = number(1000, "Most iterations", "A region stops after this many in any case.", 1, 100_000)
    start: str = start_choice()


def _run(crop: Crop, settings: OliveiraParameters) -> Updates:
    parts = find_parts(crop.hole)
    if settings.start == "rim":
        start_from_rims(crop.image, crop.hole, *parts)
    limit = settings.threshold / 255
    changes = np.full(len(parts.starts) - 1, np.finfo(np.float32).max)
    scratch = np.empty((len(parts.points), crop.image.shape[2]), np.float32)
    # Colour moves one pixel an iteration, and a preview shows only where it has arrived.
    arrival = cv2.distanceTransform(crop.hole.view(np.uint8), cv2.DIST_C, 3) if crop.watched else None
    first_change = 0.0
    next_preview = 1
    for iteration in range(1, settings.iterations + 1):
        change = _convolve(crop.image, *parts, changes, *WEIGHTS[settings.kernel], limit, scratch)
        first_change = first_change or change
        note = f"Iteration {iteration}"
        if change <= limit or iteration == settings.iterations:
            yield Update("iteration", 1.0, note=note)
            return
        if arrival is not None and iteration >= next_preview:
            next_preview = iteration + 1 + iteration // _PREVIEW_SPACING
            # The change dies away about geometrically.
            settled = math.log(first_change / change) / math.log(first_change / limit) if limit else 0.0
            fraction = min(max(settled, iteration / settings.iterations), _ALMOST)
            shown = arrival <= iteration if iteration < crop.extent.depth else None
            yield Update("iteration", fraction, note=note, shown=shown, stage=fraction)
        else:
            yield None


@kernel
def _convolve(
    image: Array, points: Array, starts: Array, changes: Array, corner: float, side: float, limit: float, scratch: Array
) -> float:
    """One iteration of every part whose last change was above `limit`. Returns the greatest change.

    Neighbours beyond the border repeat the edge.
    """
    height, width, channels = image.shape
    greatest = 0.0
    for part in range(len(changes)):
        if changes[part] <= limit:
            continue
        change = 0.0
        for i in range(starts[part], starts[part + 1]):
            y, x = points[i, 0], points[i, 1]
            up, down = max(y - 1, 0), min(y + 1, height - 1)
            left, right = max(x - 1, 0), min(x + 1, width - 1)
            for c in range(channels):
                corners = image[up, left, c] + image[up, right, c] + image[down, left, c] + image[down, right, c]
                sides = image[up, x, c] + image[down, x, c] + image[y, left, c] + image[y, right, c]
                scratch[i, c] = corner * corners + side * sides
                change = max(change, abs(scratch[i, c] - image[y, x, c]))
        for i in range(starts[part], starts[part + 1]):
            for c in range(channels):
                image[points[i, 0], points[i, 1], c] = scratch[i, c]
        changes[part] = change
        greatest = max(greatest, change)
    return greatest


OLIVEIRA = Solver(
    name="oliveira",
    title="Oliveira diffusion",
    advice="Diffuses colour in from all sides: for thin damage on smooth ground.",
    idea="Each pixel of the hole becomes the mean of its eight neighbours, again and again, so colour seeps inwards.",
    parameters=OliveiraParameters,
    run=_run,
    reach=lambda extent, settings: 1,
    step_word="",
)
