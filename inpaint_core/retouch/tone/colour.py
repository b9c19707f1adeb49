"""Measuring the fading of a colour print, with the network that `training/tone.py` trains."""

from functools import cache

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.models.running import BUNDLED, Network
from inpaint_core.retouch.tone.fade import KNOTS, Fade

WEIGHTS = "tone.onnx"
QUANTILES = np.array([0.001, 0.005, 0.015, 0.04, 0.1, 0.25, 0.5, 0.75, 0.9, 0.96, 0.985, 0.995, 0.999])
NEIGHBOUR = 3  # pixels
CURVE_INPUTS = np.linspace(-1, 4, 321)
"""Where the network gives its curves. A channel's own darkest and lightest are near 0 and 1."""

_MOST_PIXELS = 8192
_SURELY_SOUND, _SURELY_FADED = 0.45, 0.9  # The network's belief, between which the correction comes in.
_FLAT, _NOT_FLAT = 0.62, 0.78  # A picture with so short a range is corrected even if its colours are believable.


def colour_fade(colours: Array, area: Mask) -> tuple[Fade, float]:
    """From the pixels of an H x W x 3 thumbnail that lie in `area`; and the chance that it is monochrome after all."""
    inputs = _inputs(colours, area)
    mix, curves, (faded, monochrome) = (output[0] for output in _network().run(inputs))
    believed = np.interp(faded, (_SURELY_SOUND, _SURELY_FADED), (0, 1))
    flat = np.interp(np.ptp(inputs["quantiles"][..., 1:-1]), (_FLAT, _NOT_FLAT), (1, 0))
    return _from_black_to_white(mix, curves).weakened(float(max(believed, flat))), float(monochrome)


@cache
def _network() -> Network:
    return Network(BUNDLED / WEIGHTS)


def _inputs(colours: Array, area: Mask) -> dict[str, Array]:
    places = np.argwhere(area)
    y, x = places[:: len(places) // _MOST_PIXELS + 1].T
    down = np.arange(len(y)) % 2 * NEIGHBOUR
    beside = np.minimum(y + down, area.shape[0] - 1), np.minimum(x + NEIGHBOUR - down, area.shape[1] - 1)
    inputs = {
        "pixels": colours[y, x],
        "neighbours": np.where(area[beside][:, None], colours[beside], colours[y, x]),
        "quantiles": np.quantile(colours[area], QUANTILES, axis=0),
    }
    return {name: np.ascontiguousarray(values.T[None], np.float32) for name, values in inputs.items()}


def _from_black_to_white(mix: Array, curves: Array) -> Fade:
    """Move the levels into the mix, so that the curves only bend and 8-bit pixels lose least between the two."""
    black, white = np.array([np.interp((0, 1), curve, CURVE_INPUTS) for curve in curves]).T
    knots = np.linspace(black, white, KNOTS, axis=1)
    bends = np.array([np.interp(steps, CURVE_INPUTS, curve) for steps, curve in zip(knots, curves, strict=True)])
    levelled = (mix - np.outer(black, (0, 0, 0, 1))) / (white - black)[:, None]
    return Fade.of(levelled, bends, monochrome=False)
