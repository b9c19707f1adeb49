"""Guide lines as lanes: a patch at some distance beside a guide must come from the same distance beside it."""

from collections.abc import Sequence
from itertools import pairwise

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box

_CODES = 64  # for each guide
_OVERRUN = 24  # A guide is taken to go on this far beyond its ends, in case it was drawn only to the rim.


def lanes_of(guides: Sequence[Array], valid: Mask, scale: int, radius: int) -> tuple[Array, Array, Array]:
    """The `lanes`, `lane_sources` and `lane_starts` of a level that is `scale` times smaller than the guides."""
    if not guides:
        return np.zeros(0, np.int32), np.zeros(0, np.int64), np.zeros(0, np.int64)
    lanes, nearest = np.zeros(valid.shape, np.int32), np.full(valid.shape, radius + 0.5, np.float32)
    for number, guide in enumerate(guides):
        for start, end in pairwise((_extended(guide) + 0.5) / scale - 0.5):
            _mark(lanes, nearest, start, end, number * _CODES + _CODES // 2, radius)
    flat = lanes.ravel()
    sources = np.flatnonzero((lanes > 0) & valid)
    sources = sources[np.argsort(flat[sources], kind="stable")]
    starts = np.searchsorted(flat[sources], np.arange(len(guides) * _CODES + 1))
    # A guide with nothing along it to copy cannot be followed.
    flat[np.repeat(np.diff(starts[::_CODES]) == 0, _CODES)[flat]] = 0
    return flat, sources, starts


def _extended(guide: Array) -> Array:
    line = cv2.approxPolyDP(guide.astype(np.float32), 0.5, closed=False).reshape(-1, 2).astype(float)
    if len(line) > 1:
        for end, inner in ((0, 1), (-1, -2)):
            heading = line[end] - line[inner]
            line[end] += _OVERRUN * heading / max(np.hypot(*heading), 1e-9)
    return line


def _mark(lanes: Array, nearest: Array, start: Array, end: Array, code: int, radius: int) -> None:
    box = Box.between(*np.minimum(start, end), *np.maximum(start, end)).grown(radius + 2).intersection(Box.of(lanes))
    length = np.hypot(*(end - start))
    if not box.area or not length:
        return
    (dx, dy), (ys, xs) = (end - start) / length, np.ogrid[box.slices]
    along, beside = (xs - start[0]) * dx + (ys - start[1]) * dy, (ys - start[1]) * dx - (xs - start[0]) * dy
    distance = np.hypot(along - along.clip(0, length), beside)
    closer = distance < nearest[box.slices]
    nearest[box.slices][closer] = distance[closer]
    lanes[box.slices][closer] = code + np.rint(beside[closer])
