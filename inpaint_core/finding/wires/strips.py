"""Straightened strips of a photo along a curve, and how much each place in one looks like a thin line."""

from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, brightness, to_float
from inpaint_core.base.box import Box

FLANK = 3
"""How many samples from a line's middle its ground is read. A line is about two samples wide."""
_FAINTEST = 0.008  # A difference of brightness that counts as half a vote.
_ALONG = 7  # samples that are averaged
_OTHER_POLARITY_PENALTY = 0.25


@dataclass(frozen=True, eq=False)
class Axes:
    """Coordinates in which a line is a function: x runs along it, and one step is `unit` pixels."""

    pixels: Array
    origin: tuple[float, float]
    angle: float
    unit: float

    def to_photo(self, xs: Array, ys: Array) -> tuple[Array, Array]:
        cos, sin = self.unit * np.cos(self.angle), self.unit * np.sin(self.angle)
        return self.origin[0] + xs * cos - ys * sin, self.origin[1] + xs * sin + ys * cos

    def inside(self, xs: Array, ys: Array) -> Array:
        columns, rows = self.to_photo(xs, ys)
        height, width = self.pixels.shape[:2]
        return np.asarray((columns > -1) & (rows > -1) & (columns < width) & (rows < height))

    def strip(self, xs: Array, ys: Array, offsets: Array) -> Array:
        """Brightness, with a row for each point of the curve and a column for each offset from it."""
        pieces = [slice(start, start + 128) for start in range(0, len(xs), 128)]  # A slanting curve's box is large.
        places = (self.to_photo(xs[piece, None], ys[piece, None] + offsets) for piece in pieces)
        return np.vstack([sampled(self.pixels, columns, rows, self.unit) for columns, rows in places])


def sampled(pixels: Array, columns: Array, rows: Array, unit: float) -> Array:
    """The brightness at some places, averaged over `unit` pixels. The photo's edge goes on beyond it."""
    columns, rows = columns.clip(0, pixels.shape[1] - 1), rows.clip(0, pixels.shape[0] - 1)
    box = Box.between(columns.min(), rows.min(), columns.max() + 2, rows.max() + 2)
    box = box.grown(round(unit)).intersection(Box.of(pixels))
    grey = np.nan_to_num(brightness(to_float(pixels[box.slices])), copy=False, posinf=1, neginf=0)
    if unit > 1:
        grey = cv2.GaussianBlur(grey, (0, 0), 0.35 * unit)
    places = (columns - box.x).astype(np.float32), (rows - box.y).astype(np.float32)
    return cv2.remap(grey, *places, cv2.INTER_LINEAR, borderMode=cv2.BORDER_REPLICATE)


def flanks(strip: Array) -> tuple[Array, Array]:
    """By how much the ground is lighter on either side of each place. It lacks `FLANK` columns at both ends."""
    middle = strip[..., FLANK:-FLANK]
    return strip[..., : -2 * FLANK] - middle, strip[..., 2 * FLANK :] - middle


def vote(difference: Array) -> Array:
    """From -1 to 1. Bounded, so that one strong edge does not outweigh a long faint line."""
    return np.asarray(difference / (np.abs(difference) + _FAINTEST))


def smoothed(strip: Array) -> Array:
    return cv2.blur(strip, (1, _ALONG))


def evidence(strip: Array, polarity: int, tone: float) -> Array:
    """Near 1 on a line, and below 0 on texture and edges. `polarity` is 1 for a dark line and -1 for a light one.

    A grey wire of brightness `tone` is darker than the sky, but lighter than a slate roof.
    """
    smooth = smoothed(strip)
    left, right = (polarity * side for side in flanks(smooth))
    usual = vote(np.minimum(left, right))
    may_flip = polarity * (smooth[:, FLANK:-FLANK] - tone) < 0
    flipped = vote(-np.maximum(left, right)) - _OTHER_POLARITY_PENALTY
    return np.where(may_flip, np.maximum(usual, flipped), usual)
