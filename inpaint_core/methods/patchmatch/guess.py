"""Following a coarse picture of the filled hole, such as a network's: its shapes, with the photo's own texture."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, copy_where
from inpaint_core.base.box import Box
from inpaint_core.methods.patchmatch.features import Palette

_BLUR = 0.7  # in the guess's pixels


class Guess:
    """`picture` shows the whole crop, whose hole is `hole`, at any size."""

    def __init__(self, picture: Array, hole: Mask) -> None:
        self._picture = np.ascontiguousarray(picture, np.float32)
        self._hole = hole
        self.scale = max(1.0, *np.divide(hole.shape, picture.shape[:2]))
        """How many pixels of the crop one of its own stands for."""

    def draw_into(self, features: Array, palette: Palette) -> None:
        """Texture is taken from the guess outside the hole too, or its softness would match only smooth sources."""
        own = palette.features(self._picture, np.zeros(self._picture.shape[:2], bool))
        enlarged = cv2.resize(own, self._hole.shape[::-1], interpolation=cv2.INTER_LINEAR)
        copy_where(features, enlarged, self._hole)
        features[..., 3] = enlarged[..., 3]

    def impose(self, filled: Array, box: Box, scale: int) -> None:
        """Give `filled`, which is `box` of the crop made `scale` times smaller, all that the guess resolves."""
        across, down = scale * np.divide(self._picture.shape[:2], self._hole.shape)[::-1]
        to_guess = np.array([[across, 0, (box.x + 0.5) * across - 0.5], [0, down, (box.y + 0.5) * down - 0.5]])
        size = box.width, box.height
        flags = cv2.INTER_CUBIC | cv2.WARP_INVERSE_MAP
        wanted = cv2.warpAffine(self._picture, to_guess, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)
        small = tuple(max(1, round(side * min(1, scale / self.scale))) for side in size)
        lacking = cv2.resize(wanted.reshape(filled.shape) - filled, small, interpolation=cv2.INTER_AREA)
        lacking = cv2.GaussianBlur(lacking, (0, 0), _BLUR)
        filled += cv2.resize(lacking, size, interpolation=cv2.INTER_CUBIC).reshape(filled.shape)
