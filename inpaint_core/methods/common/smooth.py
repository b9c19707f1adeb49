"""A quick smooth fill, which several methods start from."""

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel


def fill_smoothly(image: Array, hole: Mask) -> None:
    """Fill `hole` of an H x W x C float32 image in place: average the known pixels down a pyramid, spread them up."""
    if hole.all():
        image[...] = 0
        return
    pyramid = [(image, np.ascontiguousarray(hole))]
    while pyramid[-1][1].any():
        pyramid.append(_push(*pyramid[-1]))
    for (coarse, _), (fine, missing) in zip(pyramid[:0:-1], pyramid[-2::-1], strict=True):
        _pull(coarse, fine, missing)


@kernel
def _push(image: Array, hole: Mask) -> tuple[Array, Mask]:
    height, width, channels = image.shape
    coarse = np.zeros(((height + 1) // 2, (width + 1) // 2, channels), np.float32)
    missing = np.ones(coarse.shape[:2], np.bool_)
    for y in range(coarse.shape[0]):
        y0, y1 = 2 * y, min(2 * y + 1, height - 1)
        for x in range(coarse.shape[1]):
            x0, x1 = 2 * x, min(2 * x + 1, width - 1)
            a, b, c, d = not hole[y0, x0], not hole[y0, x1], not hole[y1, x0], not hole[y1, x1]
            if a or b or c or d:
                missing[y, x] = False
                share = 1 / (a + b + c + d)
                for k in range(channels):
                    upper = (image[y0, x0, k] if a else 0.0) + (image[y0, x1, k] if b else 0.0)
                    lower = (image[y1, x0, k] if c else 0.0) + (image[y1, x1, k] if d else 0.0)
                    coarse[y, x, k] = (upper + lower) * share
    return coarse, missing


@kernel
def _pull(coarse: Array, image: Array, hole: Mask) -> None:
    height, width, channels = image.shape
    for y in range(height):
        y0 = y // 2
        y1 = min(max(y0 + 2 * (y & 1) - 1, 0), coarse.shape[0] - 1)
        for x in range(width):
            if hole[y, x]:
                x0 = x // 2
                x1 = min(max(x0 + 2 * (x & 1) - 1, 0), coarse.shape[1] - 1)
                for k in range(channels):
                    sides = coarse[y0, x1, k] + coarse[y1, x0, k]
                    image[y, x, k] = (9.0 * coarse[y0, x0, k] + 3.0 * sides + coarse[y1, x1, k]) / 16
    # Relaxing takes out the creases that the square cells leave.
    for _ in range(2):
        for y in range(height):
            up, down = max(y - 1, 0), min(y + 1, height - 1)
            for x in range(width):
                if hole[y, x]:
                    left, right = max(x - 1, 0), min(x + 1, width - 1)
                    for k in range(channels):
                        across = image[y, left, k] + image[y, right, k]
                        image[y, x, k] = (across + (image[up, x, k] + image[down, x, k])) / 4
