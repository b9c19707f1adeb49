"""Taking a pattern of known frequencies off a picture, a band of rows at a time."""

import math
from itertools import pairwise

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, from_float, to_float
from inpaint_core.base.threads import each, spans
from inpaint_core.retouch.pattern.gabor import Gabor
from inpaint_core.retouch.pattern.wave import fitted_wave

_CELL = 1.5  # periods
_LEAST_CELL = 8  # pixels
_MOST_CELLS = 24_000
_BAND = 8  # cells
_SCREEN_BLUR = 0.23  # periods


def without_pattern(pixels: Array, waves: Array, softening: float) -> Array:
    """A copy of an H x W x C image without these K x 2 waves, of which the first is the strongest.

    `softening`, from 0 to 1, also takes out what is too fine for a screen of dots to hold.
    """
    remover = _Remover(pixels, waves, softening)
    bands = spans(0, remover.rows, _BAND)
    measured, terms = (_joined(parts) for parts in zip(*each(remover.measure, bands), strict=True))
    terms = np.ascontiguousarray(np.moveaxis(terms, -1, 1))
    fitted = each(lambda k: fitted_wave(np.ascontiguousarray(measured[..., k]), terms), range(len(waves)))
    fields, heights = (np.stack(parts, axis=-1) for parts in zip(*fitted, strict=True))
    result = pixels.copy()
    each(lambda band: remover.subtract(band, fields, heights, result), bands)
    return result


class _Remover:
    def __init__(self, pixels: Array, waves: Array, softening: float) -> None:
        period = 1 / math.hypot(*waves[0])
        height, width = pixels.shape[:2]
        self._pixels = pixels[..., : colour_channels(pixels)]
        self._cell = max(_LEAST_CELL, round(_CELL * period), round(math.sqrt(height * width / _MOST_CELLS)))
        self.rows = -(-height // self._cell)
        self._waves = Gabor(waves, self._cell)
        self._means = Gabor(np.zeros((1, 2)), self._cell)
        self._box = (2 * int(period / 2) + 1,) * 2
        self._passed = 1 - np.prod(np.sinc(waves * self._box[0]) / np.sinc(waves), axis=1, dtype=np.float32) ** 2
        self._blur = _SCREEN_BLUR * period
        self._softening = softening

    def measure(self, band: tuple[int, int]) -> tuple[Array, Array]:
        """The waves, and the terms of a parabola over the tone, at the corners of a band's cells."""
        scan, tone = self._read(*band)
        measured = self._waves.analysed(scan - tone, band[0]) / self._passed.clip(0.1)
        level = 2 * tone - 1
        one = self._means.analysed(np.ones_like(level[:1]), 0).repeat(len(level), axis=0)
        terms = [one, self._means.analysed(level, 0), self._means.analysed(level * level, 0)]
        return measured, np.concatenate(terms, axis=-1).real

    def subtract(self, band: tuple[int, int], fields: Array, heights: Array, result: Array) -> None:
        margin = int(self._softening > 0)
        first, end = max(0, band[0] - margin), min(self.rows, band[1] + margin)
        scan, tone = self._read(first, end)
        clean = np.empty_like(scan)
        for channel, polynomial in enumerate(heights):
            terms = self._waves.synthesised(2 * polynomial[:, None, None] * fields[first : end + 1], first)
            clean[channel] = self._cleaned(scan[channel], tone[channel], terms[:, : scan.shape[1], : scan.shape[2]])
        rows = slice(band[0] * self._cell, band[1] * self._cell)
        kept = slice(rows.start - first * self._cell, rows.stop - first * self._cell)
        if result.dtype.kind == "f":  # What lay beyond black or white still does.
            result[rows, :, : len(scan)] += (clean[:, kept].clip(0, 1) - scan[:, kept]).transpose(1, 2, 0)
        else:
            result[rows, :, : len(scan)] = np.dstack(list(from_float(clean[:, kept], result.dtype)))

    def _cleaned(self, scan: Array, tone: Array, terms: Array) -> Array:
        def without_waves(under: Array) -> Array:
            level = 2 * under - 1
            clean: Array = scan - (terms[0] + level * (terms[1] + level * terms[2]))
            return clean

        clean = without_waves(tone)
        if not self._softening:  # Embossing follows the sharp picture, of which there is now a better idea.
            return without_waves(clean.clip(0, 1))
        soft = cv2.GaussianBlur(clean, (0, 0), self._blur)
        return cv2.addWeighted(soft, self._softening, clean, 1 - self._softening, 0)

    def _read(self, first: int, end: int) -> tuple[Array, Array]:
        """These rows of cells as C x H x W planes: as they are, and blurred until the pattern is gone."""
        top = max(0, first * self._cell - self._box[0])
        scan = to_float(self._pixels[top : end * self._cell + self._box[0]].transpose(2, 0, 1))
        if self._pixels.dtype.kind == "f":
            scan = np.nan_to_num(scan).clip(0, 1)
        tone = np.array([cv2.blur(cv2.blur(plane, self._box), self._box) for plane in scan])
        rows = slice(first * self._cell - top, end * self._cell - top)
        return scan[:, rows], tone[:, rows]


def _joined(bands: tuple[Array, ...]) -> Array:
    """Neighbouring bands each hold a part of the row of corners between them."""
    for upper, lower in pairwise(bands):
        lower[:, 0] += upper[:, -1]
    return np.concatenate([*(band[:, :-1] for band in bands), bands[-1][:, -1:]], axis=1)
