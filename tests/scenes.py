"""Small pictures and masks, made in code."""

import cv2
import numpy as np
import skimage.data

from inpaint_core.arrays import convert


def photo(height=96, width=128):
    """A piece of a real photo, with edges and texture."""
    return np.ascontiguousarray(skimage.data.astronaut()[30:, 130:][:height, :width])


def noise(shape, dtype=np.uint8, seed=0):
    return convert(np.random.default_rng(seed).random(shape, np.float32), dtype)


def box_mask(shape, x, y, width, height):
    mask = np.zeros(shape[:2], bool)
    mask[y : y + height, x : x + width] = True
    return mask


def mixed_mask(shape):
    """A wide hole, a scratch that runs into it, and a speck."""
    mask = box_mask(shape, 70, 30, 30, 30).view(np.uint8)
    cv2.line(mask, (4, 80), (75, 50), 1, 2)
    mask[8:11, 10:13] = 1
    return mask.view(bool)


def horizon(height=96, width=128):
    """Light above, dark below."""
    image = np.full((height, width, 3), (200, 210, 230), np.uint8)
    image[height // 2 :] = 40, 80, 30
    return image


def psnr(a, b):
    return 10 * np.log10(255**2 / max(np.mean(np.square(a.astype(float) - b)), 1e-9))


def pasted(image, steps):
    image = image.copy()
    for step in steps:
        x, y, width, height = step.box
        image[y : y + height, x : x + width] = step.pixels
    return image
