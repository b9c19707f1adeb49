"""Coarse-to-fine search and vote (Wexler et al. 2007; Barnes et al. 2009; Newson et al. 2017)."""

import math
from dataclasses import dataclass

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.methods.common.patches.vector import USUAL_SIZE
from inpaint_core.methods.contract import Crop, Extent, Solver, Updates
from inpaint_core.methods.parameters import number
from inpaint_core.methods.patchmatch.fill import fill
from inpaint_core.methods.patchmatch.guess import Guess

_COARSEST_DEPTH = 1.9  # patches
_SPANS, _REACHES = (12, 100, 500, 20_000), (64, 200, 390, 6000)  # A small hole looks far for its size.


@dataclass(frozen=True)
class PatchMatchParameters:
    patch_size: int = number(
        USUAL_SIZE, "Patch size", "Larger patches keep more structure and adapt less.", 3, 15, odd=True
    )
    effort: int = number(1, "Effort", "Multiplies the rounds of search: slower, and a little better.", 1, 8)


def _level_count(extent: Extent, settings: PatchMatchParameters) -> int:
    """Enough that the hole on the coarsest is about two patches deep."""
    return 1 + max(0, round(math.log2(extent.depth / (_COARSEST_DEPTH * settings.patch_size))))


def _reach(extent: Extent, settings: PatchMatchParameters) -> int:
    """What belongs in a crack lies close beside it."""
    usual = int(np.interp(extent.span, _SPANS, _REACHES))
    return min(usual, int(_REACHES[0] + 1.5 * extent.depth)) if extent.is_slender else usual


def _run(crop: Crop, settings: PatchMatchParameters, guess: Guess | None = None) -> Updates:
    return fill(crop, _level_count(crop.extent, settings), settings.patch_size // 2, settings.effort, guess)


def fill_like(crop: Crop, guess: Array, settings: PatchMatchParameters) -> Updates:
    """Fill with the photo's own texture, keeping the shapes and colours of `guess`.

    That is the whole crop with its hole filled, at any size: h x w x C, float32.
    """
    return _run(crop, settings, Guess(guess, crop.hole))


PATCHMATCH = Solver(
    name="patchmatch",
    title="PatchMatch",
    advice="The best for objects and wide holes: rebuilds them from the photo's own texture.",
    parameters=PatchMatchParameters,
    uses_source=True,
    uses_guides=True,
    uses_seed=True,
    halves=True,
    idea="Each patch takes its best match from elsewhere in the photo: first in a small copy, then in finer ones.",
    run=_run,
    reach=_reach,
    levels=_level_count,
)
