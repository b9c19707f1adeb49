"""A quick smooth fill, which several methods start from."""

import numpy as np
from numpy import float32, uint64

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
        coarse = np.empty(((height + 1) // 2, (width + 1) // 2, channels), float32)
        missing = np.empty(coarse.shape[:2], bool)
        _push(image.ravel(), np.ascontiguousarray(hole), coarse.ravel(), missing, channels)
        fill_smoothly(coarse, missing)
        _pull(coarse, image, np.flatnonzero(hole))


@bare_kernel
def _push(image: Array, hole: Mask, coarse: Array, missing: Mask, channels: int) -> None:
    """Each coarse pixel is the mean of the known ones among its four. The images are flat."""
    height, width = hole.shape
    for y in range(missing.shape[0]):
        below = min(2 * y + 1, height - 1)
        upper, lower = image[2 * y * width * channels :], image[below * width * channels :]
        upper_hole, lower_hole = hole[2 * y], hole[below]
        out = coarse[y * missing.shape[1] * channels :]
        for x in range(missing.shape[1]):
            left, right = 2 * x, min(2 * x + 1, width - 1)
            a, b = upper_hole[uint64(left)], upper_hole[uint64(right)]
            c, d = lower_hole[uint64(left)], lower_hole[uint64(right)]
            missing[y, x] = a & b & c & d
            share = float32(1) / float32(4 - a - b - c - d)
            for k in range(channels):
                first, second = uint64(left * channels + k), uint64(right * channels + k)
                above = (float32(0) if a else upper[first]) + (float32(0) if b else upper[second])
                under = (float32(0) if c else lower[first]) + (float32(0) if d else lower[second])
                out[uint64(x * channels + k)] = (above + under) * share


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
