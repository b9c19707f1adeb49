"""One region and the method that fills it."""

import threading
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import repeat
from typing import Any

import numpy as np

from inpaint_core.base.arrays import Array, copy_where, from_float
from inpaint_core.base.box import Box
from inpaint_core.base.threads import each, spans
from inpaint_core.engine.inputs import FillInputs
from inpaint_core.engine.lengths import in_lengths
from inpaint_core.engine.regions import Region, split
from inpaint_core.methods.contract import Method, Share, Solver, Update

# A vector copy writes back the pixels that it skips, and the boxes of two regions may overlap.
_PASTING = threading.Lock()
_SPARSE = 12  # A hole that covers less than one part in this many of its box is pasted pixel by pixel.
_BAND = 256  # rows


@dataclass(eq=False)
class Task:
    region: Region
    solver: Solver
    settings: Any

    @property
    def levels(self) -> int:
        return self.solver.levels(self.region.extent, self.settings)


def plan(inputs: FillInputs, method: Method, settings: Any) -> list[list[Task]]:
    """The tasks of each turn, in the order of the turns."""
    turns: dict[tuple[int, int, int], list[Task]] = {}
    regions = split(inputs.mask, inputs.mask_box, inputs.photo)

    def shares_of(region: Region) -> list[Share]:
        return method.share_out(region.hole, region.extent, settings, partial(inputs.look, region.box))

    for region, shares in zip(regions, each(shares_of, regions), strict=True):
        for share in shares:
            parts = [region] if share.hole is region.hole else split(share.hole, region.box, inputs.photo)
            for part, delay in _round_the_seam(parts, inputs) if inputs.wraps else zip(parts, repeat(0)):
                for length, turn in in_lengths(part, inputs.photo) if share.solver.halves else [(part, 0)]:
                    turns.setdefault((share.turn, delay, turn), []).append(Task(length, share.solver, share.settings))
    return [turns[turn] for turn in sorted(turns)]


def _round_the_seam(regions: list[Region], inputs: FillInputs) -> Iterator[tuple[Region, int]]:
    """Each with 1 if it must wait: what touches a panorama's right edge continues what was filled at its left."""
    for region in regions:
        box = region.box
        if box.width < inputs.photo.width:
            yield region, int(box.right == inputs.photo.right)
        else:
            left = np.arange(box.width) < box.width // 2
            for delay, half in enumerate((left, ~left)):
                yield Region.of(region.hole & half, box, inputs.photo), delay


class Run:
    """A task in progress."""

    def __init__(self, task: Task, inputs: FillInputs, watched: bool) -> None:
        self.task = task
        self._dtype = inputs.image.dtype
        reach = task.solver.reach(task.region.extent, task.settings)
        self.box, self._crop = inputs.crop(task.region, task.solver, reach, watched)
        self.updates: Iterator[Update | None] = task.solver.run(self._crop, task.settings)

    def pixels(self, box: Box) -> Array:
        """The method's present picture of a box of the photo, in the photo's type."""
        return from_float(self._crop.image[box.relative_to(self.box).slices], self._dtype)

    def paste_into(self, image: Array) -> None:
        """Copy the hole's pixels, and no others, into the whole photo."""
        region = self.task.region
        if _SPARSE * region.extent.area < region.box.area:
            ys, xs = np.divmod(np.flatnonzero(region.hole), region.box.width)
            values = from_float(self._crop.image[region.box.relative_to(self.box).slices][ys, xs], self._dtype)
            with _PASTING:
                image[region.box.slices][ys, xs] = values
            return
        for top, bottom in spans(0, region.box.height, _BAND):
            band = Box(region.box.x, region.box.y + top, region.box.width, bottom - top)
            pixels = self.pixels(band)
            with _PASTING:
                copy_where(image[band.slices], pixels, region.hole[top:bottom])
