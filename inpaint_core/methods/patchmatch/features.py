"""What patches are matched on: four bytes a pixel, of brightness, two colour differences and texture."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.patches.sources import byte_scale

_TEXTURE_WEIGHT = 2.0
_LUMA = np.array([0.299, 0.587, 0.114])
_YCC = np.array([_LUMA, 0.85 * ((0, 0, 1) - _LUMA), 1.07 * ((1, 0, 0) - _LUMA)])


class Palette:
    """The linear map between a crop's channels and the first three bytes."""

    def __init__(self, image: Array) -> None:
        gain, bias = byte_scale(image)
        self._mix = np.zeros((3, image.shape[2] + 1), np.float32)
        self._mix[:, -1] = bias, 128, 128
        if colour_channels(image) == 3:
            self._mix[:, :3] = gain * _YCC
        else:
            self._mix[0, 0] = gain
        self.unmix: Array = np.ascontiguousarray(np.linalg.pinv(self._mix[:, :-1]))

    def features(self, image: Array, hole: Mask) -> Array:
        """Texture keeps coarse levels from taking a smooth area for a busy one. An alpha that varies replaces it."""
        features = _mixed(image, self._mix)
        if image.shape[2] in (2, 4) and np.ptp(image[..., -1][~hole]) > 0.02:
            return cv2.insertChannel(cv2.convertScaleAbs(image[..., -1], alpha=255), features, 3)
        gradient = cv2.morphologyEx(cv2.extractChannel(features, 0), cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8))
        sound = cv2.erode((~hole).view(np.uint8), np.ones((3, 3), np.uint8))
        total, count = (
            cv2.boxFilter(plane, cv2.CV_16U, (5, 5), normalize=False) for plane in (gradient * sound, sound)
        )
        return cv2.insertChannel(cv2.divide(total, count, scale=_TEXTURE_WEIGHT, dtype=cv2.CV_8U), features, 3)


@kernel
def _mixed(image: Array, mix: Array) -> Array:
    height, width, channels = image.shape
    features = np.zeros((height, width, 4), np.uint8)
    green, blue = (1, 2) if channels >= 3 else (0, 0)
    for y in range(height):
        for c in range(3):
            a, zero = mix[c, 0], mix[c, channels] + np.float32(0.5)
            b, d = (mix[c, 1], mix[c, 2]) if green else (np.float32(0), np.float32(0))
            for x in range(width):
                value = a * image[y, x, 0] + b * image[y, x, green] + d * image[y, x, blue] + zero
                features[y, x, c] = np.int32(min(max(value, np.float32(0)), np.float32(255)))
    return features
