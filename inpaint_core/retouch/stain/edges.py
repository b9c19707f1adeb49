"""Taking out the thin line that is left where a stain's outline is a little off."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.retouch.stain.dye import Dye
from inpaint_core.retouch.stain.outline import FLOOR

_WIDTH = 2.5  # Of such a line, in the pixels that the network saw.
_DOUBT = 0.5  # The outline's error, as a share of its own fine detail.
_NOISE = 0.003
_ROUNDS = 2
_MOST_SAMPLES = 20_000


def sharpened(colours: Array, amount: Array, dye: Dye, zoom: float) -> Array:
    """`amount`, plus the fine detail near its edges that has the dye's colour and stands out from the picture's own.

    This is a Wiener filter. `zoom` is how many of these pixels the network saw as one.
    """
    width = _WIDTH * zoom
    doubt = _DOUBT**2 * _blurred((amount - _blurred(amount, width)) ** 2, width / 2)
    calm = 1 / (1 + doubt / (0.05 * doubt.max() + 1e-12)) ** 2
    for _ in range(_ROUNDS):
        logs = np.log(dye.lifted(colours, amount).clip(0) + FLOOR)
        detail = logs - _blurred(logs, width)
        missed = cv2.transform(detail, _dye_detector(detail, calm, dye)[None])
        texture = _blurred(calm * missed**2, 2 * width) / _blurred(calm, 2 * width)
        amount = amount - missed * doubt / (doubt + texture + 1e-9)
    return amount


def _dye_detector(detail: Array, calm: Array, dye: Dye) -> Array:
    """Weights for the channels that answer 1 to a unit of dye, and as little as they can to the picture's detail."""
    step = calm.size // _MOST_SAMPLES + 1
    samples = detail.reshape(-1, 3)[::step]
    weights = calm.ravel()[::step]
    scatter = (samples.T * weights) @ samples / weights.sum() + _NOISE**2 * np.eye(3)
    direction = np.linalg.solve(scatter, dye.loss)
    detector: Array = direction / (direction @ dye.loss + 1e-6)
    return detector


def _blurred(plane: Array, sigma: float) -> Array:
    """Nearly Gaussian, at a cost that does not grow with `sigma`."""
    side = 2 * round(1.2 * sigma - 0.4) + 1
    return cv2.blur(cv2.blur(plane, (side, side)), (side, side))
