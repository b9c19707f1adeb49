"""Where whole source patches lie, and the 8-bit copy of an image that they are matched on."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask

_FAIR_CHOICE = 200  # At least one source pixel in this many must be the centre of a whole patch.
_DIM = 0.25


def clearance_in(source: Mask) -> Array:
    """For each pixel, one more than the radius of the largest square patch around it that lies in `source`."""
    padded = cv2.copyMakeBorder(source.view(np.uint8), 1, 1, 1, 1, cv2.BORDER_CONSTANT, value=0)
    return cv2.convertScaleAbs(cv2.distanceTransform(padded, cv2.DIST_C, 3)[1:-1, 1:-1])


def fitting_radius(clearance: Array, wanted: int) -> int:
    """The largest radius up to `wanted` that leaves a fair choice of whole patches."""
    enough = max(1, int(np.count_nonzero(clearance)) // _FAIR_CHOICE)
    while wanted and np.count_nonzero(clearance > wanted) < enough:
        wanted -= 1
    return wanted


def nearest_sources(clearance: Array, radius: int) -> Array:
    """For each pixel, the flat index of the nearest centre of a whole source patch. There must be one."""
    barred = clearance <= radius
    _, labels = cv2.distanceTransformWithLabels(barred.view(np.uint8), cv2.DIST_L2, 3, labelType=cv2.DIST_LABEL_PIXEL)
    return np.flatnonzero(~barred).astype(np.int32).take(np.asarray(labels, np.int32) - 1)


def byte_scale(values: Array) -> tuple[float, float]:
    """Gain and bias that take `values` to 0..255. Only an image that is very dim or out of range is stretched."""
    low = float(values.min())
    high = float(values.max())
    if low >= 0 and _DIM <= high <= 1:
        return 255.0, 0.0
    gain = 255 / max(high - low, 1e-4)
    return gain, -low * gain
