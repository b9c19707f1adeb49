"""Srinisha and Krishnammal, "Texture Matching Based Image Inpainting Using Gaussian Filtering".

Edges first, Gaussian-weighted matching, and several candidates fused by an alpha-trimmed mean.
"""

from dataclasses import dataclass
from functools import partial

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.greedy import GreedyParameters, Variant, fill_greedily
from inpaint_core.methods.common.patches.workspace import Point, Workspace, patch_at
from inpaint_core.methods.contract import Crop, Solver, Updates
from inpaint_core.methods.insight import Insight, Link
from inpaint_core.methods.parameters import choice, number

_SIGMAS_IN_A_PATCH = 4.5  # Gives the paper's best sigma, 2, to a patch of 9.
_MOST_SHOWN = 5
_ORDERS = {"criminisi": Rule(), "paper": Rule(outer=True, decays=False)}


@dataclass(frozen=True)
class NonlocalParameters(GreedyParameters):
    candidates: int = number(5, "Candidates", "How many of the best patches are fused: the paper's lambda.", 1, 50)
    alpha: float = number(0.2, "Trim", "The share of candidates dropped at each end before the mean.", 0.0, 0.5)
    sigma: float | None = number(None, "Sigma", "The width of the Gaussian that weights the match.", 0.5, 16.0)
    order: str = choice("criminisi", "Order", "Exemplar's priority, or the paper's, which strays more.", tuple(_ORDERS))


def _trimmed(count: int, alpha: float) -> int:
    """How many values are dropped at each end."""
    return min(int(round(alpha * count, 6)), (count - 1) // 2)


def _trimmed_mean(patches: list[Array], alpha: float) -> Array:
    """Pixel by pixel and channel by channel, the mean without the smallest and largest `alpha` of the values."""
    trim = _trimmed(len(patches), alpha)
    mean: Array = np.sort(patches, axis=0)[trim : len(patches) - trim].mean(axis=0)
    return mean


def _explain(alpha: float, workspace: Workspace, target: Box, sources: list[Point]) -> Insight:
    patches = [workspace.patch(source, workspace.radius).copy() for source in sources]
    pictures = [(f"Match {rank}", patch) for rank, patch in enumerate(patches[:_MOST_SHOWN], 1)]
    pictures.append(("Fused", _trimmed_mean(patches, alpha)))
    links = [Link(target, patch_at(source, workspace.radius)) for source in sources[1:]]
    line = "Only the best match is copied."
    if len(sources) > 1:
        kept = len(sources) - 2 * _trimmed(len(sources), alpha)
        line = (
            f"The {len(sources)} best matches are fused: each pixel is the mean of the middle {kept} of their values."
        )
    return Insight(line, links=links, pictures=pictures, busy=len(pictures) - 1)


def _run(crop: Crop, settings: NonlocalParameters) -> Updates:
    variant = Variant(
        fuse=partial(_trimmed_mean, alpha=settings.alpha),
        explain=partial(_explain, settings.alpha),
        rule=_ORDERS[settings.order],
        matches=settings.candidates,
        sigma=settings.sigma or (2 * settings.radius(crop.extent) + 1) / _SIGMAS_IN_A_PATCH,
    )
    return fill_greedily(crop, settings, variant)


NONLOCAL = Solver(
    name="nonlocal",
    title="Non-local texture",
    advice="Blends the best few patches: fewer seams than Exemplar, a little softer.",
    parameters=NonlocalParameters,
    uses_source=True,
    run=_run,
    reach=lambda extent, settings: settings.reach(extent),
)
