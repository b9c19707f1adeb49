"""Coarse-to-fine search and vote (Wexler et al. 2007; Barnes et al. 2009; Newson et al. 2017)."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.box import Box
from inpaint_core.method import Crop, Extent, Solver, Update, Updates
from inpaint_core.methods.patchmatch import kernels, solve
from inpaint_core.methods.patchmatch.levels import Palette, build_levels
from inpaint_core.methods.patchmatch.starts import first_guesses
from inpaint_core.methods.patchmatch.tune import P, T
from inpaint_core.parameters import number
from inpaint_core.smooth import fill_smoothly
from inpaint_core.threads import each, spans


@dataclass(frozen=True)
class PatchMatchParameters:
    patch_size: int = number(7, "Patch size", "Larger patches keep more structure and adapt less.", 3, 15, odd=True)


def _levels(extent: Extent, settings) -> int:
    return 1 + max(0, round(math.log2(extent.depth / P["deep"])))


def _run(crop: Crop, settings: PatchMatchParameters) -> Updates:
    palette = Palette(crop.image)
    levels = build_levels(crop, palette, _levels(crop.extent, settings), P["size"] // 2)
    random = np.random.default_rng(crop.seed)
    fields = first_guesses(levels[0], random)
    for rank, level in enumerate(levels):
        def work(item):
            field, rng = item
            if rank:
                field_ = level.new_field()
                kernels.inherit(levels[rank - 1].ground, field, level.ground, field_)
                field = field_
                list(solve.vote(level, field))
            else:
                for k in range(2):
                    list(solve.search(level, field, k == 1, 16, 6, int(rng.integers(2**62))))
            list(solve.refine(level, field, rank, rng))
            return field
        fields = each(work, list(zip(fields, random.spawn(len(fields)))))
        t = level.ground.targets
        w = level.ground.trust ** P.get("ew", 0)
        order = np.argsort([np.average(f.costs[t] ** P.get("ep", 1), weights=w) for f in fields])
        P.setdefault("wins", []).append((rank, order[0]))
        fields = [fields[i] for i in order[: P["duel"] if rank == 0 else 1]]
    field = fields[0]
    box = Box.around(crop.hole).grown(1).intersection(Box.of(crop.hole))
    hole = crop.hole[box.slices]
    wide = cv2.dilate(hole.view(np.uint8), np.ones((3, 3), np.uint8)).view(bool) if level.ground.radius else hole
    ys, xs = np.nonzero(wide)
    places = (ys + box.y) * level.ground.width + xs + box.x
    channels = crop.image.shape[2]
    out = np.empty((len(places), channels), np.float32)
    each(lambda b: kernels.render(level.ground, field, crop.image.reshape(-1, channels), palette.unmix, places[b[0]:b[1]], out[b[0]:b[1]], T), solve._bands(len(places)))
    view = crop.image[box.slices]
    made = view.copy()
    made[ys, xs] = out
    if P["rim"]:
        gap = np.ascontiguousarray((view - made).clip(-P["rimcap"], P["rimcap"])) * P["rim"]
        fill_smoothly(gap, hole | ~wide)
        made += gap
    np.copyto(view, made, where=hole[..., None])
    yield None


PATCHMATCH = Solver(
    name="patchmatch",
    title="PatchMatch",
    advice="The best for objects and wide holes: rebuilds them from the photo's own texture.",
    parameters=PatchMatchParameters,
    uses_source=True,
    uses_guides=True,
    run=_run,
    reach=lambda extent, settings: int(P["reach"] * max(64, 32 + extent.span)),
    levels=_levels,
)
