"""Measuring a stain on a picture with no colour, where an edge of the picture can pass for the stain's own.

A stain steps by the same amount all round its outline, and a thing in the picture does not. So each side of the
outline is asked separately, and the stain is lifted only as far as they agree.
"""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.retouch.stain.dye import Dye
from inpaint_core.retouch.stain.outline import FLOOR

_MULTIPLES = np.linspace(-1.5, 4, 45, dtype=np.float32)  # Of the network's guess. Below 0 the stain has bleached.
_USUAL, _SPREAD = 0.4, 0.9
_SPANS = (6, 12)  # pixels between the two of a pair
_LEAST_STEP = 0.2  # of the largest
_MOST_PAIRS = 3000
_INDEPENDENT = 0.02  # Pairs overlap, so they are worth only this share of their number.
_SIDES = 8
_RESAMPLINGS = 64
_CAUTION = 20.0  # Too little lifted can be brushed again, and too much is a new stain.
_COLOURLESS = 0.005


def is_grey(colours: Array) -> bool:
    return bool(np.ptp(colours[::4, ::4], axis=2).max() < _COLOURLESS)


def grey_dye(grey: Array, amount: Array, guess: float) -> Dye:
    """`guess` is the network's loss of log light under one unit of the H x W `amount`."""
    weights = _SIDES * np.random.default_rng(0).dirichlet(np.ones(_SIDES), _RESAMPLINGS)
    costs = _INDEPENDENT * weights @ _costs(grey, guess * amount) + ((_MULTIPLES - _USUAL) / _SPREAD) ** 2 / 2
    odds = np.exp(costs.min(axis=1, keepdims=True) - costs)
    chances = (odds / odds.sum(axis=1, keepdims=True)).mean(axis=0)
    mean = chances @ _MULTIPLES
    variance = chances @ (_MULTIPLES - mean) ** 2
    multiple = mean * mean**2 / (mean**2 + _CAUTION * variance + 1e-9)
    return Dye(np.full(3, multiple * guess, np.float32), np.zeros(3, np.float32))


def _costs(grey: Array, loss: Array) -> Array:
    """Sides x multiples: how unlike the pixels across the outline are, once that much is lifted."""
    y, x = np.indices(grey.shape)
    middle = [np.average(axis, weights=abs(loss) + 1e-9) for axis in (y, x)]
    sides = (np.arctan2(y - middle[0], x - middle[1]) / (2 * np.pi) % 1 * _SIDES).astype(int) % _SIDES
    costs = np.zeros((_SIDES, len(_MULTIPLES)))
    for light, lost, side in ((grey, loss, sides), (grey.T, loss.T, sides.T)):
        logs, share = np.log(light + FLOOR), light / (light + FLOOR)
        for span in (span for span in _SPANS if span < len(light)):
            seen = logs[span:] - logs[:-span]
            expected = (lost[span:] - lost[:-span]) * (share[span:] + share[:-span]) / 2
            texture = 0.4 * cv2.blur(np.ascontiguousarray(abs(seen)), (15, 15)) + 0.005
            ys, xs = np.nonzero(abs(expected) > _LEAST_STEP * abs(expected).max())
            step = len(ys) // _MOST_PAIRS + 1
            at = ys[::step], xs[::step]
            left = (seen[at][:, None] + expected[at][:, None] * _MULTIPLES) / texture[at][:, None]
            costs += step * np.eye(_SIDES)[side[span // 2 :][at]].T @ np.log1p(left * left)
    return costs
