"""Splitting a mask into separate stains, since each may have its own colour."""

from collections.abc import Iterator

import cv2
import numpy as np

from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box

_CELL = 8  # Marks in neighbouring cells of this many pixels are one stain.
_MOST_CELLS = 64  # Across a sparse mask. A wide field of dabs is foxing, and one stain.
_LEAST_MARGIN = 16
_MARGIN = 0.08  # of the stain's short side


def pieces(mask: Mask) -> Iterator[tuple[Box, Mask]]:
    """For each stain, a box that includes some of its surroundings, and its own part of the mask in that box."""
    bounds = Box.around(mask)
    if not bounds.area:
        return
    cell = max(_CELL, min(bounds.width, bounds.height) // _MOST_CELLS)
    marked = np.pad(mask[bounds.slices], ((0, -bounds.height % cell), (0, -bounds.width % cell)))
    rows = marked.reshape(-1, cell, marked.shape[1]).any(axis=1)
    cells = rows.reshape(len(marked) // cell, -1, cell).any(axis=2)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(np.asarray(cells, np.uint8))
    for label in range(1, count):
        coarse = Box(*stats[label, :4].tolist())
        own = (labels[coarse.slices] == label).repeat(cell, axis=0).repeat(cell, axis=1)
        own &= marked[coarse.scaled(cell).slices]
        tight = Box.around(own)
        place = tight.moved(bounds.x + cell * coarse.x, bounds.y + cell * coarse.y)
        margin = max(_LEAST_MARGIN, round(_MARGIN * min(place.width, place.height)))
        box = place.grown(margin).intersection(Box.of(mask))
        piece = np.zeros((box.height, box.width), bool)
        piece[place.relative_to(box).slices] = own[tight.slices]
        yield box, piece
