"""Noticing a monochrome print: one whose colour follows from its lightness, as grey and sepia do."""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask

LUMA = np.array([0.299, 0.587, 0.114])

_MOST_PIXELS = 12_000
_LEAST_RANGE = 0.1
_SEPIA_HUES = (15, 80)  # degrees from red towards yellow
_PLAIN_SEPIA_HUES = (30, 50)
# How far colours stray from the line, as a share of the print's range. Silver ages unevenly, so sepia may stray more.
_STRAY = 0.02
_SEPIA_STRAY = 0.065


class ToneLine(NamedTuple):
    """The usual chroma (colour minus luma) at each luma of a print."""

    darkest: float
    lightest: float
    cubic: Array
    cast: Array
    """The mean chroma."""
    stray: float
    """How far nine pixels in ten stay from the line."""

    @classmethod
    def of(cls, colours: Array, area: Mask) -> "ToneLine":
        """From those pixels of an H x W x 3 picture that lie in `area`, which must not be empty."""
        samples = cv2.blur(colours, (3, 3))[area]
        samples = samples[:: len(samples) // _MOST_PIXELS + 1]
        luma = samples @ LUMA
        chroma = samples - luma[:, None]
        darkest, lightest = np.percentile(luma, (1, 99))
        terms = _terms(luma, darkest, lightest)
        cubic = np.linalg.lstsq(terms, chroma, rcond=1e-4)[0]
        off = chroma - terms @ cubic
        distances = np.linalg.norm(off - off.mean(axis=1, keepdims=True), axis=1)
        stray = np.percentile(distances, 90) / max(lightest - darkest, _LEAST_RANGE)
        return cls(darkest, lightest, cubic, chroma.mean(axis=0), stray)

    def chroma_at(self, luma: Array) -> Array:
        chroma: Array = _terms(luma, self.darkest, self.lightest) @ self.cubic
        return chroma

    @property
    def hue(self) -> float:
        red, green, blue = self.cast
        return float(np.degrees(np.arctan2(np.sqrt(3) * (green - blue), 2 * red - green - blue)))

    @property
    def is_sepia(self) -> bool:
        return _SEPIA_HUES[0] < self.hue < _SEPIA_HUES[1]

    @property
    def is_monochrome(self) -> bool:
        return bool(self.stray < (_SEPIA_STRAY if self.is_sepia else _STRAY))

    @property
    def is_surely_monochrome(self) -> bool:
        return bool(self.stray < _STRAY)

    @property
    def is_plain_sepia(self) -> bool:
        return _PLAIN_SEPIA_HUES[0] < self.hue < _PLAIN_SEPIA_HUES[1]


def _terms(luma: Array, darkest: float, lightest: float) -> Array:
    level = ((luma - darkest) / max(lightest - darkest, _LEAST_RANGE)).clip(0, 1)
    return np.stack([np.ones_like(level), level, level * level, level * level * level], axis=-1)
