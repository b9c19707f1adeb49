"""Giving a fill as much fine detail as lies round it. Calm patches match more easily than busy ones."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, brightness, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.methods.common.smooth import fill_smoothly

_FINE = 1.2  # pixels
_CELL = 4
_BLUR = 2.0  # cells
_FLOOR = 0.002
_SHARE = 0.6  # of the difference, in logarithms
_LIMITS = (-0.2, 0.7)


def match_contrast(filled: Array, box: Box, image: Array, hole: Mask) -> None:
    """Change `filled`, which is `box` of `image` with its `hole` filled."""
    seen = box.grown(2 * _CELL).intersection(Box.of(image))
    size = -(-seen.width // _CELL), -(-seen.height // _CELL)
    inner = box.relative_to(seen).slices
    luma = brightness(image[seen.slices]).copy()
    np.copyto(luma[inner], brightness(filled), where=hole[box.slices])
    detail = luma - cv2.GaussianBlur(luma, (5, 5), _FINE)
    found = np.log(cv2.resize(np.abs(detail), size, interpolation=cv2.INTER_AREA) + _FLOOR)
    unknown = cv2.resize(hole[seen.slices].view(np.uint8), size, interpolation=cv2.INTER_NEAREST).view(bool)
    if unknown.all():
        return
    wanted = found[..., None].copy()
    fill_smoothly(wanted, unknown)
    lacking = cv2.GaussianBlur(wanted[..., 0] - found, (0, 0), _BLUR).clip(*_LIMITS)
    detail *= cv2.resize(np.expm1(_SHARE * lacking), luma.shape[::-1])
    for channel in range(colour_channels(filled)):
        filled[..., channel] += detail[inner]
