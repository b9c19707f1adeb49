"""One wave of a pattern, as a slowly changing phase times a height that depends on the tone under it.

The picture's own edges also answer at the wave's frequency. Cells that the model explains badly count for little, so
the wave is carried across an edge from the calm cells beside it, and nothing rings.
"""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array

_WIDTHS = (12, 4.5, 1.8, 0.8)  # cells
_ROUNDS = 3
_OVERLAP = 3.0  # Neighbouring cells share pixels, so this many of them are worth one.
_MISFIT = 0.02  # Of the wave's power. If a blank lid counted without limit, the print on it would be the outlier.
_RIDGE = 1e-4
_FLOOR = 1e-9


class Wave(NamedTuple):
    field: Array
    """Complex, at each corner of a cell. Its size is about 1."""
    heights: Array
    """C x terms, complex: each channel's polynomial in its tone."""


def fitted_wave(measured: Array, terms: Array) -> Wave:
    """From its C x rows x columns means, and the C x terms x rows x columns means of the powers of the tone."""
    cover = terms[0, 0]
    smooth = np.array([_blurred(channel, _WIDTHS[2]) for channel in measured]) / _blurred(cover, _WIDTHS[2])
    least = _MISFIT * float(np.percentile(_power(smooth), 75)) + _FLOOR
    weights = _weights(measured - smooth * cover, cover, least)
    field = _first_field(measured, weights)
    for _ in range(_ROUNDS):
        heights = _heights(measured, terms, field, weights)
        expected = np.einsum("cj,cjyx->cyx", heights, terms)
        field = _smoothed((expected.conj() * measured).sum(axis=0) * weights, _power(expected) * weights)
        weights = _weights(measured - expected * field, cover, least)
    return Wave(field, _heights(measured, terms, field, weights))


def _first_field(measured: Array, weights: Array) -> Array:
    """The phase in the strongest channel. It fades where there is no wave, as on the lid around a print."""
    field: Array = max((_blurred(channel * weights, _WIDTHS[2]) for channel in measured), key=lambda it: abs(it).sum())
    field /= _blurred(weights, _WIDTHS[2])
    return np.asarray(field / (abs(field) + 0.3 * abs(field).mean() + _FLOOR))


def _weights(errors: Array, cover: Array, least: float) -> Array:
    """One over each cell's variance. A cell that is cut by the picture's edge counts for less."""
    variance = _blurred(_power(errors), 0.8) / _blurred(cover, 0.8)
    weights: Array = cover / (variance + 0.3 * np.median(variance[::3, ::3]) + least)
    return weights


def _heights(measured: Array, terms: Array, field: Array, weights: Array) -> Array:
    count, degree = terms.shape[:2]
    terms = terms.reshape(count, degree, -1)
    normal = (terms * (weights * _power(field[None])).ravel()) @ terms.swapaxes(1, 2)
    normal += (_RIDGE * normal[:, :1, :1] + _FLOOR) * np.eye(degree, dtype=np.float32)
    aligned = (measured * (field.conj() * weights)).view(np.float32).reshape(count, -1, 2)
    return np.linalg.solve(normal, terms @ aligned).view(np.complex64)[..., 0]


def _smoothed(evidence: Array, precision: Array) -> Array:
    """A Wiener filter, from coarse to fine. Each width adds as much as stands out from the noise at that width."""
    field = np.zeros_like(evidence)
    for width in _WIDTHS:
        missed, known = _blurred(evidence - precision * field, width), _blurred(precision, width) + _FLOOR
        noise = _OVERLAP / (4 * np.pi * width**2 + 1)
        variance = float((_power(missed[None]) / known - noise).sum() / known.sum())
        if variance > 0:
            field += missed / (known + noise / variance)
    return field


def _power(planes: Array) -> Array:
    power: Array = np.square(abs(planes)).sum(axis=0)
    return power


def _blurred(plane: Array, sigma: float) -> Array:
    parts = plane.view(np.float32).reshape(*plane.shape, -1)
    blurred = cv2.GaussianBlur(parts, (2 * round(2.5 * sigma) + 1,) * 2, sigma, borderType=cv2.BORDER_CONSTANT)
    return blurred.view(plane.dtype).reshape(plane.shape)
