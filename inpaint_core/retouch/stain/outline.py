"""Where a stain lies within its mask and how thickly, from the network that `training/stain.py` trains."""

from functools import cache

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.models.running import BUNDLED, Network

WEIGHTS = "stain.onnx"
STRIDE = 16
FLOOR = 0.04
"""Added before taking a logarithm, so that the grain of the shadows does not swamp the rest."""

OPPONENTS = np.array([[1 / 3, 1 / 3, 1 / 3], [0.5, 0.5, -1], [1, -1, 0]], np.float32)
"""From red, green and blue to lightness, yellowness and redness."""


def outline(colours: Array, mask: Mask) -> tuple[Array, Array]:
    """The H x W amount of stain on an H x W x 3 picture, and each channel's loss of log light under one unit of it."""
    height, width = mask.shape
    planes = np.pad(features(colours, mask), ((0, 0), (0, -height % STRIDE), (0, -width % STRIDE)), "symmetric")
    amount, dye = _network().run({"features": planes[None]})
    turned, turned_dye = _network().run({"features": planes[None, :, ::-1, ::-1].copy()})
    return (amount[0, 0] + turned[0, 0, ::-1, ::-1])[:height, :width] / 2, (dye[0] + turned_dye[0]) / 2


@cache
def _network() -> Network:
    return Network(BUNDLED / WEIGHTS)


def features(colours: Array, mask: Mask) -> Array:
    """8 x H x W: the picture, how it differs from what surrounds the mask, the mask, and the depth into it."""
    logs = cv2.transform(np.log(colours + FLOOR), OPPONENTS)
    unlike = np.tanh((logs - spread(logs, ~mask)) * (0.8, 2, 3)) * (2, 3, 2)
    depth = np.minimum(depth_in(mask) / 12, 2.5)
    planes = np.dstack([unlike, logs * (1, 2, 2) + (0.8, 0, 0), mask, depth - 1])
    return np.ascontiguousarray(planes.transpose(2, 0, 1), np.float32)


def depth_in(mask: Mask) -> Array:
    """How far each pixel is from the unmasked ones. The photo's edge does not count, since a stain may run off it."""
    return cv2.distanceTransform(mask.astype(np.uint8), cv2.DIST_L2, 5).clip(0, max(mask.shape))


def spread(values: Array, known: Array) -> Array:
    """A smooth H x W x 3 picture that follows `values` where the weight `known` is 1, and bridges the rest."""
    weights = known.astype(np.float32)[..., None]
    pyramid = [cv2.pyrDown(np.dstack([values * weights, weights]))]
    while max(pyramid[-1].shape[:2]) > 1:
        pyramid.append(cv2.pyrDown(pyramid[-1]))
    smooth: Array = values.mean(axis=(0, 1), keepdims=True)
    for level in reversed(pyramid):
        coarse = cv2.resize(smooth, level.shape[1::-1])
        smooth = (level[..., :3] + 0.02 * coarse) / (level[..., 3:] + 0.02)
    return cv2.resize(smooth, values.shape[1::-1])
