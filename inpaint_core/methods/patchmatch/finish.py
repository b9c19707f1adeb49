"""From matches to pixels, at the image's full precision."""

from collections.abc import Generator

import cv2
import numpy as np

from inpaint_core.arrays import Array, copy_where
from inpaint_core.box import Box
from inpaint_core.methods.patchmatch import kernels
from inpaint_core.methods.patchmatch.features import Palette
from inpaint_core.methods.patchmatch.kernels import Field
from inpaint_core.methods.patchmatch.levels import Level
from inpaint_core.methods.patchmatch.solve import bands
from inpaint_core.smooth import fill_smoothly
from inpaint_core.threads import each_in_turns

_WIDEST_GAP = 0.3


def finished_hole(
    level: Level, field: Field, image: Array, palette: Palette
) -> Generator[None, None, tuple[Box, Array]]:
    """The box around the hole, and its pixels with the hole filled.

    The known pixels on the rim are voted on too. What the vote gets wrong there is spread smoothly over
    the fill, which hides the seam.
    """
    box = Box.around(level.hole).grown(1).intersection(Box.of(level.hole))
    hole, before = level.hole[box.slices], image[box.slices]
    voted = (
        cv2.dilate(hole.view(np.uint8), np.ones((3, 3), np.uint8)).view(bool) if level.ground.radius else hole.copy()
    )
    filled, places = before.copy(), np.flatnonzero(voted)
    yield from each_in_turns(
        lambda part: kernels.render(level.ground, field, image, palette.unmix, part, filled, box.x, box.y),
        [places[first:end] for first, end in bands(len(places))],
    )
    # Where the rim is no source, the user wants nothing of its colour.
    gap, rim = np.zeros_like(filled), np.nonzero(voted & level.source[box.slices])
    gap[rim] = (before[rim] - filled[rim]).clip(-_WIDEST_GAP, _WIDEST_GAP)
    fill_smoothly(gap, hole | ~voted)
    filled += gap
    copy_where(filled, before, ~hole)
    return box, filled
