"""Showing a photo to the network, which `tools/train_cracks.py` trains on drawn damage."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, brightness, to_float
from inpaint_core.base.box import Box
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
NOTHING = -12.0
"""The log-odds of what was not looked at."""
DIMMEST_WHITE = 0.5


class Evidence(NamedTuple):
    """Two H x W maps of log-odds."""

    presence: Array
    """That there is a crack at a pixel or next to it."""
    extent: Array
    """That the pixel itself is spoilt, given that a crack is near."""


def working_zoom(image: Array) -> float:
    return min(MOST_ZOOM, WORKING_SIDE / float(np.sqrt(image.shape[0] * image.shape[1])))


def zoomed_shape(picture: Array, zoom: float) -> tuple[int, int]:
    return max(1, round(picture.shape[0] * zoom)), max(1, round(picture.shape[1] * zoom))


def resized(picture: Array, shape: tuple[int, ...], enlarging: int = cv2.INTER_LINEAR) -> Array:
    return cv2.resize(picture, shape[1::-1], interpolation=cv2.INTER_AREA if shape[0] < len(picture) else enlarging)


def grey_copy(image: Array, zoom: float, white: float) -> Array:
    """The brightness of an image or a crop at another size, from 0 to 1."""
    native = image.astype(image.dtype.newbyteorder("="), copy=False)
    small = np.atleast_3d(resized(native, zoomed_shape(image, zoom), cv2.INTER_CUBIC))
    grey: Array = np.nan_to_num(brightness(to_float(small)) / white, copy=False, posinf=1, neginf=0)
    return grey.clip(0, 1)


def white_level(image: Array) -> float:
    """Usually 1. But scanners put 12 or 14 bits in the bottom of 16, and floats may have any scale."""
    step = max(1, min(image.shape[:2]) // 200)
    grey = brightness(to_float(np.atleast_3d(image[::step, ::step])))
    brightest = float(np.percentile(np.nan_to_num(grey, posinf=0, neginf=0), 99.9))
    return brightest if brightest > 0 and not DIMMEST_WHITE < brightest <= 1 else 1.0


@cache
def _network() -> Network:
    return Network(BUNDLED / "cracks.onnx")


def look(grey: Array) -> Evidence:
    height, width = grey.shape
    padded = cv2.copyMakeBorder(grey, 0, -height % STRIDE, 0, -width % STRIDE, cv2.BORDER_REPLICATE)
    return Evidence(*_network().run({"grey": padded[None, None]})[0][0, :, :height, :width])


def look_along(grey: Array, wanted: Mask, check: Check) -> Evidence:
    """As `look`, but only where it is wanted, which along a crack is a small part of the picture."""
    maps = np.full((2, *grey.shape), NOTHING, np.float32)
    for box in boxes_over(wanted, BAND, 2 * CONTEXT):
        check()
        seen = box.grown(CONTEXT).intersection(Box.of(grey))
        for whole, part in zip(maps, look(grey[seen.slices]), strict=True):
            whole[box.slices] = part[box.relative_to(seen).slices]
    return Evidence(*maps)


def boxes_over(mask: Mask, height: int, gap: int) -> list[Box]:
    """Boxes of at most this height that cover a mask. Those side by side are more than `gap` apart."""
    boxes = []
    for top, bottom in spans(0, len(mask), height):
        columns = np.flatnonzero(mask[top:bottom].any(axis=0))
        for run in np.split(columns, np.flatnonzero(np.diff(columns) > gap) + 1) if columns.size else ():
            boxes.append(Box.around(mask[top:bottom, run[0] : run[-1] + 1]).moved(int(run[0]), top))
    return boxes


def probability(odds: Array) -> Array:
    chance: Array = 0.5 + 0.5 * np.tanh(odds / 2)
    return chance
