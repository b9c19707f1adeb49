"""Srinisha and Krishnammal, "Texture Matching Based Image Inpainting Using Gaussian Filtering".

Criminisi's order, Gaussian-weighted matching, and several candidates fused by an alpha-trimmed mean.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.methods.common.patches.greedy import GreedyParameters, fill_greedily
from inpaint_core.methods.contract import Crop, Solver, Updates
from inpaint_core.methods.parameters import number


@dataclass(frozen=True)
class NonlocalParameters(GreedyParameters):
    candidates: int = number(5, "Candidates", "How many of the best patches are fused: the paper's lambda.", 1, 50)
    alpha: float = number(0.2, "Trim", "The share of candidates dropped at each end before the mean.", 0.0, 0.5)
    sigma: float | None = number(None, "Sigma", "The width of the Gaussian that weights the match.", 0.5, 16.0)


def trimmed_mean(patches: list[Array], alpha: float) -> Array:
    """Pixel by pixel and channel by channel, the mean without the smallest and largest `alpha` of the values."""
    trim = min(int(alpha * len(patches) + 1e-9), (len(patches) - 1) // 2)
    mean: Array = np.sort(patches, axis=0)[trim : len(patches) - trim].mean(axis=0)
    return mean


def _run(crop: Crop, settings: NonlocalParameters) -> Updates:
    sigma = settings.sigma or (2 * settings.radius(crop.extent) + 1) / 4.5
    fuse = partial(trimmed_mean, alpha=settings.alpha)
    return fill_greedily(crop, settings, fuse, count=settings.candidates, sigma=sigma)


NONLOCAL = Solver(
    name="nonlocal",
    title="Non-local texture",
    advice="Blends the best few patches: fewer seams than Exemplar, a little softer.",
    parameters=NonlocalParameters,
    uses_source=True,
    run=_run,
    reach=lambda extent, settings: settings.reach(extent),
)
