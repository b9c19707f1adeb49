"""Cutting a long thin stain into sections, so that its cost follows its own area and not that of its box."""

from collections.abc import Iterator

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.resizing import covered, zoomed_shape
from inpaint_core.retouch.stain.outline import depth_in

_LEAST_SIDE = 192  # pixels
_SIDE = 8  # times the stain's depth
_OVERLAP = 0.2  # of the side
_MOST_USED = 0.4  # Of the sections. A stain that lies in more of them is lifted whole, with one dye.
_ZOOM = 0.25


def sections(mask: Mask) -> Iterator[tuple[Box, Array, Array]]:
    """Overlapping boxes that cover a mask, each with the weights down and across that fade it in over earlier ones."""
    whole = Box.of(mask)
    side = max(_LEAST_SIDE, round(_SIDE * depth_in(covered(mask, zoomed_shape(mask, _ZOOM))).max() / _ZOOM))
    overlap = round(_OVERLAP * side)
    tops, lefts = (range(0, max(1, length - side // 2), side) for length in mask.shape)
    boxes = [
        Box.between(
            max(0, x - overlap),
            max(0, y - overlap),
            whole.right if x == lefts[-1] else x + side,
            whole.bottom if y == tops[-1] else y + side,
        )
        for y in tops
        for x in lefts
    ]
    used = [box for box in boxes if mask[box.slices].any()]
    if len(used) >= _MOST_USED * len(boxes):
        yield whole, _ramp(whole.height, 1), _ramp(whole.width, 1)
        return
    for box in used:
        own = mask[box.slices]
        tight = Box.around(own).grown(overlap // 2).intersection(Box.of(own))
        down, across = _ramp(box.height, overlap if box.y else 1), _ramp(box.width, overlap if box.x else 1)
        yield tight.moved(box.x, box.y), down[tight.slices[0]], across[tight.slices[1]]


def _ramp(length: int, rise: int) -> Array:
    return np.minimum(np.arange(1, length + 1, dtype=np.float32) / rise, 1)
