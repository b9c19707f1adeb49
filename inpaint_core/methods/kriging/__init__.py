"""Kriging: predict missing pixels from the known ones nearby, under the local covariance."""

from collections.abc import Generator
from dataclasses import dataclass
from functools import partial

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, bordered, brightness
from inpaint_core.base.box import Box
from inpaint_core.base.threads import each, spans
from inpaint_core.methods.common.grain import add_grain, grain_amount
from inpaint_core.methods.common.patches.sources import byte_scale
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Solver, Update, Updates
from inpaint_core.methods.kriging.predict import CELL, MARGIN, RING, count_votes, predict_cells
from inpaint_core.methods.parameters import number

_CELLS_AT_ONCE = 128
_CELLS_FOR_A_THREAD = 16


@dataclass(frozen=True)
class KrigingParameters:
    passes: int = number(2, "Passes", "Each pass learns the local structure from the one before.", 1, 6)
    grain: float = grain_amount()


def _run(crop: Crop, settings: KrigingParameters) -> Updates:
    yield from _krige(crop.image, crop.hole, crop.extent.depth, settings.passes, crop.watched)
    if settings.grain:
        add_grain(crop.image, crop.hole, settings.grain, crop.seed)
    yield Update("level", 1.0, level=settings.passes, note=f"Pass {settings.passes}", picture=crop.image)


def _krige(image: Array, hole: Mask, depth: float, passes: int, watched: bool) -> Updates:
    fill_smoothly(image, hole)
    if depth > 3 * RING and min(hole.shape) > 2 * CELL:
        if watched:
            yield Update("level", 0.0, level=1, note="Pass 1", picture=image)
        hole = yield from _settle_middle(image, hole, depth)
    gain = np.float32(byte_scale(image)[0] / 255)
    tally = np.zeros(hole.shape, np.float32)
    for level in range(1, passes + 1):
        note = f"Pass {level}"
        if watched:
            yield Update("level", (level - 1) / passes, level=level, note=note, picture=image)
        guide = bordered(brightness(image) * gain, MARGIN, cv2.BORDER_REFLECT)
        predict = partial(predict_cells, image, hole, guide)
        # Passes lie on different grids, so that their blend has no seams.
        cells = _cells(hole, 0 if level % 2 else CELL // 2)
        for first, end in spans(0, len(cells), _CELLS_AT_ONCE):
            votes = np.concatenate(each(predict, [cells[i:j] for i, j in spans(first, end, _CELLS_FOR_A_THREAD)]))
            for i, j in spans(first, end, 1 if watched else end):
                count_votes(image, tally, cells[i:j], votes[i - first : j - first], 3.0**level)
                y, x = cells[i].tolist()
                fraction = (level - 1 + i / len(cells)) / passes
                yield Update("patch", fraction, Box(x, y, CELL, CELL), level, note) if watched else None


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


def _cells(hole: Mask, shift: int) -> Array:
    """The (y, x) corners of the cells that hold missing pixels, on a grid that starts where the hole does."""
    ys, xs = np.divmod(np.flatnonzero(hole), hole.shape[1])
    top, left = ys[0] - shift, xs.min() - shift
    occupied = np.zeros((len(hole) // CELL + 2, hole.shape[1] // CELL + 2), bool)
    occupied[(ys - top) // CELL, (xs - left) // CELL] = True
    return np.ascontiguousarray(np.argwhere(occupied) * CELL + (top, left))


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
