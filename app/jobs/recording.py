"""The past of a watched fill, kept within a fixed number of bytes so that any moment of it can be seen again."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, copy_where
from inpaint_core.base.box import Box
from inpaint_core.engine.progress import FINAL, OPEN, Progress
from inpaint_core.engine.step import Step
from inpaint_core.methods.insight import Insight

MOST_BYTES = 64 << 20
_CELL = 64  # pixels; a moment keeps the cells that changed since the one before
_BLOCK = 4  # cells a side
_LEAST_COPIES = 6  # of the whole hole that must fit. A hole too large for that is kept at a lower resolution.
_OVERHEAD = 400  # bytes of Python objects round a cell or a moment
Cell = tuple[int, int]
_serial = attrgetter("serial")


class Moment(NamedTuple):
    """All that is shown of a step, but for its pixels."""

    label: str
    fraction: float = 0.0
    level: int | None = None
    target: Box | None = None
    source: Box | None = None
    guides: tuple[Array, ...] = ()
    insight: Insight | None = None
    """None if the fill is not being watched."""
    scale: int = 1
    serial: int = 0
    """Its place in a recording."""

    @classmethod
    def of(cls, step: Step) -> "Moment":
        return cls(step.label, step.fraction, step.level, step.target, step.source, step.guides)

    @property
    def size(self) -> int:
        """About, in bytes."""
        insight = self.insight or Insight("")
        arrays = [*self.guides, insight.front, *(picture for _, picture in insight.pictures)]
        return _OVERHEAD * (1 + len(insight.links)) + sum(
            _OVERHEAD + each.nbytes for each in arrays if each is not None
        )


class _Version(NamedTuple):
    serial: int
    pixels: Array
    stages: Array

    @property
    def size(self) -> int:
        return _OVERHEAD + self.pixels.nbytes + self.stages.nbytes


class Recording:
    """A worker adds to it while the window reads. When it is full, every other moment is merged into the next."""

    def __init__(self, area: Area, original: Array, most_bytes: int = MOST_BYTES) -> None:
        self.area = area
        self.moments = [Moment("Before", insight=Insight("The damage, before the fill."))]
        self.landmarks = {0}
        """The serials of moments that are the last to be merged away."""
        self._most_bytes = most_bytes
        self._spacing = 0.0
        cells = _cells_under(area)
        whole = len(cells) * _CELL**2 * (original[0, 0].nbytes + 1)
        self._stride = 1
        while _LEAST_COPIES * whole > most_bytes * self._stride**2 and self._stride < _CELL:
            self._stride *= 2
        self._versions: dict[Cell, list[_Version]] = {}
        self._boxes = {cell: self._box_of(cell) for cell in cells}
        for cell, box in self._boxes.items():
            stages = np.where(area.mask(box), np.uint8(OPEN), np.uint8(FINAL))
            self._versions[cell] = [self._version(0, original[box.slices], stages)]
        self._changed = set(cells)
        self.size = self._measured()

    def note(self, box: Box) -> None:
        """These pixels have changed since the last moment."""
        self._changed.update(self._cells_in(box))

    def is_due(self, moment: Moment) -> bool:
        """Once moments have been merged, new ones come no closer together than those."""
        return moment.fraction - self.moments[-1].fraction >= self._spacing

    def add(self, moment: Moment, progress: Progress) -> None:
        moment = moment._replace(serial=self.moments[-1].serial + 1)
        for cells in self._changed_together():
            self._keep(cells, moment.serial, progress)
        self._changed.clear()
        self.moments.append(moment)
        self.size += moment.size
        while self.size > self._most_bytes and len(self.moments) > 2:
            self._thin_out()

    def _changed_together(self) -> list[list[Cell]]:
        """Cells that lie close are read as one box, since a read costs more than its pixels do."""
        blocks = defaultdict(list)
        for x, y in self._changed:
            blocks[x // _BLOCK, y // _BLOCK].append((x, y))
        return list(blocks.values())

    def _keep(self, cells: list[Cell], serial: int, progress: Progress) -> None:
        whole = Box.enclosing(self._boxes[cell] for cell in cells)
        stages = progress.stages(whole)
        begun = (stages != OPEN) & self.area.mask(whole)
        pixels = progress.pixels(whole)
        for cell in cells:
            part = self._boxes[cell].relative_to(whole).slices
            if begun[part].any():
                self._versions[cell].append(self._version(serial, pixels[part], stages[part]))
                self.size += self._versions[cell][-1].size

    def index_of(self, serial: int) -> int:
        """Of that moment, or of the one into which it was merged."""
        moments = self.moments
        return min(bisect_left(moments, serial, key=_serial), len(moments) - 1)

    def differences(self, first: int, second: int) -> Iterator[Box]:
        """Where two moments, given by their serials, look different."""
        for cell, versions in self._versions.items():
            if bisect_right(versions, first, key=_serial) != bisect_right(versions, second, key=_serial):
                yield self._boxes[cell]

    def pixels(self, serial: int, box: Box, photo: Array) -> Array:
        """`photo` gives what lies outside the hole."""
        pixels = np.atleast_3d(photo[box.slices]).copy()
        recorded = pixels.copy()
        self._paste(serial, box, "pixels", recorded)
        copy_where(pixels, recorded, self.area.mask(box))
        return pixels

    def stages(self, serial: int, box: Box) -> Array:
        stages = np.full((box.height, box.width), FINAL, np.uint8)
        self._paste(serial, box, "stages", stages)
        stages[~self.area.mask(box)] = FINAL
        return stages

    def _paste(self, serial: int, box: Box, field: str, into: Array) -> None:
        for cell in self._cells_in(box):
            versions = self._versions[cell]
            kept = getattr(versions[bisect_right(versions, serial, key=_serial) - 1], field)
            if self._stride > 1:
                kept = kept.repeat(self._stride, 0).repeat(self._stride, 1)
            own = self._boxes[cell]
            shared = own.intersection(box)
            into[shared.relative_to(box).slices] = kept[shared.relative_to(own).slices]

    def _version(self, serial: int, pixels: Array, stages: Array) -> _Version:
        sampled = np.s_[:: self._stride, :: self._stride]
        return _Version(serial, pixels[sampled].copy(), stages[sampled].copy())

    def _thin_out(self) -> None:
        inner = [moment.serial for moment in self.moments[1:-1]]
        dropped = set(([serial for serial in inner if serial not in self.landmarks] or inner)[::2])
        self.moments = [moment for moment in self.moments if moment.serial not in dropped]
        for cell, versions in self._versions.items():
            last_before = {self.index_of(version.serial): version for version in versions}
            self._versions[cell] = list(last_before.values())
        self._spacing = self.moments[-1].fraction / len(self.moments)
        self.size = self._measured()

    def _measured(self) -> int:
        versions = sum(version.size for versions in self._versions.values() for version in versions)
        return versions + sum(moment.size for moment in self.moments)

    def _box_of(self, cell: Cell) -> Box:
        return Box(*cell, 1, 1).scaled(_CELL).moved(*self.area.box[:2]).intersection(self.area.box)

    def _cells_in(self, box: Box) -> Iterable[Cell]:
        part = box.intersection(self.area.box).relative_to(self.area.box)
        columns = range(part.x // _CELL, -(-part.right // _CELL))
        rows = range(part.y // _CELL, -(-part.bottom // _CELL))
        return [(x, y) for y in rows for x in columns if part.area and (x, y) in self._versions]


def _cells_under(area: Area) -> list[Cell]:
    """Counted from the corner of its box."""
    rows = np.maximum.reduceat(area.bits, np.arange(0, area.bits.shape[0], _CELL), axis=0)
    cells = np.maximum.reduceat(rows, np.arange(0, rows.shape[1], _CELL // 8), axis=1)
    return [(x, y) for y, x in np.argwhere(cells).tolist()]
