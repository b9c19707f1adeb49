"""A quick smooth fill, which several methods start from."""

import cv2
import numpy as np
from numpy import float32

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import bare_kernel

_RELAXATIONS = 2


def fill_smoothly(image: Array, hole: Mask) -> None:
    """Fill `hole` of an H x W x C float32 image in place: average the known pixels down a pyramid, spread them up."""
    if hole.all():
        image[...] = 0
    elif not image.flags.c_contiguous:
        packed = image.copy()
        fill_smoothly(packed, hole)
        image[...] = packed
    elif hole.any():
        height, width, channels = image.shape
        places = np.flatnonzero(hole)
        coarse = np.empty(((height + 1) // 2, (width + 1) // 2, channels), float32)
        coarse[-1], coarse[:, -1] = image[-1, ::2], image[::2, -1]  # An odd last row or column stands alone.
        if min(height, width) > 1:
            size = width // 2, height // 2
            means = cv2.resize(image[: height & ~1, : width & ~1], size, interpolation=cv2.INTER_AREA)
            coarse[: height // 2, : width // 2] = np.atleast_3d(means)
        missing = np.zeros(coarse.shape[:2], bool)
        _push(image, np.ascontiguousarray(hole), places, coarse, missing)
        fill_smoothly(coarse, missing)
        _pull(coarse, image, places)


@bare_kernel
def _push(image: Array, hole: Mask, places: Array, coarse: Array, missing: Mask) -> None:
    """Make each coarse pixel over `places` the mean of the known ones among its four."""
    height, width, channels = image.shape
    for place in places:
        y = place // width
        x = place - y * width
        if missing[y >> 1, x >> 1]:
            continue
        top, left = y & ~1, x & ~1
        bottom, right = min(top + 1, height - 1), min(left + 1, width - 1)
        a, b, c, d = hole[top, left], hole[top, right], hole[bottom, left], hole[bottom, right]
        missing[y >> 1, x >> 1] = a & b & c & d
        share = float32(1) / float32(4 - a - b - c - d)
        for k in range(channels):
            above = (float32(0) if a else image[top, left, k]) + (float32(0) if b else image[top, right, k])
            under = (float32(0) if c else image[bottom, left, k]) + (float32(0) if d else image[bottom, right, k])
            coarse[y >> 1, x >> 1, k] = (above + under) * share


@bare_kernel
def _pull(coarse: Array, image: Array, places: Array) -> None:
    height, width, channels = image.shape
    for place in places:
        y = place // width
        x = place - y * width
        y0, x0 = y >> 1, x >> 1
        y1 = min(max(y0 + 2 * (y & 1) - 1, 0), coarse.shape[0] - 1)
        x1 = min(max(x0 + 2 * (x & 1) - 1, 0), coarse.shape[1] - 1)
        for k in range(channels):
            sides = coarse[y0, x1, k] + coarse[y1, x0, k]
            image[y, x, k] = (9.0 * coarse[y0, x0, k] + 3.0 * sides + coarse[y1, x1, k]) / 16
    # Relaxing takes out the creases that the square cells leave.
    for _ in range(_RELAXATIONS):
        for place in places:
            y = place // width
            x = place - y * width
            up, down = max(y - 1, 0), min(y + 1, height - 1)
            left, right = max(x - 1, 0), min(x + 1, width - 1)
            for k in range(channels):
                across = image[y, left, k] + image[y, right, k]
                image[y, x, k] = (across + (image[up, x, k] + image[down, x, k])) / 4
