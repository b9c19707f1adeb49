"""Showing a scan to the network, which `tools/train_dust.py` trains on synthetic dust."""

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
_CONTEXT = 32  # pixels round a tile

_LEVELS = np.arange(256, dtype=np.float32) - 128
_TONE = _LEVELS / 64
_FINE = np.arcsinh(_LEVELS / 4)  # Faint marks count for nearly as much as bold ones.
_BROAD = np.arcsinh(_LEVELS / 12)


def features(grey: Array) -> Array:
    """3 x H x W float32 from 8-bit grey: the tone, and how each pixel stands out from near and from further away."""
    fine = cv2.addWeighted(grey, 1, cv2.medianBlur(grey, 5), -1, 128)
    broad = cv2.addWeighted(grey, 1, cv2.blur(grey, (15, 15)), -1, 128)
    return np.stack([cv2.LUT(grey, _TONE), cv2.LUT(fine, _FINE), cv2.LUT(broad, _BROAD)])


@cache
def _network() -> Network:
    return Network(BUNDLED / "dust.onnx")


def look(grey: Array, check: Callable[[], object]) -> Array:
    """2 x H x W: the log-odds that a light mark spoils each pixel, and that a dark one does."""
    height, width = grey.shape
    padded = cv2.copyMakeBorder(grey, 0, -height % _STRIDE, 0, -width % _STRIDE, cv2.BORDER_REFLECT_101)
    odds = np.empty((2, *padded.shape), np.float32)
    for (top, bottom), (left, right) in product(*(spans(0, side, _TILE) for side in padded.shape)):
        check()
        above, before = min(top, _CONTEXT), min(left, _CONTEXT)
        tile = padded[top - above : bottom + _CONTEXT, left - before : right + _CONTEXT]
        seen = _network().run({"features": features(tile)[None]})[0][0]
        odds[:, top:bottom, left:right] = seen[:, above:, before:][:, : bottom - top, : right - left]
    return odds[:, :height, :width]
