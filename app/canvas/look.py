"""From a photo's own pixels to the screen's."""

from dataclasses import dataclass, field
from functools import cached_property

import cv2

from inpaint_core.base.arrays import Array
from inpaint_core.files.colour import for_display
from inpaint_core.retouch.tone import Tone


@dataclass(frozen=True)
class Look:
    """The tone is applied in the photo's own colours and depth, as on saving, and then the profile."""

    icc: bytes | None
    tone: Tone = field(default_factory=Tone)

    @cached_property
    def toned(self) -> bool:
        return bool(self.tone)

    def show(self, pixels: Array) -> Array:
        """As premultiplied BGRA."""
        shown = cv2.cvtColor(
            for_display(self.tone.apply(pixels) if self.toned else pixels, self.icc), cv2.COLOR_RGBA2BGRA
        )
        return cv2.cvtColor(shown, cv2.COLOR_RGBA2mRGBA) if pixels.shape[2:] in ((2,), (4,)) else shown
