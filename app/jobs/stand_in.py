"""A rough fill that needs no compiled code, to show while a method is being compiled."""

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, convert
from inpaint_core.base.box import Box
from inpaint_core.base.sparse_copy import SparseCopy

_MOST_PIXELS = 250_000
_MARGIN = 8
_RADIUS = 3


def stand_in(image: Array, hole: Area) -> SparseCopy:
    copy = SparseCopy(image)
    box = hole.box.grown(_MARGIN).intersection(Box.of(image))
    mask = hole.mask(box)
    stride = int((box.area / _MOST_PIXELS) ** 0.5) + 1
    small = convert(copy.original[box.slices][::stride, ::stride], np.uint8)
    unknown = cv2.dilate(mask.view(np.uint8), np.ones((stride, stride), np.uint8))[::stride, ::stride].copy()
    planes = [cv2.inpaint(small[..., c].copy(), unknown, _RADIUS, cv2.INPAINT_TELEA) for c in range(small.shape[2])]
    filled = convert(np.dstack(planes), image.dtype).repeat(stride, 0).repeat(stride, 1)
    copy.write(box, filled[: box.height, : box.width], mask)
    return copy
