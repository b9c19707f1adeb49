"""Numbers that describe each piece of damage, from maps of the working copy."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask

SURROUNDINGS = 9.0
"""The reach over which the picture round a piece is judged, in pixels of the working copy."""


def chance(odds: Array) -> Array:
    return np.asarray(0.5 + 0.5 * np.tanh(odds / 2))


def nearby(plane: Array, reach: int = 1) -> Array:
    """The highest value within reach."""
    return cv2.dilate(plane, np.ones((2 * reach + 1,) * 2, np.uint8))


def mean_outside(plane: Array, mask: Mask, reach: float) -> Array:
    """Of the pixels nearby that are not masked."""
    outside = (~mask).astype(np.float32)
    window = (2 * round(reach) + 1,) * 2
    sums, counts = (cv2.blur(cv2.blur(each, window), window) for each in (plane * outside, outside))
    return np.asarray(sums / np.maximum(counts, 1e-4))


def structure(grey: Array, damage: Mask) -> Array:
    """How busy the picture is round each pixel, apart from its damage and its finest grain, in the units of `grey`."""
    healed = np.where(damage, mean_outside(grey, damage, 3), grey)
    relief = np.abs(cv2.GaussianBlur(healed, (0, 0), 1) - cv2.GaussianBlur(healed, (0, 0), 4))
    return mean_outside(relief, damage, SURROUNDINGS)


class Sampler:
    """Reads maps of one shape under pieces whose labels may have another."""

    def __init__(self, labels: Array, count: int, shape: tuple[int, ...]) -> None:
        ys, xs = np.nonzero(labels)
        self._numbers = labels[ys, xs].astype(np.intp)
        self._places = (2 * ys + 1) * shape[0] // (2 * len(labels)), (2 * xs + 1) * shape[1] // (2 * labels.shape[1])
        self._counts = np.bincount(self._numbers, minlength=count).clip(1)
        self.sizes = self._counts * (shape[0] * shape[1] / labels.size)
        """By number, in pixels of the maps."""

    def mean(self, plane: Array) -> Array:
        return np.asarray(np.bincount(self._numbers, plane[self._places], len(self._counts)) / self._counts)

    def peak(self, plane: Array) -> Array:
        peaks = np.full(len(self._counts), plane.min())
        np.maximum.at(peaks, self._numbers, plane[self._places])
        return peaks
