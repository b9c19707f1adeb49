"""Telling the back of a print, which a feeder scans too, from a faded photo.

Fading weakens a photo's lines and its shapes alike. A back has bold lines, or none, and next to no shapes.
"""

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.checks import checked_image
from inpaint_core.finding.viewing import small_view

_SIDE = 480
_SMALLEST_SIDE = 48
_PEN = np.ones((9, 9), np.uint8)  # Wider than any stroke.
_PAPER_WINDOW = 121  # pixels
_DARKEST_PAPER = 150  # levels, as are the next five
_BLUEST_PAPER = 14
_BLANK = 1.2
_MOST_MOTTLE = 9
_FAINTEST_INK = 12
_SOLID = 30
_INK_OVER_MOTTLE = 9
_MOST_INK = 0.25  # of the page, as are the next two
_LARGEST_BLOT = 0.015
_WIDEST_SHADING = 0.04


def is_back_of_print(image: ArrayLike) -> bool:
    """Whether this is a page of light paper with nothing on it but writing, a stamp or a maker's mark."""
    layers = np.atleast_3d(checked_image(image))
    height, width = (round(side * min(1, _SIDE / max(layers.shape[:2]))) for side in layers.shape[:2])
    if min(width, height) < _SMALLEST_SIDE:
        return False
    rim = min(width, height) // 20
    view = np.broadcast_to(small_view(layers, (width, height)), (height, width, 3))[rim:-rim, rim:-rim].copy()
    red, green, blue = np.median(view[::4, ::4], axis=(0, 1))
    if min(red, green) < _DARKEST_PAPER or blue - red > _BLUEST_PAPER:
        return False
    grey = cv2.GaussianBlur(cv2.cvtColor(view, cv2.COLOR_RGB2GRAY), (0, 0), 0.7)
    unwritten = cv2.morphologyEx(grey, cv2.MORPH_CLOSE, _PEN)
    shapes = np.abs(cv2.blur(unwritten.astype(np.float32) - cv2.medianBlur(unwritten, _PAPER_WINDOW), (5, 5)))
    return _largest_share(shapes > _SOLID) < _LARGEST_BLOT and _is_only_writing(unwritten - grey, shapes)


def _is_only_writing(ink: Array, shapes: Array) -> bool:
    mottle = np.quantile(shapes, 0.9)
    boldest = np.quantile(ink, 0.999)
    if boldest < _FAINTEST_INK:
        return bool(mottle < _BLANK)
    return bool(
        mottle < min(_MOST_MOTTLE, max(_BLANK, boldest / _INK_OVER_MOTTLE))
        and (ink > boldest / 3).mean() < _MOST_INK
        and _largest_share(shapes > max(boldest / 4, 4 * _BLANK)) < _WIDEST_SHADING
    )


def _largest_share(mask: Mask) -> float:
    areas = cv2.connectedComponentsWithStats(mask.view(np.uint8))[2][1:, cv2.CC_STAT_AREA]
    return float(areas.max(initial=0) / mask.size)
