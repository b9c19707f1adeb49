"""Moving a print's sides onto its edges, in the scan's own pixels."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, to_float
from inpaint_core.finding.prints.geometry import corners_of, inside, outward, sampled, sides

_STRETCHES = 24  # of a side, each with its own estimate
_SAMPLES = 12  # along a stretch
_STEP = 0.5  # pixels across the edge
_LEAST_AGREEING = 0.4
_BLUR = 0.025  # of the width that is searched
_FLANK = 0.55  # of the steepest change


def refined(corners: Array, layers: Array, reach: float) -> Array:
    """`layers` is H x W x C, and `reach` is how far a side may move."""
    lines = [_edge(start, side, layers, reach) for start, side in zip(corners, sides(corners), strict=True)]
    starts, ends = np.swapaxes(lines, 0, 1)
    return corners_of(starts, ends - starts)


def _edge(start: Array, side: Array, layers: Array, reach: float) -> Array:
    """The two ends of the line through most stretches' steepest change, or of the side if they do not agree."""
    ends = np.array([start, start + side])
    if not inside(ends.mean(axis=0), layers.shape, 0.5):
        return ends
    along = np.linspace(0.04, 0.96, _STRETCHES * _SAMPLES).reshape(_STRETCHES, _SAMPLES)
    across = np.arange(-reach - 1, reach + 1 + _STEP, _STEP)
    points = start + along[..., None, None] * side + across[:, None] * outward(side)
    steps, strengths = np.transpose([_steepest(layers, stretch) for stretch in points])
    offsets = steps * _STEP + across[0]
    strengths = np.minimum(strengths, np.quantile(strengths, 0.65))  # Or black photo corners would outweigh the rest.
    places = along.mean(axis=1)
    agreeing = _on_one_line(places, offsets, strengths, reach)
    if strengths[agreeing].sum() <= _LEAST_AGREEING * strengths.sum() or agreeing.sum() < _STRETCHES / 4:
        return ends
    shifts = np.polyval(np.polyfit(places[agreeing], offsets[agreeing], 1, w=strengths[agreeing]), [0, 1])
    return np.asarray(ends + shifts[:, None] * outward(side)) if np.abs(shifts).max() < 2 * reach else ends


def _steepest(layers: Array, points: Array) -> tuple[float, float]:
    """Where the colour changes fastest across a stretch, in steps, and how fast. NaN and 0 if it does not."""
    size = np.array(layers.shape[1::-1])
    left, top = first = (points.min(axis=(0, 1)) - 1).clip(0, size - 1).astype(int)
    right, bottom = (points.max(axis=(0, 1)) + 2).clip(1, size).astype(int)
    patch = np.nan_to_num(to_float(layers[top:bottom, left:right, : colour_channels(layers)]), posinf=1, neginf=0)
    profile = np.atleast_3d(sampled(patch, points - first)).mean(axis=0)
    steps = np.linalg.norm(np.diff(profile, axis=0), axis=1, keepdims=True)
    change = cv2.GaussianBlur(steps, (1, 0), sigmaX=0, sigmaY=_BLUR * len(steps)).ravel()
    # A shadow has two flanks, and the paper ends at the inner one.
    peaks = (change[1:-1] > change[:-2]) & (change[1:-1] >= change[2:]) & (change[1:-1] > _FLANK * change.max())
    if not peaks.any():
        return np.nan, 0
    peak = int(peaks.argmax()) + 1
    before, most, after = change[peak - 1 : peak + 2]
    return float(peak + 0.5 + (after - before) / (2 * (2 * most - before - after))), float(most)


def _on_one_line(places: Array, offsets: Array, strengths: Array, reach: float) -> Array:
    """The strongest set of estimates that lie on the line through two of them."""
    tolerance = max(0.7, reach / 6)
    one, other = np.triu_indices(len(places), 4)
    slopes = (offsets[other] - offsets[one]) / (places[other] - places[one])
    misses = np.abs(offsets[one, None] + slopes[:, None] * (places - places[one, None]) - offsets)
    # A steep line only runs from one of two parallel edges to the other.
    nearness = np.nan_to_num(1 - misses / tolerance).clip(0) * (np.abs(slopes[:, None]) < 1.2 * reach)
    return np.asarray(nearness[(nearness @ strengths).argmax()] > 0)
