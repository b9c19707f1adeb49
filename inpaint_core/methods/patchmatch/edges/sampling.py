"""Points along lines, and reading a picture at them."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array

LARGEST_SIDE = 32_766  # OpenCV resamples no larger picture, and takes no larger map.
_ROW = 1024


def sample(picture: Array, points: Array, interpolation: int = cv2.INTER_LINEAR) -> Array:
    """The channels at each point of an array of any shape. Beyond the picture they are zero."""
    count = points.size
    channels = picture[0, 0].size
    places = np.zeros((count // _ROW + 1, min(count + 1, _ROW)), np.complex64)
    places.ravel()[:count] = points.ravel()
    values = cv2.remap(picture, places.view(np.float32).reshape(*places.shape, 2), None, interpolation)
    return values.reshape(-1, channels)[:count].reshape(*points.shape, channels)


def evenly(line: Array, spacing: float) -> Array:
    """Points at equal distances along a line."""
    if len(line) < 2:
        return line
    lengths = np.append(0, np.cumsum(np.abs(np.diff(line))))
    return np.asarray(np.interp(np.arange(0, lengths[-1], spacing), lengths, line))


def headings_of(points: Array) -> Array:
    moves = np.gradient(points)
    return np.asarray(np.exp(1j * np.angle(moves)))


def rescaled(points: Array, factor: float) -> Array:
    """The same places in a picture `factor` times the size. Whole numbers are the centres of pixels."""
    return np.asarray((points + (0.5 + 0.5j)) * factor - (0.5 + 0.5j))
