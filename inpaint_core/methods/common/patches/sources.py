"""Where whole source patches lie, and the 8-bit copy of an image that they are matched on."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask


def clearance_in(source: Mask) -> Array:
    """For each pixel, one more than the radius of the largest square patch around it that lies in `source`."""
    padded = cv2.copyMakeBorder(source.view(np.uint8), 1, 1, 1, 1, cv2.BORDER_CONSTANT, value=0)
    return cv2.convertScaleAbs(cv2.distanceTransform(padded, cv2.DIST_C, 3)[1:-1, 1:-1])


def fitting_radius(clearance: Array, wanted: int) -> int:
    """The largest radius up to `wanted` that leaves a fair choice of whole patches."""
    enough = max(1, int(np.count_nonzero(clearance)) // 200)
    while wanted and np.count_nonzero(clearance > wanted) < enough:
        wanted -= 1
    return wanted


def byte_scale(values: Array) -> tuple[float, float]:
    """Gain and bias that take `values` to 0..255. Only an image that is very dim or out of range is stretched."""
    low, high = float(values.min()), float(values.max())
    if low >= 0 and 0.25 <= high <= 1:
        return 255.0, 0.0
    gain = 255 / max(high - low, 1e-4)
    return gain, -low * gain
