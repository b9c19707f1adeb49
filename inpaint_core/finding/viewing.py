"""Any image as the 8-bit picture that a finder looks at."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, white_of

_DIM = 0.26  # Scanners often put 10 to 14 bits in the bottom of 16.


def small_view(image: Array, size: tuple[int, int]) -> Array:
    """The grey or the colours of a checked image, as H x W x 1 or 3 uint8 of this width and height."""
    layers = np.atleast_3d(image)
    colours = np.ascontiguousarray(layers[..., : colour_channels(layers)], layers.dtype.newbyteorder("="))
    if colours.dtype.kind == "f":
        colours = np.nan_to_num(colours, posinf=1, neginf=0)
        colours.clip(0, 1, out=colours)
    colours = np.atleast_3d(cv2.resize(colours, size, interpolation=cv2.INTER_AREA))
    if colours.dtype == np.uint8:
        return colours
    white = white_of(colours.dtype)
    brightest = float(colours.max())
    return np.atleast_3d(
        cv2.convertScaleAbs(colours, alpha=255 / (brightest if 0 < brightest < _DIM * white else white))
    )
