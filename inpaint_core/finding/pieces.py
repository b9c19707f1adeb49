"""Damage that was found, as pieces that can be taken or dropped one by one."""

import numbers
from dataclasses import dataclass

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.errors import InpaintError

MOST_PIECES = 65_535
DOUBT = 0.12
"""A piece whose confidence falls short by no more than this is doubtful: shown, but not taken."""


def least_confidence(sensitivity: float) -> float:
    """The confidence that a piece needs to be taken."""
    if not isinstance(sensitivity, numbers.Real) or not 0 <= float(sensitivity) <= 1:
        raise InpaintError(f"The sensitivity must be a number from 0 to 1, not {sensitivity!r}.")
    return 1 - float(sensitivity)


@dataclass(frozen=True, eq=False)
class Pieces:
    labels: Array
    """H x W uint16: the number of the piece that each pixel belongs to, or 0."""
    confidence: Array
    """By number, from 0 to 1. Entry 0 stands for the sound pixels, and is ignored."""

    def taken(self, sensitivity: float) -> Mask:
        """By number, whether a piece counts as damage."""
        return self._reaching(least_confidence(sensitivity))

    def doubtful(self, sensitivity: float) -> Mask:
        """By number, whether a piece falls just short."""
        return self._reaching(least_confidence(sensitivity) - DOUBT) & ~self.taken(sensitivity)

    def mask(self, chosen: Mask) -> Mask:
        """H x W, True on the pieces that are chosen by number."""
        mask = self.labels > 0
        mask[mask] = chosen[self.labels[mask]]
        return mask

    def _reaching(self, least: float) -> Mask:
        reaching: Mask = self.confidence >= np.float32(least)
        reaching[0] = False
        return reaching
