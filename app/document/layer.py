"""One kind of mark, painted over the whole photo."""

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box


class Layer:
    def __init__(self, photo: Box) -> None:
        self.plane: Mask = np.zeros((photo.height, photo.width), bool)
        self.count = 0
        self.used = Box(0, 0, 0, 0)
        """Holds every marked pixel, and perhaps more."""

    def __bool__(self) -> bool:
        return self.count > 0

    def area(self) -> Area:
        return Area.of(self.plane[self.used.slices], self.used.x, self.used.y)

    def toggle(self, area: Area) -> None:
        # A few pixels spread over a large box, such as dust, are quicker one by one.
        if area.count * 50 < area.box.area:
            points = area.points()
            cleared = np.count_nonzero(self.plane[points])
            self.plane[points] ^= True
        else:
            part = self.plane[area.box.slices]
            mask = area.mask()
            cleared = np.count_nonzero(part & mask)
            part ^= mask
        self.count += area.count - 2 * int(cleared)
        self.used = self.used.union(area.box) if self.count else Box(0, 0, 0, 0)

    def differing(self, area: Area, value: bool) -> Area:
        """The pixels of `area` that are not `value`."""
        own = np.packbits(self.plane[area.box.slices], axis=1)
        bits = area.bits & (~own if value else own)
        return Area(area.box, bits) if bits.any() else Area.nothing()
