"""A fold's ghost: the light and shade of bent paper, which stay when the crack between them is filled."""

from collections.abc import Callable
from functools import cache

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.resizing import covered, resized, zoomed_shape
from inpaint_core.finding.spots.measures import structure
from inpaint_core.models.running import BUNDLED, Network

SIZES = 1.0, 0.55, 0.35, 0.7
"""Of the working copy. Each look evens out what the one before left."""
GAIN = 1.2
"""Trained on squared error, the network answers less than there is wherever it is unsure."""
BOLDEST = 0.2
BUSY = 0.011
REACH = 28  # pixels of the working copy
STRIDE = 16  # The network takes sides that are multiples of this.


def features(grey: Array, mended: Mask) -> Array:
    """4 x H x W float32 from grey of 0 to 1: the tone, its fine and its broad relief, and what was mended."""
    reliefs = [np.arcsinh((grey - cv2.GaussianBlur(grey, (0, 0), reach)) * 30) for reach in (2.5, 8)]
    return np.stack([(grey - 0.5) * 4, *reliefs, mended * np.float32(2)])


@cache
def _network() -> Network:
    return Network(BUNDLED / "ghost.onnx")


def ghost_of(grey: Array, mended: Mask, check: Callable[[], object]) -> Array:
    """What to add to a working copy's grey, from 0 to 1, beside and on the cracks that were mended."""
    field = np.zeros_like(grey)
    distance = cv2.distanceTransform((~mended).view(np.uint8), cv2.DIST_L2, 3)
    nearness = np.clip(2 - 2 * distance / REACH, 0, 1)
    # Beside a bold line of the picture, the network cannot tell that line from a shadow.
    most = BOLDEST / (1 + (structure(grey, mended) / BUSY) ** 2)
    for size in SIZES:
        check()
        shape = zoomed_shape(grey, size)
        found = _predicted(resized(grey + field, shape), covered(mended, shape))
        field += GAIN * nearness * resized(found, grey.shape, cv2.INTER_CUBIC)
        field.clip(-most, most, out=field)
    return field


def _predicted(grey: Array, mended: Mask) -> Array:
    height, width = grey.shape
    planes = np.pad(features(grey, mended), ((0, 0), (0, -height % STRIDE), (0, -width % STRIDE)), "edge")
    return np.ascontiguousarray(_network().run({"features": planes[None]})[0][0, 0, :height, :width])
