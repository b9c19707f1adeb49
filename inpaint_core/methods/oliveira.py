"""Oliveira et al. (2001), "Fast Digital Image Inpainting", as Desai and Thakkar give it.

Convolve the hole with a 3 x 3 kernel whose centre is zero, over and over.
"""

from dataclasses import dataclass

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.diffusion import CORNER, SIDE, kernel_choice, start_choice, start_from_rims
from inpaint_core.methods.common.parts import find_parts
from inpaint_core.methods.contract import Crop, Solver, Update, Updates
from inpaint_core.methods.parameters import number


@dataclass(frozen=True)
class OliveiraParameters:
    kernel: str = kernel_choice()
    threshold: float = number(
        0.05, "Threshold", "A region stops when none of its pixels moves more than this, out of 255.", 0.0, 16.0
    )
    iterations: int = number(1000, "Most iterations", "A region stops after this many in any case.", 1, 100_000)
    start: str = start_choice()


def _run(crop: Crop, settings: OliveiraParameters) -> Updates:
    points, starts = find_parts(crop.hole)
    if settings.start == "rim":
        start_from_rims(crop.image, crop.hole, points, starts)
    corner, side = (CORNER, SIDE) if settings.kernel == "weighted" else (0.125, 0.125)
    moving = np.ones(len(starts) - 1, bool)
    scratch = np.empty((len(points), crop.image.shape[2]), np.float32)
    next_preview = 1
    for iteration in range(1, settings.iterations + 1):
        _convolve(crop.image, points, starts, moving, corner, side, settings.threshold / 255, scratch)
        if not moving.any() or iteration == settings.iterations:
            yield Update("iteration", 1.0, note=f"Iteration {iteration}")
            return
        # Late iterations change little, so they are shown ever more rarely.
        if crop.watched and iteration >= next_preview:
            next_preview = iteration + 1 + iteration // 16
            yield Update("iteration", (iteration / settings.iterations) ** 0.5, note=f"Iteration {iteration}")
        else:
            yield None


@kernel
def _convolve(
    image: Array, points: Array, starts: Array, moving: Mask, corner: float, side: float, limit: float, scratch: Array
) -> None:
    """One iteration of every part that still moves. Neighbours beyond the border repeat the edge."""
    height, width, channels = image.shape
    for part in np.flatnonzero(moving):
        change = 0.0
        for i in range(starts[part], starts[part + 1]):
            y, x = points[i, 0], points[i, 1]
            up, down, left, right = max(y - 1, 0), min(y + 1, height - 1), max(x - 1, 0), min(x + 1, width - 1)
            for c in range(channels):
                corners = image[up, left, c] + image[up, right, c] + image[down, left, c] + image[down, right, c]
                sides = image[up, x, c] + image[down, x, c] + image[y, left, c] + image[y, right, c]
                scratch[i, c] = corner * corners + side * sides
                change = max(change, abs(scratch[i, c] - image[y, x, c]))
        for i in range(starts[part], starts[part + 1]):
            for c in range(channels):
                image[points[i, 0], points[i, 1], c] = scratch[i, c]
        moving[part] = change > limit


OLIVEIRA = Solver(
    name="oliveira",
    title="Oliveira diffusion",
    advice="Diffuses colour in from all sides: for thin damage on smooth ground.",
    parameters=OliveiraParameters,
    run=_run,
    reach=lambda extent, settings: 1,
    step_word="",
)
