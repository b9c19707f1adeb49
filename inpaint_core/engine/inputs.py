"""The inputs of one fill, and the crop of them that a method gets for a region."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import accumulate

import cv2
import numpy as np

from inpaint_core.base.area import Area, dilated
from inpaint_core.base.arrays import Array, Mask, has_alpha, to_float, visible, white_of
from inpaint_core.base.box import Box
from inpaint_core.base.checks import check_finite
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.threads import each, spans
from inpaint_core.engine.halo import halo_of
from inpaint_core.engine.neighbours import things_in
from inpaint_core.engine.regions import CELL, Region
from inpaint_core.methods.common.behind import with_ground_behind
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Solver

_STRIP = 64  # rows
_MARGIN = 48  # pixels
_WORTH_SHARING = 3_000_000  # values
_ADJOINING = np.ones((2 * CELL - 1,) * 2, np.uint8)


@dataclass(eq=False)
class FillInputs:
    image: Array
    """H x W x C, never written to."""
    mask: Mask
    mask_box: Box
    source: Mask | None
    distrust: Mask | Area | None
    guides: Sequence[Array]
    seed: int
    doubts_rim: bool = False
    wraps: bool = False
    """True if the left and right edges meet. A crop may then reach beyond them."""
    neighbours: Area | None = None
    settled: list[tuple[Region, Array]] = field(default_factory=list)
    """Fills of earlier turns, which later ones treat as known."""

    @cached_property
    def photo(self) -> Box:
        return Box.of(self.image)

    def look(self, origin: Box, box: Box) -> tuple[Array, Mask]:
        """See `Look`. The box is counted from the corner of `origin`."""
        box = box.moved(origin.x, origin.y).intersection(self.photo)
        image = to_float(self.image[box.slices])
        known = ~self._masked(box) & visible(image)
        check_finite(image, ~known)
        return image, known

    def crop(self, region: Region, solver: Solver, reach: int, watched: bool) -> tuple[Box, Crop]:
        steered = solver.uses_source and self.source is not None
        guides = [line for line in self.guides if solver.uses_guides and _bounds(line).intersection(region.box).area]
        box = self._surroundings(region, reach, steered, guides)
        parts = [self._read(part, steered) for part in self._parts(box)]
        image, unknown, source = parts[0] if len(parts) == 1 else map(np.hstack, zip(*parts, strict=True))
        hole = np.zeros_like(unknown)
        hole[region.box.relative_to(box).slices] = region.hole
        others = bool(np.count_nonzero(unknown) > region.extent.area)
        if others:
            # Other regions show in the crop. What adjoins the hole is solved with it; the rest is roughed in.
            hole = unknown if len(parts) > 1 else cv2.dilate(hole.view(np.uint8), _ADJOINING).view(bool) & unknown
        things = things_in(box, self.neighbours, region) if self.neighbours else None
        if things is not None and (source & ~things).any():
            hole = with_ground_behind(hole, things, region.extent.depth)
            unknown, source, others = unknown | things, source & ~things, True
        _cover_hidden_colours(image, unknown)
        if has_alpha(image) and not steered:
            source = _keep_opacity(image, hole, unknown, source)
        halo = halo_of(image, hole, unknown, region.extent.depth) if self.doubts_rim else None
        if halo is not None and (source & ~halo).any():
            hole = hole | halo
            unknown = unknown | halo
            source = source & ~halo
        if others:
            _rough_in(image, unknown, unknown & ~hole)
        image.reshape(-1, image.shape[2])[np.flatnonzero(hole)] = 0
        return box, Crop(
            image=image,
            hole=hole,
            source=source,
            extent=region.extent,
            guides=[line - (box.x, box.y) for line in guides],
            seed=self.seed,
            watched=watched,
            steered=steered,
            seams=list(accumulate(part.width for part in self._parts(box)[:-1])),
            outlined=things is not None,
            eight_bit=self.image.dtype == np.uint8,
            dtype=self.image.dtype.newbyteorder("="),
        )

    def _parts(self, box: Box) -> list[Box]:
        """The boxes of the photo that make up one that may reach round a panorama's seam, from left to right."""
        turns = (self.photo.width, 0, -self.photo.width) if self.wraps else (0,)
        return [part for turn in turns if (part := box.moved(turn, 0).intersection(self.photo)).area]

    def _read(self, box: Box, steered: bool) -> tuple[Array, Mask, Mask]:
        """A box's pixels with the earlier fills, those that are still unknown, and those that may be copied."""
        unknown = self._masked(box)
        pixels = self.image[box.slices]
        check_finite(pixels, unknown)
        image = _as_float(pixels)
        source = ~unknown & self.source[box.slices] if steered and self.source is not None else ~unknown
        for earlier, fill in self.settled:
            shared = earlier.box.intersection(box)
            if shared.area:
                here, there = shared.relative_to(box).slices, shared.relative_to(earlier.box).slices
                np.copyto(image[here], to_float(fill[there]), where=earlier.hole[there][..., None])
                unknown[here] &= ~earlier.hole[there]
        return image, unknown, source

    def _masked(self, box: Box) -> Mask:
        """The pixels of a box whose values must have no effect."""
        if isinstance(self.distrust, Area):
            masked = self.distrust.mask(box)
        elif self.distrust is not None:
            masked = self.distrust[box.slices].copy()
        else:
            masked = np.zeros((box.height, box.width), bool)
        shared = box.intersection(self.mask_box)
        if shared.area:
            masked[shared.relative_to(box).slices] |= self.mask[shared.relative_to(self.mask_box).slices]
        return masked

    def _allowed(self, box: Box, steered: bool) -> Mask:
        known = ~self._masked(box)
        return known & self.source[box.slices] if steered and self.source is not None else known

    @cached_property
    def _source_area(self) -> int:
        return sum(int(np.count_nonzero(self._allowed(strip, steered=True))) for strip in _strips(self.photo))

    def check(self, uses_source: bool) -> None:
        """Raise unless there is something sound to fill from."""
        if self.image.dtype.kind == "f":
            for strip in _strips(self.mask_box):
                check_finite(self.image[strip.slices], self._masked(strip))
        if not self.mask.any():
            return
        if all(self._masked(strip).all() for strip in _strips(self.photo)):
            raise InpaintError("All that lies outside the mask is distrusted, so nothing is left to fill it from.")
        if uses_source and self.source is not None and not self._source_area:
            raise InpaintError("The source is empty or lies wholly inside the mask, so there is nothing to copy from.")

    def _surroundings(self, region: Region, reach: int, steered: bool, guides: Sequence[Array]) -> Box:
        """The hole and its reach, grown to take in the guides and enough to copy from."""
        margin = max(reach, CELL + 2)
        near = region.box.grown(margin)
        for line in guides:
            near = near.union(_bounds(line).grown(16).intersection(region.box.grown(4 * margin)))
        box = near = near.intersection(self.photo)
        wanted = min(self._source_area, 4 * region.extent.area + 4096) if steered else 1
        while np.count_nonzero(allowed := self._allowed(box, steered)) < wanted:
            box = box.grown(margin).intersection(self.photo)
            margin *= 2
        box = box if box == near else near.union(Box.around(allowed).moved(box.x, box.y))
        if self.wraps:
            beyond = min(margin, self.photo.width // 2)
            box = box.union(Box(region.box.x - beyond, box.y, region.box.width + 2 * beyond, box.height))
        return box


def _rough_in(image: Array, unknown: Mask, wanted: Mask) -> None:
    """Fill the `wanted` pixels smoothly. They often lie only in the crop's margins, which spares the rest."""
    if min(wanted.shape) > 8 * _MARGIN and not wanted[_MARGIN:-_MARGIN, _MARGIN:-_MARGIN].any():
        wide = _MARGIN + CELL
        sides = np.s_[:wide], np.s_[-wide:], np.s_[:, :wide], np.s_[:, -wide:]
        if not any(unknown[side].all() for side in sides):
            for side in sides:
                fill_smoothly(image[side], unknown[side])
            return
    fill_smoothly(image, unknown)


def _as_float(pixels: Array) -> Array:
    if pixels.size < _WORTH_SHARING:
        return to_float(pixels)
    image = np.empty(pixels.shape, np.float32)
    scale = np.float32(1 / white_of(pixels.dtype))
    bands = [slice(*rows) for rows in spans(0, len(image), len(image) // 4)]
    each(lambda band: np.multiply(pixels[band], scale, out=image[band], dtype=np.float32), bands)
    return image


def _cover_hidden_colours(image: Array, unknown: Mask) -> None:
    """What lies under transparent pixels is anyone's guess, so the colours that show are run on in its place."""
    if has_alpha(image):
        hidden = ~visible(image) & ~unknown
        if hidden.any() and not (hidden | unknown).all():
            colours = image[..., :-1].copy()
            fill_smoothly(colours, hidden | unknown)
            np.copyto(image[..., :-1], colours, where=hidden[..., None])


def _keep_opacity(image: Array, hole: Mask, unknown: Mask, source: Mask) -> Mask:
    """Where the whole rim has one alpha, the fill is to have it too. Returns the part of the source that suits."""
    alpha = image[..., -1]
    rim = alpha[dilated(hole, 1) & ~unknown]
    if not rim.size or np.ptp(rim):
        return source
    alike = source & (alpha == rim[0])
    alpha[...] = rim[0]
    return alike if alike.any() else source


def _strips(box: Box) -> Iterator[Box]:
    """A large box a few rows at a time, so that no mask of its size is made."""
    return (Box.between(box.x, top, box.right, bottom) for top, bottom in spans(box.y, box.bottom, _STRIP))


def _bounds(line: Array) -> Box:
    return Box.between(*np.floor(line.min(axis=0)), *np.ceil(line.max(axis=0)) + 1)
