"""Pictures and masks at another size."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask


def resized(picture: Array, shape: tuple[int, ...], enlarging: int = cv2.INTER_LINEAR) -> Array:
    """With the height and width of `shape`, and its own channels and type. Shrinking averages."""
    native = picture.astype(picture.dtype.newbyteorder("="), copy=False)
    shrinks = shape[0] * shape[1] < picture.shape[0] * picture.shape[1]
    result = cv2.resize(native, shape[1::-1], interpolation=cv2.INTER_AREA if shrinks else enlarging)
    return result.reshape(*shape[:2], *picture.shape[2:])


def zoomed_shape(picture: Array, zoom: float) -> tuple[int, int]:
    return max(1, round(picture.shape[0] * zoom)), max(1, round(picture.shape[1] * zoom))


def covered(mask: Mask, shape: tuple[int, ...]) -> Mask:
    """The pixels that a mask touches at another size."""
    return resized(mask.view(np.uint8) * np.uint8(255), shape) > 0
