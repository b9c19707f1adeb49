"""Measuring how a print has faded."""

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.checks import checked_image, checked_mask
from inpaint_core.retouch.hue import ToneLine
from inpaint_core.retouch.thumbnail import Thumbnail
from inpaint_core.retouch.tone.colour import colour_fade
from inpaint_core.retouch.tone.fade import Fade
from inpaint_core.retouch.tone.monochrome import monochrome_fade
from inpaint_core.retouch.tone.picture import picture_area

_BLANK = 0.04  # A range of luma below this is bare paper, such as the back of a print.
_NO_CHANCE = (
    0.03  # A colour print of muted things can fade to a reddish brown, which only the network tells from sepia.
)


def measure_fade(image: ArrayLike, ignore: ArrayLike | None = None) -> Fade:
    """Measure a print's fading. Borders, the scanner's lid, cracks and transparent pixels do not count.

    Args:
        image: as for `inpaint`.
        ignore: an H x W mask of further pixels that should not count, such as known damage.

    Returns:
        What undoes the fading. For a sound photo it changes nothing, or next to nothing.
    """
    pixels = np.atleast_3d(checked_image(image))
    ignored = None if ignore is None else checked_mask(ignore, pixels.shape, "mask to ignore")
    thumbnail = Thumbnail.of(pixels, ignored)
    if not thumbnail.counts.any():
        return Fade()
    area = picture_area(thumbnail)
    line = ToneLine.of(thumbnail.colours, area)
    if line.lightest - line.darkest < _BLANK:
        return Fade(monochrome=line.is_monochrome)
    if not line.is_surely_monochrome:
        fade, chance = colour_fade(thumbnail.colours, area)
        if not line.is_monochrome or (chance < _NO_CHANCE and not line.is_plain_sepia):
            return fade
    return monochrome_fade(thumbnail.colours, area, line)
