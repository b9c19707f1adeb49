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
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.contract import Extent

CELL = 8
_LARGEST_GROUP = 10_000  # cells
_LENGTH = 32  # cells
_REGION_COST = 300  # What a region costs over and above its area, in cells.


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
        hole, box = np.ascontiguousarray(hole[tight.slices]), tight.moved(box.x, box.y)
        edges = box.x == 0, box.y == 0, box.right == photo.right, box.bottom == photo.bottom
        depth, area = _measure(hole, *edges)
        return cls(box, hole, Extent(min(depth, max(box.width, box.height)), area))


def split(mask: Mask, mask_box: Box, photo: Box) -> list[Region]:
    """The regions of `mask`, which covers `mask_box` of the photo, from top to bottom."""
    used = Box.around(mask)
    if not used.area:
        return []
    mask, origin = mask[used.slices], used.moved(mask_box.x, mask_box.y)
    counts = _count_cells(np.ascontiguousarray(mask))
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
            thin.append((box, label))
    member = np.zeros(count, bool)
    for box, group in _gather(thin):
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


def _gather(holes: list[tuple[Box, int]]) -> Iterator[tuple[Box, list[int]]]:
    """Halve a set of thin holes until one crop of each part is cheaper than a crop of each hole."""
    if not holes:
        return
    lefts, tops, rights, bottoms = zip(*[(x, y, x + w, y + h) for (x, y, w, h), _ in holes], strict=True)
    around = Box.between(min(lefts), min(tops), max(rights), max(bottoms))
    if len(holes) == 1 or around.area <= min(_LARGEST_GROUP, sum(w * h + _REGION_COST for (_, _, w, h), _ in holes)):
        yield around, [label for _, label in holes]
        return
    axis = int(around.height > around.width)
    holes.sort(key=lambda hole: hole[0][axis])
    yield from _gather(holes[: len(holes) // 2])
    yield from _gather(holes[len(holes) // 2 :])


@kernel
def _count_cells(mask: Mask) -> Array:
    height, width = mask.shape
    counts = np.zeros((-(-height // CELL), -(-width // CELL)), np.uint8)
    columns = np.zeros(counts.shape[1] * CELL, np.uint8)
    for row in range(len(counts)):
        columns[:] = 0
        for y in range(row * CELL, min(height, row * CELL + CELL)):
            line = mask[y]
            for x in range(width):
                columns[x] += line[x]
        for x in range(len(columns)):
            counts[row, x // CELL] += columns[x]
    return counts


@kernel
def _measure(hole: Mask, left: bool, top: bool, right: bool, bottom: bool) -> tuple[float, int]:
    """Depth by a 3-4 chamfer, and area. Nothing is known beyond a side that lies on the photo's edge."""
    height, width = hole.shape
    far = 60000
    distance = np.zeros((height + 2, width + 2), np.uint16)
    distance[:, 0], distance[:, -1] = far * left, far * right
    distance[0], distance[-1] = far * top, far * bottom
    area = deepest = 0
    for y in range(height):
        above, row, line = distance[y], distance[y + 1], hole[y]
        for x in range(width):
            if line[x]:
                area += 1
                row[x + 1] = min(far, row[x] + 3, above[x + 1] + 3, above[x] + 4, above[x + 2] + 4)
    for y in range(height - 1, -1, -1):
        below, row, line = distance[y + 2], distance[y + 1], hole[y]
        for x in range(width - 1, -1, -1):
            if line[x]:
                row[x + 1] = min(row[x + 1], row[x + 2] + 3, below[x + 1] + 3, below[x] + 4, below[x + 2] + 4)
                deepest = max(deepest, row[x + 1])
    return deepest / 3, area
