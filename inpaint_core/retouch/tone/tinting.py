"""Telling colour that someone meant from the blotches of a monochrome print.

Silver and paper age along one line of colour, from grey through brown to yellow. Pink, green and blue lie off it.
"""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.retouch.hue import LUMA, ToneLine

_HUE_PLANE = np.array([[2, -1, -1], [0, np.sqrt(3), -np.sqrt(3)]]) / np.sqrt(6)
_AGEING_HUES = np.radians(np.arange(22, 66, 4))
_SMOOTHING = (5, 5)  # pixels of the thumbnail
_SMALLEST = 0.1  # per cent of the picture: a pair of painted lips
_TINY = 0.02  # A coat on a distant beach counts too,
_TINY_DOUBT = 0.008  # if it is that much stronger.
_LEAST_RANGE = 0.5
_BLUE = 0.5  # It counts for less, since bare paper and tarnished silver both scan a little blue.


def foreign_colour(colours: Array, area: Mask, line: ToneLine) -> float:
    """The strongest colour in `area` of a thumbnail that ageing does not explain, as a share of the print's range."""
    samples = cv2.blur(colours, _SMOOTHING)[area]
    samples = samples[:: 1 + len(samples) // 30_000]
    luma = samples @ LUMA
    chroma = (samples - luma[:, None]) @ _HUE_PLANE.T
    stray = chroma - line.chroma_at(luma) @ _HUE_PLANE.T
    across = abs(stray @ np.array([-np.sin(_AGEING_HUES), np.cos(_AGEING_HUES)]))
    best = across.mean(axis=0).argmin()
    yellow = np.array([np.cos(_AGEING_HUES[best]), np.sin(_AGEING_HUES[best])])
    # A white crack in a brown print is bluer than the print, but it is not blue.
    blue = -_BLUE * np.maximum(stray @ yellow, chroma @ yellow)
    foreign = np.maximum(across[:, best], blue) / max(line.lightest - line.darkest, _LEAST_RANGE)
    small, tiny = np.percentile(foreign, (100 - _SMALLEST, 100 - _TINY))
    return float(max(small, tiny - _TINY_DOUBT))
