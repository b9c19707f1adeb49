"""Lifting a stain while keeping the picture under it."""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, colour_channels, from_float, to_float
from inpaint_core.base.box import Box
from inpaint_core.base.checks import checked_image, checked_mask


def lift_stain(image: ArrayLike, mask: ArrayLike) -> Array:
    """Take a stain out from under an H x W mask. Nothing outside the mask changes."""
    pixels = checked_image(image)
    marked = checked_mask(mask, pixels.shape)
    lifted = pixels.copy()
    if not marked.any() or marked.all():
        return lifted
    box = Box.around(marked).grown(12).intersection(Box.of(pixels))
    crop = np.atleast_3d(lifted)[box.slices]
    crop, inside = crop[..., : colour_channels(crop)], marked[box.slices]
    values = to_float(crop)
    depth = cv2.distanceTransform(inside.astype(np.uint8), cv2.DIST_L2, 5)
    gain = (values[~inside].mean(axis=0) + 0.01) / (values[inside].mean(axis=0) + 0.01)
    crop[inside] = from_float(values * gain ** (depth / 12).clip(0, 1)[..., None], crop.dtype)[inside]
    return lifted
