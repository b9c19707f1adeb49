"""Measuring a stain's colour from the steps that it makes in the picture."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.retouch.stain.outline import FLOOR, OPPONENTS

_SPANS = (3, 6)  # pixels between the two of a pair
_LEAST_STEP = 0.3  # of the largest
_MOST_PAIRS = 4000
_ROUNDS = 8
_TAILS = 2.0  # Student's degrees of freedom: most pairs lie on one thing, and a few on two quite unlike ones.
_INDEPENDENT = 0.02  # Pairs overlap, so they are worth only this share of their number.
_DYE_DOUBT = np.array([0.15, 0.12, 0.06])  # The network's error in each opponent, as a share of the dye.
_VEIL_DOUBT = np.array([0.015, 0.003, 0.001])
_NOISE = 0.002


class Dye(NamedTuple):
    """What one unit of stain does to each channel."""

    loss: Array
    """Of log light."""
    veil: Array
    """The light that it adds, which shows in the shadows."""

    def lifted(self, colours: Array, amount: Array) -> Array:
        thickness = amount[..., None]
        clean: Array = (colours - thickness * self.veil) * np.exp(thickness * self.loss)
        return clean


def measured_dye(colours: Array, amount: Array, guess: Array) -> Dye:
    """The dye that leaves neighbouring pixels most alike once it is lifted. `guess` counts where they say little."""
    (first, second), (thick, thin) = _pairs(colours, amount)
    to_channels = np.linalg.inv(OPPONENTS)
    prior = np.r_[OPPONENTS @ guess, np.zeros(3)]
    firmness = np.diag(np.r_[_DYE_DOUBT * np.linalg.norm(guess) + 1e-3, _VEIL_DOUBT] ** -2)
    values = prior.copy()
    scatter = np.diag([0.1, 0.03, 0.02]) ** 2
    for _ in range(_ROUNDS if len(thick) else 0):
        dye = Dye(to_channels @ values[:3], to_channels @ values[3:])
        one, other = (np.maximum(dye.lifted(*side), 0) + FLOOR for side in ((first, thick), (second, thin)))
        # Steps are judged against the stained pair's own light, so that a flatter picture is no better a fit.
        level = (one + other) / 2
        steps = np.log(one / other) @ OPPONENTS.T
        slopes = np.stack([1 - FLOOR / level, -np.exp((thick + thin)[:, None] / 2 * dye.loss) / level], axis=1)
        slopes = slopes * (thick - thin)[:, None, None]
        jacobian = np.concatenate([OPPONENTS * slopes[:, part, None] @ to_channels for part in (0, 1)], axis=2)
        whiten = np.linalg.inv(np.linalg.cholesky(scatter))
        errors = steps @ whiten.T
        weights = (_TAILS + 3) / (_TAILS + np.square(errors).sum(axis=1))
        scatter = (steps.T * weights) @ steps / weights.sum() + _NOISE**2 * np.eye(3)
        rows = (whiten @ jacobian).reshape(-1, 6)
        weighted = rows.T * np.repeat(weights, 3) * _INDEPENDENT
        values -= np.linalg.solve(weighted @ rows + firmness, weighted @ errors.ravel() + firmness @ (values - prior))
    return Dye((to_channels @ values[:3]).astype(np.float32), (to_channels @ values[3:]).astype(np.float32))


def _pairs(colours: Array, amount: Array) -> tuple[Array, Array]:
    """The colours and amounts, 2 x N x 3 and 2 x N, of pairs of nearby pixels with a step in the stain between them."""
    index = np.arange(amount.size).reshape(amount.shape)
    places = np.hstack([[grid[span:].ravel(), grid[:-span].ravel()] for span in _SPANS for grid in (index, index.T)])
    steps = abs(np.subtract(*amount.ravel()[places]))
    places = places[:, steps > _LEAST_STEP * steps.max(initial=0)]
    places = places[:, :: places.shape[1] // _MOST_PAIRS + 1]
    return colours.reshape(-1, 3)[places], amount.ravel()[places]
