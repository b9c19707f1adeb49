"""Which value stands for white in a scan that does not use its type's range."""

import numpy as np

from inpaint_core.base.arrays import Array, brightness, to_float

_DIM = 0.26  # Scanners put 10 to 14 bits in the bottom of 16, which is a quarter of the range at most.


def white_for(brightest: float) -> float:
    """Usually 1. But a dim scan, or floats on a scale of their own, have their brightest value for white."""
    return brightest if brightest > 0 and not _DIM <= brightest <= 1 else 1.0


def white_level(image: Array) -> float:
    """`white_for` an image of any type, as a share of that type's white."""
    step = max(1, min(image.shape[:2]) // 200)
    grey = brightness(to_float(np.atleast_3d(image[::step, ::step])))
    return white_for(float(np.percentile(np.nan_to_num(grey, posinf=0, neginf=0), 99.9)))
