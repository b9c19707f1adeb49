"""Whether a photo is shown in its colours, in one warm hue or in grey."""

from enum import StrEnum

import numpy as np

from inpaint_core.base.arrays import Array

SEPIA = np.array([0.38, -0.075, -0.62])
"""A chroma whose channels lie 1 apart."""


class Palette(StrEnum):
    COLOUR = "colour"
    SEPIA = "sepia"
    BLACK_AND_WHITE = "black and white"


def tint_at(grey: Array, cast: Array) -> Array:
    """N x 3 chromas for N greys: `cast` in the middle tones, and none at black and white."""
    return np.outer(1 - (2 * grey - 1) ** 4, cast)
