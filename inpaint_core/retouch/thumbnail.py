"""A small likeness of a photo, whose cost does not grow with the photo's size."""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels, to_float

SIDE = 384
_SAMPLES = 2  # A large photo is read at about this many pixels across each one of the thumbnail's.


class Thumbnail(NamedTuple):
    colours: Array
    """H x W x 3 float32 from 0 to 1."""
    counts: Mask
    """False where the photo is transparent or not finite."""

    @classmethod
    def of(cls, pixels: Array, side: int = SIDE) -> "Thumbnail":
        """From an H x W x C image of any type."""
        step = max(1, max(pixels.shape[:2]) // (_SAMPLES * side))
        values = to_float(pixels[::step, ::step])
        colours = colour_channels(values)
        unsound: Mask = np.zeros(values.shape[:2], bool)
        if values.shape[2] > colours:
            unsound |= values[..., -1] < 0.5
        if not np.isfinite(values).all():
            unsound |= ~np.isfinite(values).all(axis=2)
        values[unsound] = 0
        scale = min(1, side / max(unsound.shape))
        size = [max(1, round(length * scale)) for length in unsound.shape[::-1]]
        small = cv2.resize(values[..., :colours].clip(0, 1), size, interpolation=cv2.INTER_AREA)
        counts = cv2.resize(unsound.astype(np.float32), size, interpolation=cv2.INTER_AREA) == 0
        return cls(small if colours == 3 else np.dstack([small] * 3), counts)
