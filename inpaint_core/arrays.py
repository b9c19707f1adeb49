"""Names for the kinds of array that pass through the engine, and conversions between them."""

from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]
Mask = NDArray[np.bool_]

_WHITE = {"uint8": 255.0, "uint16": 65535.0, "float32": 1.0}


def white_of(dtype: DTypeLike) -> float:
    """The value that stands for white in pixels of this type."""
    return _WHITE[np.dtype(dtype).name]


def to_float(pixels: Array) -> Array:
    """A C-ordered float32 copy in which 1 is white."""
    return np.multiply(pixels, np.float32(1 / white_of(pixels.dtype)), dtype=np.float32, order="C")


def from_float(values: Array, dtype: DTypeLike) -> Array:
    """The inverse of `to_float`: integers are rounded and clipped, floats are left unclipped."""
    if np.dtype(dtype).kind == "f":
        return values.astype(dtype)
    white = white_of(dtype)
    scaled: Array = values * np.float32(white) + np.float32(0.5)
    return scaled.clip(0, white, out=scaled).astype(dtype)


def colour_channels(pixels: Array) -> int:
    """How many leading channels of an H x W x C image hold colour rather than alpha."""
    return 3 if pixels.shape[2] >= 3 else 1
