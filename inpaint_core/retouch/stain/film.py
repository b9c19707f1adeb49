"""Measuring one stain, on copies of it no larger than each step needs."""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.resizing import covered, resized, zoomed_shape
from inpaint_core.retouch.hue import ToneLine
from inpaint_core.retouch.stain.dye import Dye, measured_dye
from inpaint_core.retouch.stain.edges import sharpened
from inpaint_core.retouch.stain.grey import grey_dye, is_grey
from inpaint_core.retouch.stain.outline import depth_in, outline
from inpaint_core.retouch.stain.sepia import evened
from inpaint_core.retouch.thumbnail import Thumbnail

_FINE_PIXELS = 1_500_000
_COARSE_PIXELS = 250_000
_DEPTHS = (40, 28)  # The network looks at the stain at these sizes: pixels from the mask's edge to its middle.


class Film(NamedTuple):
    """A stain. Its planes cover its box, but may have fewer pixels."""

    dye: Dye
    amount: Array
    tint: Array | None
    """What is still to be taken from each channel of a monochrome print, once the dye is lifted."""

    @classmethod
    def over(cls, pixels: Array, mask: Mask, line: ToneLine | None) -> "Film":
        """The stain under `mask`. `line` is that of the print, if it is monochrome."""
        side = round(max(mask.shape) * min(1, np.sqrt(_FINE_PIXELS / mask.size)))
        colours = Thumbnail.of(pixels, side=side).colours
        mask = covered(mask, colours.shape)
        depth = float(depth_in(mask).max())
        largest = min(1, np.sqrt(_COARSE_PIXELS / mask.size))
        scales = [min(largest, wanted / depth) for wanted in _DEPTHS]
        amount, dye = _outlined(colours, mask, scales)
        amount = sharpened(colours, amount, dye, 1 / scales[0]) * mask
        return cls(dye, amount, None) if line is None else cls(dye, *evened(colours, mask, amount, dye, line))

    def lifted(self, strip: Array, top: int, shape: tuple[int, ...]) -> Array:
        """The rows from `top` of a box of this shape, without the stain."""
        clean = self.dye.lifted(strip, _rows(self.amount, top, len(strip), shape))
        return clean if self.tint is None else clean - _rows(self.tint, top, len(strip), shape)


def _outlined(colours: Array, mask: Mask, scales: list[float]) -> tuple[Array, Dye]:
    """The mean of the network's outlines at these scales, and the dye that goes with it."""
    shapes = [zoomed_shape(mask, scale) for scale in dict.fromkeys(scales)]
    amounts, guesses = zip(*(outline(resized(colours, it), covered(mask, it)) for it in shapes), strict=True)
    amount = np.mean([resized(amount, mask.shape, cv2.INTER_CUBIC) for amount in amounts], axis=0).clip(0)
    if mask.all():  # With nothing clean to go by, the thinnest part is taken to be so.
        amount = (amount - np.percentile(amount, 20)).clip(0)
    small, thickness, guess = resized(colours, shapes[0]), resized(amount, shapes[0]), np.mean(guesses, axis=0)
    if is_grey(small):
        return amount, grey_dye(small[..., 0], thickness, float(guess.mean()))
    return amount, measured_dye(small, thickness, guess)


def _rows(plane: Array, top: int, count: int, shape: tuple[int, ...]) -> Array:
    """Some rows of `plane`, as if it had been enlarged to `shape`."""
    down, across = np.divide(plane.shape[:2], shape)
    source = np.array([[across, 0, (across - 1) / 2], [0, down, (down - 1) / 2 + top * down]])
    flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
    return cv2.warpAffine(plane, source, (shape[1], count), flags=flags, borderMode=cv2.BORDER_REPLICATE)
