"""Cutting a wide crack that sprawls over the photo into lengths. A patch method's work follows a hole's box."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from inpaint_core.base.box import Box
from inpaint_core.engine.regions import Region

_LARGEST_UNCUT = 500_000  # pixels of box
_SPARSE = 4  # times as many pixels in the box as in the hole


def in_lengths(region: Region, photo: Box) -> list[tuple[Region, int]]:
    """Each with its turn. Two that touch get different turns, so that the later continues the earlier."""
    placed: list[tuple[Region, int]] = []
    for part in _halved(region, photo):
        taken = {turn for other, turn in placed if other.box.intersection(part.box.grown(1)).area}
        placed.append((part, next(turn for turn in count() if turn not in taken)))
    return placed


def _halved(region: Region, photo: Box) -> Iterator[Region]:
    box = region.box
    if box.area <= max(_LARGEST_UNCUT, _SPARSE * region.extent.area) or not region.extent.is_slender:
        yield region
        return
    # The cut goes where the least of the hole lies, in the middle third of the longer side.
    upright = box.width > box.height
    crossed = np.count_nonzero(region.hole, axis=0 if upright else 1)
    third = len(crossed) // 3
    cut = third + int(crossed[third : 2 * third].argmin())
    first = Box(0, 0, cut, box.height) if upright else Box(0, 0, box.width, cut)
    second = Box.between(cut * upright, cut * (not upright), box.width, box.height)
    for half in (first, second):
        yield from _halved(Region.of(region.hole[half.slices], half.moved(box.x, box.y), photo), photo)
