"""Filling in the ground behind things that touch a hole, so that nothing of them is evidence."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box

_LEAST_REACH = 12  # pixels


def with_ground_behind(hole: Mask, things: Mask, depth: float) -> Mask:
    """The hole, and the part of the things that adjoins it, for as far as it is deep."""
    reach = max(_LEAST_REACH, depth)
    near = Box.around(hole).grown(int(reach) + 1).intersection(Box.of(hole)).slices
    within = cv2.distanceTransform((~hole[near]).view(np.uint8), cv2.DIST_L2, 3) <= reach
    count, labels = cv2.connectedComponents((things[near] & within | hole[near]).view(np.uint8))
    widened = np.zeros_like(hole)
    widened[near] = (np.bincount(labels[hole[near]], minlength=count) > 0).take(labels.astype(np.intp))
    return widened
