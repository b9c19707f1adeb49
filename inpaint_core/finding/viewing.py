"""Any image as the smaller picture that a finder looks at."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, white_of
from inpaint_core.base.levels import white_for
from inpaint_core.base.resizing import resized


def shrunk(image: Array, size: tuple[int, int]) -> Array:
    """The grey or the colours of a checked image, as H x W x 1 or 3 of this width and height, with no NaN."""
    layers = np.atleast_3d(image)
    colours = resized(np.ascontiguousarray(layers[..., : colour_channels(layers)]), size[::-1], cv2.INTER_CUBIC)
    return np.nan_to_num(colours, posinf=1, neginf=0).clip(0) if colours.dtype.kind == "f" else colours


def small_view(image: Array, size: tuple[int, int]) -> Array:
    """As `shrunk`, in 8 bits. A deep image that uses little of its range is brightened."""
    colours = shrunk(image, size)
    if colours.dtype == np.uint8:
        return colours
    white = white_of(colours.dtype)
    white *= white_for(min(1, float(colours.max()) / white))
    return np.atleast_3d(cv2.convertScaleAbs(np.minimum(colours, colours.dtype.type(white)), alpha=255 / white))
