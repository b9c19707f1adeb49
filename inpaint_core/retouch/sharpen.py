"""Sharpening: an unsharp mask on the luma that never goes past the lightest or darkest pixel nearby, so has no halo."""

import math
from dataclasses import dataclass
from typing import ClassVar

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, brightness
from inpaint_core.retouch.detail import FINEST, DetailFilter, blurred

_RADII = (1.0, 2.5)  # pixels, at the least amount and the most: a scan that needs much is also more widely blurred.
_MOST_GAIN = 3.0
_NOISE = 0.008  # Detail fainter than this is hardly raised.


@dataclass(frozen=True)
class Sharpen(DetailFilter):
    kind: ClassVar[str] = "sharpen"

    @property
    def reach(self) -> int:
        return math.ceil(2 * self._radius) if self else 0

    @property
    def _radius(self) -> float:
        return _RADII[0] + self.amount * (_RADII[1] - _RADII[0])

    def _shows_at(self, scale: float) -> bool:
        return self._radius * scale >= FINEST

    def _change(self, colours: Array, scale: float) -> Array:
        luma = brightness(colours)
        detail = luma - blurred(luma, self._radius * scale)
        power = detail * detail
        raised = luma + _MOST_GAIN * self.amount * detail * power / (power + _NOISE**2)
        nearby = np.ones((2 * math.ceil(self._radius * scale) + 1,) * 2, np.uint8)
        change = raised.clip(cv2.erode(luma, nearby), cv2.dilate(luma, nearby)) - luma
        return np.atleast_3d(cv2.merge([change] * colours.shape[2]))
