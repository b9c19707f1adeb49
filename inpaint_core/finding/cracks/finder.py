"""Finding all the cracks of a print."""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.checks import checked_image
from inpaint_core.base.levels import white_level
from inpaint_core.finding.cracks import network
from inpaint_core.finding.cracks.centre_lines import FAINTEST, cut
from inpaint_core.finding.cracks.confidence import confidence_of
from inpaint_core.finding.cracks.network import Check
from inpaint_core.finding.cracks.outline import outlined
from inpaint_core.finding.cracks.skeleton import spread_labels, touching
from inpaint_core.finding.pieces import Pieces, least_confidence

SIZES = 0.46, 0.7, 1.0
"""Of the working copy. A crack looks like one at each of them, and few sound things do."""


def find_cracks(image: ArrayLike, sensitivity: float = 0.5) -> Mask:
    """Propose a mask of cracks, creases, tears, long scratches and flaked emulsion, light or dark.

    Args:
        image: as for `inpaint`. It should show one whole print, at any resolution.
        sensitivity: from 0, only the plainest cracks, to 1. A higher one marks everything that a lower one does.

    Returns:
        An H x W bool array, True over the whole width of each crack and the shadow beside it.

    Raises:
        InpaintError: if the image or the sensitivity is not as described.
    """
    least_confidence(sensitivity)  # Refuse a bad one before the work.
    pieces = crack_pieces(image)
    return pieces.mask(pieces.taken(sensitivity))


def crack_pieces(image: ArrayLike, check: Check = lambda: None) -> Pieces:
    """All that may be a crack. `check` is called often, perhaps from other threads, and may raise to cancel."""
    pixels = checked_image(image)
    white = white_level(pixels)
    grey = network.grey_copy(pixels, network.working_zoom(pixels), white)
    belief, extent = network.evidence_in(grey, SIZES, check)
    lines = cut(belief)
    check()
    near = dilated(touching(belief > FAINTEST, lines > 0), 1)
    mask = outlined(pixels, grey, white, extent * near, check)
    return Pieces(_numbered(mask, lines), confidence_of(lines, belief, grey))


def _numbered(mask: Mask, lines: Array) -> Array:
    """Each pixel of the photo's mask gets the number of the nearest centre line."""
    labels: Array = np.zeros(mask.shape, np.uint16)
    if lines.any():
        nearest = spread_labels(lines)[0].astype(np.uint16)
        labels = cv2.resize(nearest, mask.shape[::-1], interpolation=cv2.INTER_NEAREST_EXACT)
        labels *= mask
    return labels
