"""Finding fields of hairlines, in a print whose cracks and spots are mended."""

from collections.abc import Callable

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.resizing import resized
from inpaint_core.finding.cracks.skeleton import touching
from inpaint_core.finding.spots.measures import chance, mean_outside, nearby, structure
from inpaint_core.finding.spots.network import Survey, odds_in, working_copy

SURE, HANGING_ON = 0.0, -1.2  # log-odds
LEAST_DAMAGE = 0.002
"""A print with less than this share of plain cracks and hairlines has no crazing, only wires and hair."""
BUSY = 0.016
BOLDEST = 0.2
GUARDED = 0.25


def hairlines(pixels: Array, survey: Survey, check: Callable[[], object]) -> Mask:
    """H x W. `survey` is of the print as it was before it was mended."""
    if np.mean((survey.near.lines > 1) & (survey.far.lines > -1)) < LEAST_DAMAGE:
        return np.zeros(pixels.shape[:2], bool)
    view = working_copy(pixels)
    odds = odds_in(view)
    check()
    grey = cv2.cvtColor(view, cv2.COLOR_RGB2GRAY) / np.float32(255)
    lines = odds.lines > HANGING_ON
    wide = dilated(lines, 1)
    faint = nearby(np.abs(grey - mean_outside(grey, wide, 3)) * lines, 2) < BOLDEST
    guarded = (nearby(chance(np.maximum(odds.ornaments, survey.near.ornaments)), 2) > GUARDED) | (
        survey.features > GUARDED
    )
    allowed = faint & ~guarded & (structure(grey, wide) < BUSY)
    found = touching(lines & allowed, (odds.lines > SURE) & allowed)
    return resized(cv2.GaussianBlur(found.view(np.uint8) * np.uint8(255), (0, 0), 0.7), pixels.shape) > 50
