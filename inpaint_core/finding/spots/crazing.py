"""Finding fields of hairlines, in a print whose cracks and spots are mended."""

from collections.abc import Callable

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.resizing import resized
from inpaint_core.finding.cracks.skeleton import touching
from inpaint_core.finding.spots.measures import chance, mean_outside, nearby, structure
from inpaint_core.finding.spots.network import Odds, Survey, odds_in, working_copy

SURE, HANGING_ON = 0.5, -1.2  # log-odds
LEAST_DAMAGE = 0.002
"""A print with less than this share of plain cracks and hairlines has no crazing, only wires and hair."""
BUSY = 0.016
BOLDEST = 0.2
GUARDED = 0.25
WIDEST, CRUMB = 3, 14  # pixels of the working copy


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
    thin = ~dilated(~dilated(~lines, WIDEST), WIDEST + 2)  # A wrinkle of cloth or skin is broader.
    ornaments = np.maximum(chance(odds.ornaments), survey.ornaments)
    guarded = (nearby(ornaments, 2) > GUARDED) | (np.maximum(chance(odds.faces), survey.features) > GUARDED)
    allowed = lines & faint & thin & ~guarded & (structure(grey, wide) < BUSY)
    found = touching(allowed, allowed & (odds.lines > SURE)) | (_crumbs(odds, grey, survey) & ~guarded)
    return resized(cv2.GaussianBlur(found.view(np.uint8) * np.uint8(255), (0, 0), 0.7), pixels.shape) > 50


def _crumbs(odds: Odds, grey: Array, survey: Survey) -> Mask:
    """Bits of a crack or a flake that its mask missed. They show plainly once the rest is gone."""
    damage = np.maximum(odds.spots, odds.lines)
    mended = dilated(np.abs(grey - survey.grey) > BOLDEST, 2)
    crumbs = touching(damage > HANGING_ON, mended & (damage > 2 * SURE))
    return dilated(crumbs & dilated(mended, CRUMB), 1)
