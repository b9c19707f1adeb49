"""Finding dust, hairs and scratches.

Pixels that stand out from their surroundings are judged by a small network, which `tools/train_damage.py`
trains on synthetic damage to tell it from lettering, highlights and texture.
"""

import numbers
from collections.abc import Callable
from functools import cache
from importlib.resources import files

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, Mask, colour_channels, to_float
from inpaint_core.base.checks import checked_image
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.threads import each, spans
from inpaint_core.finding.dust import context
from inpaint_core.finding.dust.candidates import Candidates
from inpaint_core.finding.pieces import MOST_PIECES, Pieces

_ZERO, _UNIT = 128, 12  # A score is a log-odds, stored in a byte.
_SMALL = 700_000  # pixels
_COARSE_DOUBT = 6.0  # A halved picture's own detail looks like dust, the more so the smaller it is.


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


def dust_pieces(
    image: ArrayLike, check: Callable[[], object] = lambda: None, *, infrared: ArrayLike | None = None
) -> Pieces:
    """Each speck, hair and scratch as one piece. `check` is called between steps, and cancels by raising."""
    check()
    scores = damage_scores(image)
    check()
    outline = scores >= least_score(0.7)
    count, labels = cv2.connectedComponents(outline.view(np.uint8))
    labels[labels > MOST_PIECES] = 0
    best = np.zeros(min(count, MOST_PIECES + 1), np.float32)
    np.maximum.at(best, labels[outline].astype(np.intp), scores[outline])
    confidence = np.interp(best, [least_score(1), least_score(0)], [0, 1])
    return Pieces(labels.astype(np.uint16), confidence.astype(np.float32))


def least_score(sensitivity: float) -> int:
    if not isinstance(sensitivity, numbers.Real) or not 0 <= float(sensitivity) <= 1:
        raise InpaintError(f"The sensitivity must be a number from 0 to 1, not {sensitivity!r}.")
    return round(_ZERO + _UNIT * (0.25 + 12 * (0.5 - float(sensitivity))))


def damage_scores(image: ArrayLike) -> Array:
    """How sure it is that each pixel is damage, as H x W uint8, to be compared with `least_score`."""
    pyramid = [_grey(np.atleast_3d(checked_image(image)))]
    # Dust is a few pixels wide on a small scan, and tens on a large one.
    while min(pyramid[-1].shape) >= 64 and (len(pyramid) < 2 or pyramid[-1].size > 2 * _SMALL):
        pyramid.append(cv2.resize(pyramid[-1], None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    levels = each(Candidates, pyramid)
    odds = [_log_odds(level) for level in levels]
    priors = context.priors(levels, odds)
    supports, objections = each(lambda correct: list(map(correct, levels, odds)), (context.support, context.objection))
    odds = [own + more - less for own, more, less in zip(odds, supports, objections, strict=True)]
    scores: Array = np.zeros((1, 1), np.uint8)
    for level, own in zip(levels[::-1], odds[::-1], strict=True):
        own = own + np.where(level.contrast > 0, *priors)
        if level is not levels[0]:
            own -= _COARSE_DOUBT if level.shape[0] * level.shape[1] < _SMALL else _COARSE_DOUBT / 2
        plane = np.zeros(level.shape, np.uint8)
        plane.ravel()[level.places] = (_ZERO + _UNIT * own).clip(0, 255)
        scores = cv2.max(plane, cv2.resize(scores, plane.shape[::-1], interpolation=cv2.INTER_NEAREST))
    return cv2.dilate(scores, cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3)))


def _grey(layers: Array) -> Array:
    colour = np.ascontiguousarray(layers[..., : colour_channels(layers)], layers.dtype.newbyteorder("="))
    grey: Array = cv2.cvtColor(colour, cv2.COLOR_RGB2GRAY) if colour.shape[2] == 3 else colour[..., 0]
    if grey.dtype == np.uint8:
        return grey
    values: Array = np.nan_to_num(to_float(grey), copy=False, posinf=1, neginf=0)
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
