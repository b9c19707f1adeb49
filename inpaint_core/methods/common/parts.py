"""The connected parts of a hole, as lists of pixels."""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask


class Parts(NamedTuple):
    points: Array
    """N x 2, (y, x), one part after another."""
    starts: Array
    """Part i is `points[starts[i] : starts[i + 1]]`."""


def find_parts(hole: Mask) -> Parts:
    pixels = np.flatnonzero(hole)
    labels = cv2.connectedComponents(hole.view(np.uint8))[1].take(pixels)
    points = np.empty((len(pixels), 2), np.int32)
    points[:, 0], points[:, 1] = np.divmod(pixels[labels.argsort(kind="stable")], hole.shape[1])
    return Parts(points, np.bincount(labels).cumsum())
