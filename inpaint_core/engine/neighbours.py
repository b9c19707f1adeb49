"""The things that a fill has been told of, as they bear on one region."""

import numpy as np

from inpaint_core.base.area import Area, dilated
from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box
from inpaint_core.engine.regions import Region

_FRINGE = 3  # pixels that an outline may leave out
_DEPTH_A_FRINGE = 25  # It is a pixel more for each this many of the hole's depth.
_MOST_COVERED = 0.5  # If more of a hole lies on the things, it is a repair of one of them.


def things_in(box: Box, neighbours: Area, region: Region) -> Mask | None:
    """The neighbours with their soft edges, over `box`. None if they do not bear on this region."""
    things = neighbours.mask(box)
    covered = np.count_nonzero(things[region.box.relative_to(box).slices] & region.hole)
    if not things.any() or covered > _MOST_COVERED * region.extent.area:
        return None
    return dilated(things, _FRINGE + int(region.extent.depth / _DEPTH_A_FRINGE))
