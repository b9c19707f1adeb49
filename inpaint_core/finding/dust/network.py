"""Showing a scan to the network, which `training/dust.py` trains on synthetic dust."""

from collections.abc import Callable
from functools import cache
from itertools import product

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.threads import spans
from inpaint_core.models.running import BUNDLED, Network

_STRIDE = 16  # The network takes sides that are multiples of this.
_TILE = 768
_MOST_TO_TURN = 2_000_000  # pixels. Small scans are the hard ones, and the quick ones.
_CONTEXT = 32  # pixels round a tile

_LEVELS = np.arange(256, dtype=np.float32)
_TONE = (_LEVELS - 128) / 64
_FINE = np.arcsinh((_LEVELS - 128) / 8)  # Faint marks count for nearly as much as bold ones.
_BROAD = np.arcsinh(_LEVELS / 16)
_WIDEST_MARK = np.ones((11, 11), np.uint8)
_SURROUNDINGS = (19, 19)
_LOUDEST = 24  # Or a bold mark would make its own surroundings seem busy.
_QUIETEST = 0.7
_RATIO_UNIT = 4  # The ratio is kept in a byte, in quarters.


def features(grey: Array, dark: bool) -> Array:
    """5 x H x W float32 from 8-bit grey, for finding light marks or `dark` ones.

    The first three say how a pixel stands out: from its neighbours, from further away, and against the grain and
    texture nearby. Then come the tone, and which kind is sought.
    """
    grey = ~grey if dark else grey
    median = cv2.medianBlur(grey, 5)
    fine = cv2.addWeighted(grey, 1, median, -1, 128)
    broad = cv2.morphologyEx(grey, cv2.MORPH_TOPHAT, _WIDEST_MARK)
    busy = cv2.boxFilter(np.minimum(cv2.absdiff(grey, median), _LOUDEST), cv2.CV_32F, _SURROUNDINGS) + _QUIETEST
    ratio = cv2.add(_RATIO_UNIT * (fine - np.float32(128)) / busy, 128, dtype=cv2.CV_8U)
    planes = cv2.LUT(fine, _FINE), cv2.LUT(broad, _BROAD), cv2.LUT(ratio, _FINE), cv2.LUT(grey, _TONE)
    return np.stack([*planes, np.full(grey.shape, 0.5 - dark, np.float32)])


@cache
def _network() -> Network:
    return Network(BUNDLED / "dust.onnx")


def look(grey: Array, check: Callable[[], object]) -> Array:
    """2 x H x W: the log-odds that a light mark spoils each pixel, and that a dark one does."""
    odds = _look_once(grey, check)
    if grey.size <= _MOST_TO_TURN:  # Shown the scan on its side, the network makes other mistakes.
        odds += np.rot90(_look_once(np.ascontiguousarray(np.rot90(grey)), check), -1, (1, 2))
        odds /= 2
    return odds


def _look_once(grey: Array, check: Callable[[], object]) -> Array:
    height, width = grey.shape
    padded = cv2.copyMakeBorder(grey, 0, -height % _STRIDE, 0, -width % _STRIDE, cv2.BORDER_REFLECT_101)
    odds = np.empty((2, *padded.shape), np.float32)
    for (top, bottom), (left, right) in product(*(spans(0, side, _TILE) for side in padded.shape)):
        check()
        above, before = min(top, _CONTEXT), min(left, _CONTEXT)
        tile = padded[top - above : bottom + _CONTEXT, left - before : right + _CONTEXT]
        for dark in (False, True):
            seen = _network().run({"features": features(tile, dark)[None]})[0][0, 0]
            odds[int(dark), top:bottom, left:right] = seen[above:, before:][: bottom - top, : right - left]
    return odds[:, :height, :width]
