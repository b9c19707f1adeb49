"""The patches that cover a hole, and their matches.

Pixels are addressed by their flat index, so a match is one number: an offset. Patches are centred on the nodes of a
lattice. On fine levels it leaves out pixels, since neighbouring patches overlap enough to agree anyway.
"""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box


class Lattice(NamedTuple):
    rows: Array
    """The y of each row of nodes."""
    columns: Array

    @classmethod
    def over(cls, box: Box, bounds: Box, radius: int, stride: int) -> "Lattice":
        """Nodes whose patches cover `box`, and lie inside `bounds`."""

        def axis(start: int, end: int, size: int) -> Array:
            first = max(start - radius + stride // 2, radius)
            last = min(end - 1 + radius, size - 1 - radius)
            return np.append(np.arange(first, last, stride), last)

        return cls(axis(box.y, box.bottom, bounds.height), axis(box.x, box.right, bounds.width))

    @property
    def size(self) -> int:
        return len(self.rows) * len(self.columns)

    def sampled(self, plane: Array, box: Box) -> Array:
        """For each node, the value of a plane that covers `box`."""
        return plane.take(self.rows - box.y, 0).take(self.columns - box.x, 1).ravel()

    def nearest(self, ys: Array, xs: Array) -> Array:
        """The node nearest to each point of a grid."""
        row, column = (np.searchsorted((own[1:] + own[:-1]) / 2, at) for own, at in zip(self, (ys, xs), strict=True))
        return np.asarray(row[:, None] * len(self.columns) + column)

    def covering(self, radius: int, reach: int, bounds: Box) -> tuple[Array, Array]:
        """For each y, the first and the end of the rows of nodes whose patches cover it; and likewise for each x.

        Only those within `reach` count, or within `reach` of the last row for a y that lies beyond it.
        """

        def axis(own: Array, size: int) -> Array:
            at = np.arange(size)[:, None]
            ends = (at.clip(own[0], own[-1]) + np.array([-reach, reach])).clip(at - radius, at + radius)
            return np.asarray(np.searchsorted(own, ends + np.array([0, 1])))

        return axis(self.rows, bounds.height), axis(self.columns, bounds.width)


class Field(NamedTuple):
    """A solution on one level. All but `pixels` have an entry for each node, set only where it overlaps the hole."""

    pixels: Array
    offsets: Array
    costs: Array
    ballots: Array
    """The bias of three channels, then the weight of the vote."""


class Matches(NamedTuple):
    """What is kept of a solved level: all that it takes to copy the patches."""

    lattice: Lattice
    radius: int
    offsets: Array
    costs: Array
    biases: Array
    """For each node, what is added to its source, in the image's channels."""
    depths: Array
    """For each node, how far in the hole it lies; -1 on a guide."""
