"""A set of pixels, kept as bits inside its bounding box."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box

_LARGEST_DISC = 6  # Beyond this radius a distance transform is quicker than a dilation.


@dataclass(frozen=True, eq=False)
class Area:
    box: Box
    bits: Array

    @classmethod
    def of(cls, mask: Mask, x: int = 0, y: int = 0) -> "Area":
        """From a mask whose corner lies at (x, y)."""
        box = Box.around(mask)
        return cls(box.moved(x, y), np.packbits(mask[box.slices], axis=1))

    @classmethod
    def nothing(cls) -> "Area":
        return cls(Box(0, 0, 0, 0), np.zeros((0, 0), np.uint8))

    @classmethod
    def union(cls, areas: Sequence["Area"]) -> "Area":
        box = Box.enclosing(area.box for area in areas)
        mask = np.zeros((box.height, box.width), bool)
        for area in filter(None, areas):
            mask[area.box.relative_to(box).slices] |= area.mask()
        return cls.of(mask, box.x, box.y)

    def __bool__(self) -> bool:
        return self.box.area > 0

    @cached_property
    def count(self) -> int:
        return int(np.bitwise_count(self.bits).sum())

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(np.array(self.box, "<i8").tobytes() + self.bits.tobytes()).hexdigest()

    def within(self, box: Box) -> "Area":
        """The part inside `box`, in that box's coordinates."""
        shared = self.box.intersection(box)
        part = Area.of(self.mask(shared), shared.x - box.x, shared.y - box.y) if shared.area else None
        return part or Area.nothing()

    def mask(self, box: Box | None = None) -> Mask:
        """As a mask that covers `box`, by default its own."""
        if box is None or box == self.box:
            return np.unpackbits(self.bits, axis=1, count=self.box.width).view(bool)
        mask = np.zeros((box.height, box.width), bool)
        shared = box.intersection(self.box)
        if shared.area:
            rows, columns = shared.relative_to(self.box).slices
            first, skipped = divmod(columns.start, 8)
            unpacked = np.unpackbits(self.bits[rows, first : (columns.stop + 7) // 8], axis=1)
            mask[shared.relative_to(box).slices] = unpacked[:, skipped : skipped + shared.width]
        return mask

    def grown(self, pixels: int, photo: Box) -> "Area":
        """Wider by `pixels` all round, within the photo. If they are negative it shrinks, but not from the edge."""
        if not self or not pixels:
            return self
        box = self.box.grown(max(pixels, 1)).intersection(photo)
        mask = self.mask(box)
        return Area.of(dilated(mask, pixels) if pixels > 0 else ~dilated(~mask, -pixels), box.x, box.y)

    def points(self) -> tuple[Array, Array]:
        """The rows and columns of its pixels, in raster order."""
        used = np.flatnonzero(self.bits > 0)
        which, bit = np.divmod(np.flatnonzero(np.unpackbits(self.bits.ravel()[used]).view(bool)), 8)
        ys, octets = np.divmod(used, max(1, self.bits.shape[1]))
        return (ys + self.box.y)[which], (octets * 8 + self.box.x)[which] + bit

    def same_as(self, other: "Area") -> bool:
        return self.box == other.box and np.array_equal(self.bits, other.bits)


def dilated(mask: Mask, radius: int) -> Mask:
    """A mask with all that lies within `radius` of it."""
    reach_squared = radius * radius + radius  # A little more than the radius gives a rounder disc.
    if radius <= _LARGEST_DISC:
        ys, xs = np.ogrid[-radius : radius + 1, -radius : radius + 1]
        return cv2.dilate(mask.view(np.uint8), (xs * xs + ys * ys <= reach_squared).view(np.uint8)).view(bool)
    if not mask.any():
        return mask.copy()
    distance = cv2.distanceTransform((~mask).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_PRECISE)
    return np.asarray(distance <= (reach_squared + 0.5) ** 0.5)
