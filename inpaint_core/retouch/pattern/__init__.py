"""Taking off the regular pattern of a textured paper or a printer's screen."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array
from inpaint_core.base.checks import checked_image
from inpaint_core.retouch.pattern.paper import paper_peaks
from inpaint_core.retouch.pattern.settings import Pattern
from inpaint_core.retouch.stored import checked_strength

__all__ = ["Pattern", "find_pattern", "remove_pattern"]

_EMBOSSED, _SCREENED = 0.055, 0.11  # The strongest wave's amplitude. Only ink on bare paper makes it so high.
_DECIMALS = 6


def find_pattern(pixels: Array) -> Pattern | None:
    """What takes the pattern off a whole photo, if it has one. It reads a few tiles, however large the photo is."""
    peaks = paper_peaks(np.atleast_3d(pixels))
    if peaks is None:
        return None
    waves = tuple((down, across) for down, across in peaks.waves.round(_DECIMALS).tolist())
    return Pattern(waves, round(float(np.interp(peaks.amplitudes[0], (_EMBOSSED, _SCREENED), (0, 1))), 2))


def remove_pattern(image: ArrayLike, strength: float = 1.0) -> Array:
    """Take out a printer's dots, or the embossing of a silk, honeycomb or linen paper.

    Only a fine pattern that lies over the whole picture counts. A fence, a brick wall or a striped shirt stays.

    Args:
        image: as for `inpaint`.
        strength: how much of the pattern goes, from 0 to 1.

    Returns:
        A new array of the image's shape and type: a copy, if there is no pattern. Alpha is left as it is.
    """
    pixels = checked_image(image)
    strength = checked_strength(strength, 1)
    return replace(find_pattern(pixels) or Pattern(), strength=strength).apply(pixels)
