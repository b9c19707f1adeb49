"""A rectangle of pixels."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array


class Box(NamedTuple):
    x: int
    y: int
    width: int
    height: int

    @classmethod
    def between(cls, left: int, top: int, right: int, bottom: int) -> "Box":
        """From edges, of which right and bottom are exclusive. Crossed edges give an empty box."""
        return cls(int(left), int(top), max(0, int(right - left)), max(0, int(bottom - top)))

    @classmethod
    def of(cls, image: Array) -> "Box":
        return cls(0, 0, image.shape[1], image.shape[0])

    @classmethod
    def around(cls, mask: Array) -> "Box":
        """The tightest box that holds every non-zero pixel; empty if there is none."""
        rows = np.flatnonzero(mask.any(axis=1))
        if not rows.size:
            return cls(0, 0, 0, 0)
        columns = np.flatnonzero(mask[rows[0] : rows[-1] + 1].any(axis=0))
        return cls.between(columns[0], rows[0], columns[-1] + 1, rows[-1] + 1)

    @property
    def right(self) -> int:
        return self.x + self.width

    @property
    def bottom(self) -> int:
        return self.y + self.height

    @property
    def area(self) -> int:
        return self.width * self.height

    @property
    def slices(self) -> tuple[slice, slice]:
        return slice(self.y, self.y + self.height), slice(self.x, self.x + self.width)

    def grown(self, margin: int) -> "Box":
        return Box(self.x - margin, self.y - margin, self.width + 2 * margin, self.height + 2 * margin)

    def moved(self, dx: int, dy: int) -> "Box":
        return Box(self.x + dx, self.y + dy, self.width, self.height)

    def scaled(self, factor: int) -> "Box":
        return Box(self.x * factor, self.y * factor, self.width * factor, self.height * factor)

    def relative_to(self, outer: "Box") -> "Box":
        """This box in the coordinates of an array that covers `outer`."""
        return self.moved(-outer.x, -outer.y)

    def intersection(self, other: "Box") -> "Box":
        return Box.between(
            max(self.x, other.x), max(self.y, other.y), min(self.right, other.right), min(self.bottom, other.bottom)
        )

    @classmethod
    def enclosing(cls, boxes: Iterable["Box"]) -> "Box":
        """The union of any number."""
        sides = [(x, y, x + width, y + height) for x, y, width, height in boxes if width > 0 and height > 0]
        lefts, tops, rights, bottoms = zip(*sides or [(0, 0, 0, 0)], strict=True)
        return cls.between(min(lefts), min(tops), max(rights), max(bottoms))

    def union(self, other: "Box") -> "Box":
        """The smallest box that holds both. An empty box adds nothing."""
        if not self.area or not other.area:
            return self if self.area else other
        return Box.between(
            min(self.x, other.x), min(self.y, other.y), max(self.right, other.right), max(self.bottom, other.bottom)
        )
