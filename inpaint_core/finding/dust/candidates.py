"""Pixels that might be damage, and what the classifier sees of each."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, bordered
from inpaint_core.base.compiled import kernel

_NEAR, _FAR, _FAR_STEP = 6, 4, 4
_BORDER = _FAR * _FAR_STEP
INPUTS = (2 * _NEAR + 1) ** 2 + (2 * _FAR + 1) ** 2 + 25 + 5
_MOST = 200_000
_EDGE = 3


class Candidates:
    """The pixels of an 8-bit grey image that differ from their 5 x 5 median by more than is usual there."""

    def __init__(self, grey: Array) -> None:
        self._grey = bordered(grey, _BORDER, cv2.BORDER_REFLECT_101)
        self._median = cv2.medianBlur(self._grey, 5)
        size = cv2.absdiff(self._grey, self._median)
        self._grain = cv2.blur(cv2.convertScaleAbs(size, alpha=4), (21, 21))
        self._soft = cv2.blur(self._grey, (3, 3))
        size, grain = size[_BORDER:-_BORDER, _BORDER:-_BORDER], self._grain[_BORDER:-_BORDER, _BORDER:-_BORDER]
        for strictness in (0.45, 0.6, 0.75, 0.9, 1.1, 1.4, 2.5):
            chosen = size > cv2.convertScaleAbs(grain, alpha=strictness, beta=3)
            if np.count_nonzero(chosen) <= _MOST:
                break
        # A scan's outermost rows often hold a sliver of the frame, which is no damage.
        chosen[:_EDGE] = chosen[-_EDGE:] = chosen[:, :_EDGE] = chosen[:, -_EDGE:] = False
        self.places = np.flatnonzero(chosen)
        self.shape = grey.shape
        ys, xs = np.divmod(self.places, grey.shape[1])
        self._points = np.stack([ys, xs], axis=1) + _BORDER
        self.contrast: Array = grey[ys, xs].astype(np.int16) - self._median[ys + _BORDER, xs + _BORDER]
        """Positive for a light mark."""

    def inputs(self, first: int, end: int) -> Array:
        return _describe(self._grey, self._median, self._soft, self._grain, self._points[first:end])


@kernel
def _describe(grey: Array, median: Array, soft: Array, grain: Array, points: Array) -> Array:
    """The surroundings close up and from afar, turned so that the mark is light: a slide is an inverted negative."""
    inputs = np.empty((len(points), INPUTS), np.float32)
    for i in range(len(points)):
        y, x, row, n = points[i, 0], points[i, 1], inputs[i], 0
        base = np.float32(median[y, x])
        contrast = np.float32(grey[y, x]) - base
        scale = np.sign(contrast) / (abs(contrast) + np.float32(4))
        for v in range(y - _NEAR, y + _NEAR + 1):
            line = grey[v][x - _NEAR :]
            for u in range(2 * _NEAR + 1):
                row[np.uint64(n + u)] = (np.float32(line[u]) - base) * scale
            n += 2 * _NEAR + 1
        for v in range(y - _BORDER, y + _BORDER + 1, _FAR_STEP):
            for u in range(x - _BORDER, x + _BORDER + 1, _FAR_STEP):
                row[np.uint64(n)] = (np.float32(soft[np.uint64(v), np.uint64(u)]) - base) * scale
                n += 1
        for k in range(n):
            row[k] = np.float32(2) * row[k] / (np.float32(1) + abs(row[k]))
        for v in range(y - _BORDER, y + _BORDER + 1, 2 * _FAR_STEP):
            for u in range(x - _BORDER, x + _BORDER + 1, 2 * _FAR_STEP):
                row[n] = grain[v, u] * abs(scale)
                n += 1
        headroom = (255 - base if contrast > 0 else base) + 4
        row[n], row[n + 1], row[n + 2] = np.log(abs(contrast) / 20), abs(contrast) / headroom, headroom / 128 - 1
        row[n + 3], row[n + 4] = np.log((grain[y, x] + 1) / 10), 1
    return inputs
