"""Tone works on values that are spaced as the eye sees them, which those of a linear scan are not."""

from functools import lru_cache

import cv2
import numpy as np
from numpy.typing import DTypeLike

from inpaint_core.base.arrays import Array, from_float, white_of


def raised(pixels: Array, exponent: float, dtype: DTypeLike = np.uint16) -> Array:
    """Colours to this power, with 1 as white. Integers come back as `dtype`; floats stay floats and keep their sign."""
    if pixels.dtype.kind == "f":
        powers: Array = np.copysign(abs(pixels) ** np.float32(exponent), pixels)
        return powers
    return cv2.LUT(pixels, _table(pixels.dtype.name, exponent, np.dtype(dtype).name)).reshape(pixels.shape)


@lru_cache(8)
def _table(source: str, exponent: float, target: str) -> Array:
    return from_float(np.linspace(0, 1, int(white_of(source)) + 1) ** exponent, target)
