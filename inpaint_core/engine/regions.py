"""Splitting a mask into regions that can be filled on their own.

The work is done on a grid of cells, so that it costs little on a large photo. A thick hole is a region
by itself. Thin ones are gathered where that saves work, and a very long one is cut into lengths.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.compiled import bare_kernel
from inpaint_core.methods.contract import Extent

CELL = 8
_LARGEST_GROUP = 10_000  # cells
_LENGTH = 32  # cells
_REGION_COST = 300  # What a region costs over and above its area, in cells.
_FAR = 60_000


@dataclass(frozen=True, eq=False)
class Region:
    box: Box
    hole: Mask
    """Covers `box`."""
    extent: Extent

    @classmethod
    def of(cls, hole: Mask, box: Box, photo: Box) -> "Region":
        """The region of a non-empty `hole` that covers `box`, trimmed to fit."""
        tight = Box.around(hole)
        hole = np.ascontiguousarray(hole[tight.slices])
        box = tight.moved(box.x, box.y)
        return cls(box, hole, Extent(_depth(hole, box, photo), int(np.count_nonzero(hole))))


def split(mask: Mask, mask_box: Box, photo: Box) -> list[Region]:
    """The regions of `mask`, which covers `mask_box` of the photo, from top to bottom."""
    used = Box.around(mask)
    if not used.area:
        return []
    mask = mask[used.slices]
    origin = used.moved(mask_box.x, mask_box.y)
    counts = _count_cells(mask)
    regions = []
    for cells, chosen in _cell_groups(counts):
        box = cells.scaled(CELL).intersection(Box.of(mask))
        inside = chosen.repeat(CELL, axis=1).repeat(CELL, axis=0)[: box.height, : box.width]
        regions.append(Region.of(mask[box.slices] & inside, box.moved(origin.x, origin.y), photo))
    return sorted(regions, key=lambda region: (region.box.y, region.box.x))


def _cell_groups(counts: Array) -> Iterator[tuple[Box, Mask]]:
    count, labels, stats, _ = cv2.connectedComponentsWithStats((counts > 0).view(np.uint8))
    solid = cv2.erode((counts == CELL * CELL).view(np.uint8), np.ones((2, 2), np.uint8))
    thick = set(labels[solid > 0].tolist())
    thin = []
    for label, (x, y, width, height, area) in enumerate(stats[1:count].tolist(), 1):
        box = Box(x, y, width, height)
        if box.area > max(_LARGEST_GROUP, 5 * area) or (box.area > _LARGEST_GROUP and label not in thick):
            for part, chosen in _cut(labels[box.slices] == label, solid[box.slices]):
                yield part.moved(x, y), chosen
        elif label in thick:
            yield box, labels[box.slices] == label
        else:
            thin.append((*box, label))
    member = np.zeros(count, bool)
    for box, group in _gather(np.array(thin)):
        member[group] = True
        yield box, member.take(labels[box.slices].astype(np.intp))
        member[group] = False


def _cut(cells: Mask, solid: Array) -> Iterator[tuple[Box, Mask]]:
    """A sprawling hole as its thick bodies, whole, and its thin remainder in lengths."""
    bodies = cv2.dilate(solid * cells.view(np.uint8), np.ones((7, 7), np.uint8)).view(bool) & cells
    count, labels, stats, _ = cv2.connectedComponentsWithStats(bodies.view(np.uint8))
    for label in range(1, count):
        box = Box(*stats[label, :4].tolist())
        if box.area <= max(_LARGEST_GROUP, 10 * stats[label, 4]):
            body = labels[box.slices] == label
            cells[box.slices] &= ~body
            yield box, body
    for y in range(0, cells.shape[0], _LENGTH):
        for x in range(0, cells.shape[1], _LENGTH):
            box = Box(x, y, _LENGTH, _LENGTH).intersection(Box.of(cells))
            if cells[box.slices].any():
                yield box, cells[box.slices]


def _gather(holes: Array) -> Iterator[tuple[Box, Array]]:
    """Halve a set of thin holes until one crop of each part is cheaper than a crop of each hole.

    Each row is x, y, width, height and label.
    """
    if not len(holes):
        return
    corners = holes[:, :2]
    sizes = holes[:, 2:4]
    around = Box.between(*corners.min(axis=0), *(corners + sizes).max(axis=0))
    if len(holes) == 1 or around.area <= min(_LARGEST_GROUP, (sizes.prod(axis=1) + _REGION_COST).sum()):
        yield around, holes[:, 4]
        return
    holes = holes[np.argsort(corners[:, int(around.height > around.width)], kind="stable")]
    yield from _gather(holes[: len(holes) // 2])
    yield from _gather(holes[len(holes) // 2 :])


def _count_cells(mask: Mask) -> Array:
    """How many pixels of each cell are masked. A cell is one byte wide."""
    rows = np.bitwise_count(np.packbits(mask, axis=1))
    counts: Array = rows[::CELL].copy()
    for row in range(1, CELL):
        counts[: len(rows[row::CELL])] += rows[row::CELL]
    return counts


def _depth(hole: Mask, box: Box, photo: Box) -> float:
    """The greatest distance to a known pixel. Nothing is known beyond a side that lies on the photo's edge."""
    distance = np.zeros((box.height + 2, box.width + 2), np.uint16)
    distance[:, 0] = _FAR * (box.x == 0)
    distance[:, -1] = _FAR * (box.right == photo.right)
    distance[0] = _FAR * (box.y == 0)
    distance[-1] = _FAR * (box.bottom == photo.bottom)
    places = np.flatnonzero(np.pad(hole, 1))
    return min(_chamfer(distance.ravel(), places, box.width + 2) / 3, max(box.width, box.height))


@bare_kernel
def _chamfer(distance: Array, places: Array, width: int) -> int:
    """The 3-4 distance transform of a flat plane, at `places`. Returns its greatest value."""
    for i in places:
        straight = min(distance[i - 1], distance[i - width]) + 3
        slanted = min(distance[i - width - 1], distance[i - width + 1]) + 4
        distance[i] = min(min(straight, slanted), _FAR)
    deepest = 0
    for i in places[::-1]:
        straight = min(distance[i + 1], distance[i + width]) + 3
        slanted = min(distance[i + width - 1], distance[i + width + 1]) + 4
        distance[i] = min(min(straight, slanted), int(distance[i]))
        deepest = max(deepest, int(distance[i]))
    return deepest
