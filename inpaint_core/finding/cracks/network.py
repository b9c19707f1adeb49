"""Showing a photo to the network, which `training/cracks.py` trains on drawn damage."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask, brightness, to_float
from inpaint_core.base.box import Box
from inpaint_core.base.resizing import covered, resized, zoomed_shape
from inpaint_core.base.threads import spans
from inpaint_core.models.running import BUNDLED, Network

Check = Callable[[], object]
"""A cancel point: it raises to stop the work."""

WORKING_SIDE = 780
"""Cracks are found in a copy with as many pixels as a square of this side, whatever the scanner's resolution."""
MOST_ZOOM = 2.5
STRIDE = 16  # The network takes sides that are multiples of this.
CONTEXT = 32  # It needs this many pixels around those that it judges.
BAND = 192
BROAD = 6  # Damage that reaches this far in from its rim is judged from afar.
FLAKE_CHANCE = 0.3


class Evidence(NamedTuple):
    """Two H x W maps of probability."""

    belief: Array
    """That there is a crack at a pixel or next to it."""
    extent: Array
    """That the pixel itself is spoilt, given that a crack is near."""


def working_zoom(image: Array) -> float:
    return min(MOST_ZOOM, WORKING_SIDE / float(np.sqrt(image.shape[0] * image.shape[1])))


def grey_copy(image: Array, zoom: float, white: float) -> Array:
    """The brightness of an image or a crop at another size, from 0 to 1."""
    small = np.atleast_3d(resized(image, zoomed_shape(image, zoom), cv2.INTER_CUBIC))
    grey: Array = np.nan_to_num(brightness(to_float(small)) / white, copy=False, posinf=1, neginf=0)
    return grey.clip(0, 1)


@cache
def _network() -> Network:
    return Network(BUNDLED / "cracks.onnx")


def look(grey: Array, mirrored: bool = False) -> Array:
    """The network's two maps of log-odds, as 2 x H x W. Shown a mirror image, it makes other mistakes."""
    if mirrored:
        return look(np.ascontiguousarray(grey[:, ::-1]))[..., ::-1]
    height, width = grey.shape
    padded = cv2.copyMakeBorder(grey, 0, -height % STRIDE, 0, -width % STRIDE, cv2.BORDER_REPLICATE)
    return _network().run({"grey": padded[None, None]})[0][0, :, :height, :width]


def evidence_in(grey: Array, sizes: Sequence[float], check: Check, wanted: Mask | None = None) -> Evidence:
    """From looks at several sizes, of which the last is 1. If only a part is `wanted`, the rest may be left at 0."""
    looks = []
    for turn, size in enumerate(sizes[::-1]):
        small = resized(grey, zoomed_shape(grey, size))
        maps = np.zeros((2, *small.shape), np.float32)
        for box in [Box.of(small)] if wanted is None else boxes_over(covered(wanted, small.shape), BAND, 2 * CONTEXT):
            check()
            seen = box.grown(CONTEXT).intersection(Box.of(small))
            maps[:, *box.slices] = 0.5 + 0.5 * np.tanh(
                look(small[seen.slices], mirrored=turn % 2 == 1)[:, *box.relative_to(seen).slices] / 2
            )
        looks.append([resized(plane, grey.shape) for plane in maps])
    beliefs, extents = np.swapaxes(looks, 0, 1)
    # From close by, the inside of a flake is as blank as a sky.
    flakes = broad_parts(extents.max(axis=0) * beliefs.max(axis=0) > FLAKE_CHANCE)
    return Evidence(beliefs.mean(axis=0), np.maximum(extents[0], flakes))


def broad_parts(mask: Mask) -> Mask:
    return dilated(~dilated(~mask, BROAD), BROAD)


def boxes_over(mask: Mask, height: int, gap: int) -> list[Box]:
    """Boxes of at most this height that cover a mask. Those side by side are more than `gap` apart."""
    boxes = []
    for top, bottom in spans(0, len(mask), height):
        columns = np.flatnonzero(mask[top:bottom].any(axis=0))
        for run in np.split(columns, np.flatnonzero(np.diff(columns) > gap) + 1) if columns.size else ():
            boxes.append(Box.around(mask[top:bottom, run[0] : run[-1] + 1]).moved(int(run[0]), top))
    return boxes
