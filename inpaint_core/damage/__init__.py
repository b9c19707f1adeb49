"""Finding dust, hairs and scratches.

Pixels that stand out from their surroundings are judged by a small network, which `tools/train_damage.py`
trains on synthetic damage to tell it from lettering, highlights and texture.
"""

import numbers
from functools import cache
from importlib.resources import files

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.arrays import Array, Mask, colour_channels, to_float
from inpaint_core.damage.candidates import Candidates
from inpaint_core.errors import InpaintError
from inpaint_core.threads import each, spans
from inpaint_core.validation import checked_image

D = dict(thr=1.0, prior=2.0, coarse=6.0, grow=1, lo=-4, hi=0.0, hyst=0.5, rate=0.04, sure=6, cell=24)
_ZERO, _UNIT = 128, 12  # A score is a log-odds, stored in a byte.
_SMALL = 700_000  # pixels


def find_damage(image: ArrayLike, sensitivity: float = 0.5) -> Mask:
    """Propose a mask of dust, hairs and scratches, light or dark.

    Args:
        image: as for `inpaint`.
        sensitivity: from 0, only the plainest marks, to 1. A higher one marks everything that a lower one does.

    Returns:
        An H x W bool array, True on damage.
    """
    least = least_score(sensitivity)
    return damage_scores(image) >= least


def least_score(sensitivity: float) -> int:
    if not isinstance(sensitivity, numbers.Real) or not 0 <= float(sensitivity) <= 1:
        raise InpaintError(f"The sensitivity must be a number from 0 to 1, not {sensitivity!r}.")
    return round(_ZERO + _UNIT * (D["thr"] + 10 * (0.5 - float(sensitivity))))


def damage_scores(image: ArrayLike) -> Array:
    """How sure it is that each pixel is damage, as H x W uint8, to be compared with `least_score`."""
    pyramid = [_grey(np.atleast_3d(checked_image(image)))]
    # Dust is a few pixels wide on a small scan, and tens on a large one.
    while min(pyramid[-1].shape) >= 64 and (len(pyramid) < 2 or pyramid[-1].size > 2 * _SMALL):
        pyramid.append(cv2.resize(pyramid[-1], None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    levels = each(Candidates, pyramid)
    odds = [_log_odds(level) for level in levels]
    priors = _priors(levels, odds)
    scores = np.zeros((1, 1), np.uint8)
    for level, own in zip(levels[::-1], odds[::-1], strict=True):
        own = own + np.where(level.contrast > 0, *priors)
        if level is not levels[0]:
            own -= D["coarse"] if level.shape[0] * level.shape[1] < _SMALL else D["coarse"] / 2
        plane = np.zeros(level.shape, np.uint8)
        plane.ravel()[level.places] = (_ZERO + _UNIT * own).clip(0, 255)
        # A doubtful pixel beside a sure one is its fringe.
        plane = cv2.min(cv2.dilate(plane, np.ones((5, 5), np.uint8)), cv2.add(plane, cv2.min(plane, _UNIT * D["hyst"])))
        scores = cv2.max(plane, cv2.resize(scores, plane.shape[::-1], interpolation=cv2.INTER_NEAREST))
    return cv2.dilate(scores, cv2.getStructuringElement(cv2.MORPH_CROSS if D["grow"] == 1 else cv2.MORPH_RECT, (3, 3)))


def _grey(layers: Array) -> Array:
    colour = np.ascontiguousarray(layers[..., : colour_channels(layers)], layers.dtype.newbyteorder("="))
    grey = cv2.cvtColor(colour, cv2.COLOR_RGB2GRAY) if colour.shape[2] == 3 else colour[..., 0]
    if grey.dtype == np.uint8:
        return grey
    values = np.nan_to_num(to_float(grey), copy=False, posinf=1, neginf=0)
    white = float(values.max())
    # Scanners often put 12 or 14 bits in the bottom of 16.
    return cv2.convertScaleAbs(np.maximum(values, 0, out=values), alpha=255 / (white if 0 < white < 0.26 else 1))


@cache
def _layers() -> list[tuple[Array, Array]]:
    with (files(__name__) / "weights.npz").open("rb") as file, np.load(file) as stored:
        arrays = [stored[name].astype(np.float32) for name in stored.files]
    return list(zip(arrays[::2], arrays[1::2], strict=True))


def _log_odds(candidates: Candidates) -> Array:
    odds = np.empty(len(candidates.places), np.float32)
    for first, end in spans(0, len(odds), 8192):
        values = candidates.inputs(first, end)
        for weights, biases in _layers()[:-1]:
            values = np.maximum(values @ weights + biases, 0)
        odds[first:end] = (values @ _layers()[-1][0] + _layers()[-1][1])[:, 0]
    return odds


def _priors(levels: list[Candidates], odds: list[Array]) -> list[float]:
    """What to add for a light mark and for a dark one: more, the more plain marks of that kind the scan has."""
    priors = []
    for sign in (1, -1):
        rate = 1e-9
        for level, own in zip(levels, odds, strict=True):
            ys, xs = np.divmod(level.places[(own > D["sure"]) & (sign * level.contrast > 0)], level.shape[1])
            cell = max(8, round((level.shape[0] * level.shape[1]) ** 0.5 / D["cell"]))
            share = len(np.unique(ys // cell * level.shape[1] + xs // cell)) / (D["cell"] ** 2)
            rate = max(rate, share)
        priors.append(float(np.clip(D["prior"] * np.log(rate / D["rate"]), D["lo"], D["hi"])))
    return priors
