"""What patches are matched on: four bytes a pixel, of brightness, two colour differences and texture."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.sources import byte_scale

_TEXTURE_WEIGHT = 1.5
_TEXTURE_WINDOW = (5, 5)
TEXTURE_REACH = 4
_LEAST_ALPHA_RANGE = 0.02
_LUMA = np.array([0.299, 0.587, 0.114])
_YCC = np.array([_LUMA, 0.85 * ((0, 0, 1) - _LUMA), 1.07 * ((1, 0, 0) - _LUMA)])


class Palette:
    """The linear map between a crop's channels and the first three bytes."""

    def __init__(self, image: Array, hole: Mask) -> None:
        low, high, _, _ = cv2.minMaxLoc(image.reshape(len(image), -1))
        self.limits = min(0.0, low), max(1.0, high)
        """No filled value may lie beyond these."""
        self._gain, self._bias = byte_scale(np.array([low, high]))
        self._colours = colour_channels(image)
        self._has_alpha = image.shape[2] in (2, 4) and bool(np.ptp(image[..., -1][~hole]) > _LEAST_ALPHA_RANGE)
        self.unmix: Array = np.zeros((image.shape[2], 3), np.float32)
        self.unmix[: self._colours] = (np.linalg.inv(_YCC) if self._colours == 3 else np.eye(1, 3)) / self._gain

    def features(self, image: Array, hole: Mask) -> Array:
        """Texture keeps coarse levels from taking a smooth area for a busy one. An alpha that varies replaces it."""
        colours = cv2.convertScaleAbs(image[..., : self._colours], alpha=self._gain, beta=self._bias)
        if self._colours == 3:
            colours = cv2.transform(colours, np.c_[_YCC, (0, 128, 128)])
            features = cv2.cvtColor(colours, cv2.COLOR_RGB2RGBA)
        else:
            features = cv2.insertChannel(colours, np.full((*hole.shape, 4), 128, np.uint8), 0)
        if self._has_alpha:
            return cv2.insertChannel(cv2.convertScaleAbs(image[..., -1], alpha=255), features, 3)
        return cv2.insertChannel(_texture(cv2.extractChannel(colours, 0), hole), features, 3)


def _texture(luma: Array, hole: Mask) -> Array:
    """The mean gradient around each pixel, without the false edge of the hole."""
    gradient = cv2.morphologyEx(luma, cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8))
    texture = cv2.convertScaleAbs(cv2.blur(gradient, _TEXTURE_WINDOW), alpha=_TEXTURE_WEIGHT)
    near = Box.around(hole).grown(2 * TEXTURE_REACH).intersection(Box.of(hole)).slices
    if hole[near].any():
        sound = cv2.erode((~hole[near]).view(np.uint8), np.ones((3, 3), np.uint8))
        total, count = (
            cv2.boxFilter(plane, cv2.CV_16U, _TEXTURE_WINDOW, normalize=False)
            for plane in (gradient[near] * sound, sound)
        )
        texture[near] = cv2.divide(total, count, scale=_TEXTURE_WEIGHT, dtype=cv2.CV_8U)
    return texture
