"""Kriging: predict missing pixels from the known ones nearby, under the local covariance."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import partial

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, bordered, brightness, has_alpha, visible
from inpaint_core.base.box import Box
from inpaint_core.base.threads import each, spans
from inpaint_core.methods.common.grain import add_grain, grain_amount
from inpaint_core.methods.common.patches.sources import byte_scale
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Solver, Update, Updates
from inpaint_core.methods.kriging.cells import CELL, RING, Cells, count_votes, cover
from inpaint_core.methods.kriging.predict import MARGIN, predict_cells
from inpaint_core.methods.parameters import number

_CELLS_AT_ONCE = 256
_CELLS_FOR_A_THREAD = 64
_LATER_TRUST = 6.0  # How much more each pass counts than the one before.
_SETTLED = 3 / 255  # A pixel that a pass changed by less needs no other.


@dataclass(frozen=True)
class KrigingParameters:
    passes: int = number(2, "Passes", "Each pass learns the local structure from the one before.", 1, 6)
    grain: float = grain_amount()


def _run(crop: Crop, settings: KrigingParameters) -> Updates:
    yield from _krige(crop.image, crop.hole, crop.extent.depth, settings.passes, crop.watched)
    if settings.grain:
        add_grain(crop.image, crop.hole, crop.source & visible(crop.image), settings.grain, crop.seed)
    yield Update("level", 1.0, level=settings.passes, note=f"Pass {settings.passes}", picture=crop.image)


def _krige(image: Array, hole: Mask, depth: float, passes: int, watched: bool) -> Updates:
    fill_smoothly(image, hole)
    if depth > 3 * RING and min(hole.shape) > 2 * CELL:
        if watched:
            yield Update("level", 0.0, level=1, note="Pass 1", picture=image)
        hole = yield from _settle_middle(image, hole, depth)
    ys, xs = np.divmod(np.flatnonzero(hole), hole.shape[1])
    guide = bordered(guide_of(image), MARGIN, cv2.BORDER_REFLECT)
    gain = np.float32(byte_scale(guide)[0] / 255)
    guide *= gain
    tally = np.zeros(hole.shape, np.float32)
    unsettled = np.ones(len(ys), bool)
    for level in range(1, passes + 1):
        if watched:
            yield Update("level", (level - 1) / passes, level=level, note=f"Pass {level}", picture=image)
        if unsettled.any():
            cells = cover(hole.shape, ys[unsettled], xs[unsettled], backward=level % 2 == 0)
            yield from _pass(image, hole, guide, tally, cells, level, passes, watched)
        if level < passes:
            latest = guide_of(image[None, ys, xs])[0] * gain
            unsettled = np.abs(latest - guide[ys + MARGIN, xs + MARGIN]) > _SETTLED
            guide[ys + MARGIN, xs + MARGIN] = latest


def _pass(
    image: Array, hole: Mask, guide: Array, tally: Array, cells: Cells, level: int, passes: int, watched: bool
) -> Updates:
    # Patches that match a smooth start teach little, and they are most of the cost.
    predict = partial(predict_cells, image, hole, guide, level > 1 or passes == 1)
    count = len(cells.corners)
    for first, end in spans(0, count, _CELLS_AT_ONCE):
        parts = [cells.part(*span) for span in spans(first, end, _CELLS_FOR_A_THREAD)]
        values, weights = map(np.concatenate, zip(*each(predict, parts), strict=True))
        weights *= _LATER_TRUST**level
        for i, j in spans(first, end, 1 if watched else end):
            count_votes(image, tally, cells.corners[i:j], values[i - first : j - first], weights[i - first : j - first])
            y, x = cells.corners[i].tolist()
            fraction = (level - 1 + i / count) / passes
            yield Update("patch", fraction, Box(x, y, CELL, CELL), level, f"Pass {level}") if watched else None


def guide_of(image: Array) -> Array:
    """The one plane that structure is learned from: brightness, with the outline of a cut-out."""
    return brightness(image) + (image[..., -1] - 1) if has_alpha(image) else brightness(image)


def _settle_middle(image: Array, hole: Mask, depth: float) -> Generator[Update | None, None, Mask]:
    """Fill a wide hole at half size, where its middle is within reach. Returns the band left to predict."""
    size = hole.shape[::-1]
    small = np.atleast_3d(cv2.resize(image, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    small_hole = cv2.resize(hole.view(np.uint8) * np.uint8(255), small.shape[1::-1], interpolation=cv2.INTER_AREA) > 0
    if not small_hole.all():
        yield from _krige(small, small_hole, depth / 2, 2, watched=False)
        np.copyto(image, np.atleast_3d(cv2.resize(small, size, interpolation=cv2.INTER_CUBIC)), where=hole[..., None])
    middle: Mask = cv2.erode(hole.view(np.uint8), np.ones((2 * RING + 1,) * 2, np.uint8)).view(bool)
    return hole & ~middle


KRIGING = Solver(
    name="kriging",
    title="Kriging",
    advice="The sharpest on scratches, dust and lost blocks: carries edges and patterns across.",
    parameters=KrigingParameters,
    run=_run,
    reach=lambda extent, settings: int(24 + 2 * extent.depth),
    levels=lambda extent, settings: settings.passes,
    step_word="Cell",
    uses_seed=True,
    idea="Each cell is predicted from the pixels around it, and a later pass learns the local pattern from the last.",
)
