"""Names for the kinds of array that pass through the engine, and conversions between them."""

from typing import Any

import cv2
import numpy as np
from numpy.typing import DTypeLike, NDArray

Array = NDArray[Any]
Mask = NDArray[np.bool_]

_WHITE = {"uint8": 255.0, "uint16": 65535.0, "float32": 1.0}
_FAINTEST = 0.02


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


def has_alpha(pixels: Array) -> bool:
    return pixels.shape[2] in (2, 4)


def visible(pixels: Array) -> Mask:
    """Where an H x W x C image is opaque enough for its colour to show."""
    if not has_alpha(pixels):
        return np.ones(pixels.shape[:2], bool)
    return np.asarray(pixels[..., -1] > _FAINTEST * white_of(pixels.dtype))


def brightness(pixels: Array) -> Array:
    """The H x W luma of an H x W x C float32 image."""
    if colour_channels(pixels) == 1:
        return np.ascontiguousarray(pixels[..., 0])
    return cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY if pixels.shape[2] == 3 else cv2.COLOR_RGBA2GRAY)


def convert(pixels: Array, dtype: DTypeLike) -> Array:
    """The same picture in another type; the array itself if it has that type already."""
    if pixels.dtype == dtype:
        return pixels
    values = to_float(pixels)
    return from_float(np.nan_to_num(values, copy=False, posinf=1, neginf=0), dtype)


def stretched(values: Array, bits: int) -> Array:
    """Unsigned values of any number of bits over the full range of uint8, or of uint16 if they have more than 8."""
    dtype = np.uint8 if bits <= 8 else np.uint16
    if bits in (8, 16):
        return values.astype(dtype, copy=False)
    if bits > 16:
        return (values >> (bits - 16)).astype(dtype)
    ramp: Array = np.rint(np.linspace(0, white_of(dtype), 1 << bits)).astype(dtype)
    return ramp.take(values.view(np.uint8) if values.dtype == bool else values, mode="clip")


def bordered(plane: Array, width: int, border: int) -> Array:
    """With a margin on all four sides, filled by one of OpenCV's border rules."""
    return cv2.copyMakeBorder(plane, width, width, width, width, border)


def copy_where(target: Array, source: Array, where: Mask) -> None:
    """Copy the pixels under an H x W mask between images of one type. OpenCV does it ten times as fast as NumPy."""
    if target.size > 4096 and target[0].flags.c_contiguous and target.dtype.isnative:
        cv2.copyTo(source, where.view(np.uint8), target)
    else:
        np.copyto(target, source, where=where[..., None] if target.ndim == 3 else where)
