"""A part of the photo at a size that is quick to work on, and the way there and back."""

from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask, colour_channels, convert
from inpaint_core.base.box import Box
from inpaint_core.base.resizing import resized
from inpaint_core.finding.objects.prompt import Pixel

_OVERSAMPLING = 3  # A large photo is first thinned to this many pixels, each way, for each one wanted.
_BACKDROP = 128  # What shows through transparent pixels.


@dataclass(frozen=True, eq=False)
class Picture:
    box: Box
    """Where it lies in the photo."""
    colours: Array
    """h x w x 3 uint8."""

    @classmethod
    def of(cls, pixels: Array, box: Box, width: int, height: int) -> "Picture":
        stride = max(1, min(box.width // width, box.height // height) // _OVERSAMPLING)
        thinned = pixels[box.slices][stride // 2 :: stride, stride // 2 :: stride]
        layers = np.atleast_3d(
            resized(np.ascontiguousarray(convert(thinned, np.uint8)), (height, width), cv2.INTER_CUBIC)
        )
        colours = layers[..., : colour_channels(layers)]
        if layers.shape[2] in (2, 4):
            opacity = layers[..., -1:] / np.float32(255)
            colours = np.rint(colours * opacity + _BACKDROP * (1 - opacity)).astype(np.uint8)
        return cls(box, np.broadcast_to(colours, (height, width, 3)).copy())

    @classmethod
    def within(cls, pixels: Array, box: Box, longest_side: int) -> "Picture":
        """Reduced if need be, and never enlarged."""
        shrink = max(1.0, max(box.width, box.height) / longest_side)
        return cls.of(pixels, box, max(1, round(box.width / shrink)), max(1, round(box.height / shrink)))

    @property
    def size(self) -> tuple[int, int]:
        return self.colours.shape[1], self.colours.shape[0]

    @property
    def shrink(self) -> float:
        """How many pixels of the photo lie along one of ours."""
        return float((self.box.area / np.prod(self.size)) ** 0.5)

    def place_of(self, point: Pixel) -> Pixel:
        width, height = self.size
        x = (point[0] - self.box.x + 0.5) * width / self.box.width
        y = (point[1] - self.box.y + 0.5) * height / self.box.height
        return int(x), int(y)

    def mask_of(self, area: Area) -> Mask:
        return np.asarray(cv2.resize(area.mask(self.box).view(np.uint8), self.size) > 0)

    def area_of(self, mask: Mask, margin: float) -> Area:
        """A mask of ours in the photo, wider by `margin` of the photo's pixels, with a smooth outline."""
        if not mask.any():
            return Area.nothing()
        distance = cv2.distanceTransform((~mask).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_5)
        cover = (margin / self.shrink + 1 - distance).clip(0, 1)
        levels = (255 * cover).astype(np.uint8)
        enlarged = cv2.resize(levels, (self.box.width, self.box.height))
        return Area.of(enlarged > 127, self.box.x, self.box.y)
