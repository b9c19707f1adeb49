"""Narrowing a crack's mask where there is much to lose.

On a backdrop a mask is generous, since a rim of crack that is left shows more than a rim of backdrop that is filled.
In an eye or a mouth it is the other way round.
"""

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.levels import white_level
from inpaint_core.base.resizing import covered, resized
from inpaint_core.finding.cracks.network import boxes_over, grey_copy
from inpaint_core.finding.pieces import Pieces
from inpaint_core.finding.spots.measures import structure
from inpaint_core.finding.spots.network import Survey

FEATURE = 0.2
"""The chance of a facial feature from which only the bare paper is taken."""
BUSY = 0.03
"""The structure from which only what is pale, or marked by both networks, is taken."""
SEEN, SURE = -1.5, 2.5  # log-odds
PALE = 0.12
"""The least contrast of bare paper."""
BARE = 0.62
"""How far a pixel must be on the way from the picture's tone to the paper's."""
FAINTEST = 0.04
STEEP = 0.1
"""The least slope of a crack's side, as a share of its height for each pixel."""
HAIRLINE, REACH = 2, 7  # pixels of the working copy
TILE = 256


def tightened(pieces: Pieces, pixels: Array, survey: Survey) -> Pieces:
    found = pieces.labels > 0
    small = covered(found, survey.grey.shape)
    features = dilated(survey.features > FEATURE, REACH) & small
    lines = np.maximum(survey.near.lines, survey.near.spots) > SEEN
    lines |= cv2.morphologyEx(survey.grey, cv2.MORPH_TOPHAT, np.ones((2 * REACH + 1,) * 2, np.uint8)) > PALE
    broad = dilated(~dilated(~small, 2 * REACH), 2 * REACH + 2)  # From close by, a flake is as blank as a sky.
    spared = small & (structure(survey.grey, small) > BUSY) & ~dilated(lines, 1) & ~broad
    found &= resized(spared.view(np.uint8) * np.uint8(255), found.shape) < 128
    zoom, white = len(found) / len(small), white_level(pixels)
    careful = covered(features & ~broad, found.shape)
    seen = covered(np.maximum(survey.near.lines, survey.far.lines) > SEEN, found.shape)
    sure = resized((survey.near.lines > SURE).view(np.uint8) * np.uint8(255), found.shape) > 127
    for box in boxes_over(careful, TILE, TILE // 4):
        around = box.grown(round(3 * REACH * zoom)).intersection(Box.of(found))
        grey = grey_copy(pixels[around.slices], 1, white)
        bare = _bare(grey, pieces.labels[around.slices] > 0, seen[around.slices], zoom)
        found[box.slices] &= bare[box.relative_to(around).slices] | ~careful[box.slices] | sure[box.slices]
    labels = pieces.labels * found
    remaining = np.bincount(labels[found], minlength=len(pieces.confidence)) > 0
    return Pieces(labels, np.where(remaining, pieces.confidence, np.float32(-1)))


def _bare(grey: Array, found: Mask, seen: Mask, zoom: float) -> Mask:
    """Of a pale crack, what is nearly as pale as its middle, and the slopes beside that. Of any other, all `seen`."""
    pixel = max(1, round(zoom))
    wide, narrow = (np.ones((2 * round(reach * zoom) + 1,) * 2, np.uint8) for reach in (REACH, HAIRLINE))
    soft = cv2.GaussianBlur(grey, (0, 0), 0.3 * max(1, zoom))
    height = cv2.morphologyEx(soft, cv2.MORPH_TOPHAT, wide)
    below_paper = cv2.dilate(soft * found, wide) - soft
    ridge = cv2.morphologyEx(soft, cv2.MORPH_TOPHAT, narrow) * found
    thin = (ridge > FAINTEST) & (ridge > cv2.dilate(ridge, wide) / 3)
    core = _without_glints(found & (thin | (height > PALE) & (height > BARE * (height + below_paper))), zoom)
    slope = np.hypot(*(cv2.Sobel(soft, -1, *order, scale=zoom / 8) for order in ((1, 0), (0, 1))))
    rim = dilated(core, 3 * pixel) & (slope > STEEP * cv2.dilate(height * core, wide)) & (height > FAINTEST)
    pale = dilated(core, round(REACH * zoom / 2) + pixel)
    bare = dilated(core, pixel) | rim | (seen & ~pale)
    return ~dilated(~dilated(bare, 2 * pixel), 2 * pixel)  # A fill would smear any speck of paper that was left.


def _without_glints(core: Mask, zoom: float) -> Mask:
    """A crack runs on, and a glint beside it does not."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(dilated(core, max(1, round(zoom))).view(np.uint8))
    lengths = stats[:, [cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT]].max(axis=1)
    return np.asarray(core & (lengths > (REACH + 2) * zoom)[labels])
