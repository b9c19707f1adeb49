"""Checks on the arguments of the public functions."""

import numbers
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.errors import InpaintError


def _as_array(value: ArrayLike, name: str) -> Array:
    try:
        array = np.asarray(value)
    except (ValueError, TypeError) as error:
        raise InpaintError(f"The {name} is not an array: {error}") from error
    if array.dtype.kind not in "biuf":
        raise InpaintError(f"The {name} must be an array of numbers, not {type(value).__name__} of {array.dtype}.")
    return array


def checked_image(value: ArrayLike) -> Array:
    image = _as_array(value, "image")
    if image.dtype.name not in ("uint8", "uint16", "float32"):
        raise InpaintError(f"The image's type must be uint8, uint16 or float32, not {image.dtype}.")
    if image.ndim not in (2, 3) or not image.size or (image.ndim == 3 and image.shape[2] > 4):
        raise InpaintError(f"The image's shape must be H x W, or H x W x C with 1 to 4 channels, not {image.shape}.")
    return image


def checked_mask(value: ArrayLike, shape: tuple[int, ...], name: str = "mask") -> Mask:
    mask = _as_array(value, name)
    if mask.ndim != 2:
        raise InpaintError(f"The {name}'s shape must be H x W like the image's, {shape[:2]}, not {mask.shape}.")
    if mask.shape != shape[:2]:
        raise InpaintError(
            f"The {name}'s size, {mask.shape[1]} x {mask.shape[0]}, differs from the image's, {shape[1]} x {shape[0]}."
        )
    # Pillow's bool arrays hold 255 for True, which kernels and OpenCV would take at face value.
    return mask if mask.dtype == bool and mask.view(np.uint8).max() <= 1 else np.not_equal(_bytes_of(mask), 0)


def checked_infrared(value: ArrayLike, shape: tuple[int, ...]) -> Array:
    infrared = _as_array(value, "infrared picture")
    if infrared.shape != shape[:2]:
        raise InpaintError(f"The infrared picture's shape must be the image's, {shape[:2]}, not {infrared.shape}.")
    return infrared if infrared.dtype.name in ("uint8", "uint16") else infrared.astype(np.float32, copy=False)


def _bytes_of(mask: Array) -> Array:
    return mask.view(np.uint8) if mask.dtype == bool else mask


def check_finite(image: Array, mask: Mask) -> None:
    """`image` is H x W x C. Whatever lies under the mask is allowed."""
    if image.dtype.kind != "f":
        return
    finite = np.isfinite(image)
    if not finite.all() and not (finite.all(axis=2) | mask).all():
        raise InpaintError("The image holds NaN or infinite values outside the mask. Mask them too to fill them.")


def checked_seed(seed: object) -> int:
    if not isinstance(seed, numbers.Integral):
        raise InpaintError(f"The seed must be a whole number, not {seed!r}.")
    return int(seed) % 2**63


def checked_guides(guides: Iterable[ArrayLike] | None) -> list[Array]:
    problem = "Each guide must be a line of two or more (x, y) points with finite coordinates."
    try:
        lines = [np.array(line, np.float64) for line in (() if guides is None else guides)]
    except (ValueError, TypeError) as error:
        raise InpaintError(problem) from error
    if not all(line.ndim == 2 and line.shape[1] == 2 and len(line) > 1 and np.isfinite(line).all() for line in lines):
        raise InpaintError(problem)
    return [line.clip(-1e6, 1e6) for line in lines]
