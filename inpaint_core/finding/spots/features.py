"""What the network that tells spots and hairlines from a picture's own details is shown."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array

_MEDIANS = 5, 15
_CONTRAST = np.arcsinh((np.arange(256, dtype=np.float32) - 128) / 5) / 1.5  # Faint marks count nearly as bold ones do.
_TONE = (np.arange(256, dtype=np.float32) / 255 - 0.45) / 0.225
_HUE_WINDOW = 25, 25


def features(view: Array) -> Array:
    """5 x H x W float32 from 8-bit RGB: the grey, how far it lies from two medians, and the hue against that nearby."""
    grey = cv2.cvtColor(view, cv2.COLOR_RGB2GRAY)
    contrasts = [cv2.LUT(cv2.addWeighted(grey, 1, cv2.medianBlur(grey, side), -1, 128), _CONTRAST) for side in _MEDIANS]
    red, green, blue = cv2.split(view.astype(np.float32))
    hues = [cv2.GaussianBlur(hue, (3, 3), 0) - cv2.blur(hue, _HUE_WINDOW) for hue in (red - green, blue - green)]
    return np.stack([cv2.LUT(grey, _TONE), *contrasts, *(np.arcsinh(hue / 6) for hue in hues)])
