"""Corrections to the network's log-odds, from further away than it can see."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.dust.candidates import Candidates

_DOUBTFUL, _LIKELY, _PLAIN = -2, 1, 4  # log-odds
_CELLS = 24  # a side, of the grid on which plain marks are counted
_DIRTY_SHARE = 0.05  # of those cells, on a scan that is plainly dirty
_BOLD = 25  # contrast


def priors(levels: list[Candidates], odds: list[Array]) -> list[float]:
    """What to add for a light mark and for a dark one: more, the more plain marks of that kind the scan has."""
    found = []
    for sign in (1, -1):
        rate = 1e-9
        for level, own in zip(levels, odds, strict=True):
            ys, xs = np.divmod(level.places[(own > _PLAIN) & (sign * level.contrast > 0)], level.shape[1])
            cell = max(8, round((level.shape[0] * level.shape[1]) ** 0.5 / _CELLS))
            share = len(np.unique(ys // cell * level.shape[1] + xs // cell)) / _CELLS**2
            rate = max(rate, share)
        found.append(float(np.clip(2 * np.log(rate / _DIRTY_SHARE), -3.5, 0)))
    return found


def _runs(level: Candidates, chosen: Mask, bridge: int) -> tuple[Array, Array]:
    """For each candidate, its run of chosen ones (0 for none); and each run's length."""
    plane = np.zeros(level.shape, np.uint8)
    plane.ravel()[level.places[chosen]] = 1
    count, labels = cv2.connectedComponents(cv2.dilate(plane, np.ones((bridge, bridge), np.uint8)))
    runs: Array = labels.ravel()[level.places]
    lengths = np.zeros(count, np.int64)
    for along in np.divmod(level.places[chosen], level.shape[1]):
        first, last = np.full(count, plane.size), np.zeros(count, np.int64)
        np.minimum.at(first, runs[chosen], along)
        np.maximum.at(last, runs[chosen], along)
        lengths = np.maximum(lengths, last - first + bridge)
    return runs, lengths


def support(level: Candidates, odds: Array) -> Array:
    """What to add along a scratch: the longer a run of doubtful pixels, the less likely that it is chance."""
    runs, lengths = _runs(level, odds > _DOUBTFUL, 3)
    likely = np.bincount(runs, odds > _LIKELY, len(lengths))
    return np.asarray(np.log2(np.minimum(lengths, 2 * likely).clip(12, 48) / 12)[runs])


def objection(level: Candidates, odds: Array) -> Array:
    """What to take off on a bushy shape that is mostly sound, such as a word in which one stroke looks like a hair."""
    amounts, size = np.zeros_like(odds), np.abs(level.contrast)
    for sign in (1, -1):
        bold = sign * level.contrast > _BOLD
        runs, lengths = _runs(level, bold, 5)
        count, weight, sound = (np.bincount(runs, bold * each, len(lengths)) for each in (1, size, size * (odds < 0)))
        share = sound / (weight + 200) * (count > 2 * lengths)
        amounts += (sign * level.contrast > 0) * 12 * np.maximum(share[runs] - 0.3, 0)
    return amounts
