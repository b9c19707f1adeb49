"""Coarse-to-fine search and vote (Wexler et al. 2007; Barnes et al. 2009; Newson et al. 2017)."""

import math
from dataclasses import dataclass

import numpy as np

from inpaint_core.methods.common.patches.vector import USUAL_SIZE
from inpaint_core.methods.contract import Crop, Extent, Solver, Updates
from inpaint_core.methods.parameters import number
from inpaint_core.methods.patchmatch import show, solve
from inpaint_core.methods.patchmatch.features import Palette
from inpaint_core.methods.patchmatch.finish import finished_hole
from inpaint_core.methods.patchmatch.levels import build_levels
from inpaint_core.methods.patchmatch.starts import first_guesses


@dataclass(frozen=True)
class PatchMatchParameters:
    patch_size: int = number(
        USUAL_SIZE, "Patch size", "Larger patches keep more structure and adapt less.", 3, 15, odd=True
    )
    effort: int = number(1, "Effort", "Multiplies the rounds of search: slower, and a little better.", 1, 8)


def _level_count(extent: Extent, settings: PatchMatchParameters) -> int:
    """Enough that the hole on the coarsest is under two patches deep."""
    return 1 + max(0, round(math.log2(extent.depth / (1.7 * settings.patch_size))))


def _run(crop: Crop, settings: PatchMatchParameters) -> Updates:
    palette, count = Palette(crop.image), _level_count(crop.extent, settings)
    if crop.watched:
        yield show.first_look(crop)
    levels = yield from build_levels(crop, palette, count, settings.patch_size // 2)
    random = np.random.default_rng(crop.seed)
    fields = yield from first_guesses(levels[0], random)
    for rank, level in enumerate(levels):
        fields = yield from solve.best_fields(levels, rank, fields, settings.effort, random)
        if level is levels[-1] or crop.watched:
            image = show.shrunk(crop.image, level)
            box, filled = yield from finished_hole(level, fields[0], image, palette)
            if crop.watched:
                shown_as = count - len(levels) + rank + 1
                yield from show.landing(crop, level, fields[0], image, box, filled, shown_as, count)
            else:
                crop.image[box.slices] = filled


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
    reach=lambda extent, settings: int(max(64, 40 + 0.6 * extent.span + 0.7 * min(extent.span, 100))),
    levels=_level_count,
)
