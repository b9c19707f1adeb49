"""From a photo's own pixels to the screen's."""

import math
from dataclasses import dataclass
from functools import cached_property

import cv2

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.files.colour import for_display
from inpaint_core.retouch.adjustment import Adjustment


@dataclass(frozen=True)
class Look:
    """The adjustments are applied in the photo's own colours and depth, as on saving, and then the profile."""

    icc: bytes | None
    adjustments: tuple[Adjustment, ...] = ()
    """Those over the edits that change something."""

    @property
    def adjusted(self) -> bool:
        return bool(self.adjustments)

    @cached_property
    def reach(self) -> int:
        return sum(adjustment.reach for adjustment in self.adjustments)

    def margin(self, scale: float) -> int:
        """How many pixels at this scale a part needs around it, to come out as it does in the whole picture."""
        return sum(math.ceil(adjustment.reach * scale) for adjustment in self.adjustments)

    def show(self, pixels: Array, scale: float = 1.0, part: Box | None = None) -> Array:
        """As premultiplied BGRA: `part` of the pixels, or all of them."""
        for adjustment in self.adjustments:
            pixels = adjustment.apply(pixels, scale)
        shown = cv2.cvtColor(for_display(pixels[part.slices] if part else pixels, self.icc), cv2.COLOR_RGBA2BGRA)
        return cv2.cvtColor(shown, cv2.COLOR_RGBA2mRGBA) if pixels.shape[2:] in ((2,), (4,)) else shown
