"""One fill, from the coarsest level to the finest."""

from collections.abc import Generator

import numpy as np

from inpaint_core.base.arrays import Array, Mask, copy_where
from inpaint_core.base.box import Box
from inpaint_core.base.threads import meanwhile
from inpaint_core.methods.contract import Crop, Update, Updates
from inpaint_core.methods.patchmatch import show
from inpaint_core.methods.patchmatch.contrast import match_contrast
from inpaint_core.methods.patchmatch.edges.guides import ribbons_for
from inpaint_core.methods.patchmatch.edges.ribbons import Ribbons
from inpaint_core.methods.patchmatch.features import Palette
from inpaint_core.methods.patchmatch.finish import copy_patches
from inpaint_core.methods.patchmatch.guess import Guess
from inpaint_core.methods.patchmatch.join import DEEP, join_to_photo
from inpaint_core.methods.patchmatch.lattice import Matches
from inpaint_core.methods.patchmatch.levels import Level
from inpaint_core.methods.patchmatch.objects import find_objects, with_objects_hidden, without_objects
from inpaint_core.methods.patchmatch.pyramid import Layer, Masks, build_pyramid
from inpaint_core.methods.patchmatch.repeats import NO_REPEATS, Repeats, find_repeats
from inpaint_core.methods.patchmatch.shade import lift_shade
from inpaint_core.methods.patchmatch.solve import agreed_field, improve
from inpaint_core.methods.patchmatch.starts import first_guesses


def fill(crop: Crop, count: int, radius: int, effort: int, guess: Guess | None) -> Updates:
    palette = Palette(crop.image, crop.hole)
    if crop.watched:
        yield show.first_look(crop)
    layers = yield from build_pyramid(crop, palette, guess, count, radius)
    # A painted source and a guess both say what the hole is to hold, so nothing else is suggested.
    free = not crop.steered and not guess
    objects = find_objects(layers, crop.extent.depth) if free else None
    if (
        objects
        and not crop.outlined
        and objects.beside.any()
        and (widened := with_objects_hidden(crop, objects.beside))
    ):
        crop = widened
        layers = yield from build_pyramid(crop, palette, guess, count, radius)
    layers_to_copy = without_objects(layers, objects.apart) if objects else layers[:]
    repeats = meanwhile(lambda: NO_REPEATS if guess else find_repeats(layers_to_copy[0]))
    yield None
    ribbons, found = ribbons_for(crop, layers, free, repeats)
    del layers
    yield None
    job = _Job(crop, palette, ribbons, guess, show.Stage(crop, count, found))
    matches = yield from job.solve(layers_to_copy, repeats(), effort)
    yield from job.finish(matches, Masks(crop.hole, crop.source, 1))


class _Job:
    def __init__(self, crop: Crop, palette: Palette, ribbons: Ribbons, guess: Guess | None, stage: show.Stage) -> None:
        self._crop = crop
        self._palette = palette
        self._ribbons = ribbons
        self._guess = guess
        self._stage = stage

    def solve(self, layers: list[Layer], repeats: Repeats, effort: int) -> Generator[Update | None, None, Matches]:
        """The finest level's matches. `layers` is emptied on the way, so that their memory is free for finishing."""
        crop = self._crop
        random = np.random.default_rng(self._crop.seed)

        def next_level(rank: int) -> Level:
            layer = layers.pop(0)
            return Level(crop, layer, rank, self._settled(layer, rank), repeats.factors)

        level = next_level(0)
        starts = first_guesses(level, repeats.shifts, random)
        field = yield from agreed_field(level, starts, effort, random, repeats.tiled)
        while layers:
            if crop.watched:
                yield from self.finish(level.matches(field, self._palette.unmix), level.layer.masks)
            coarse = level
            level = next_level(level.rank + 1)
            yield None
            field = level.inherited(coarse, field)
            yield from improve(level, field, effort, random)
        return level.matches(field, self._palette.unmix)

    def _settled(self, layer: Layer, rank: int) -> Array:
        drawn = self._ribbons.settle(layer)
        if self._guess and (not rank or layer.masks.scale >= self._guess.scale):
            return np.flatnonzero(layer.masks.hole)
        return drawn

    def finish(self, matches: Matches, masks: Masks) -> Updates:
        """Put a level's picture into the crop: at once, or patch by patch if someone watches."""
        image = show.shrunk(self._crop.image, masks.scale)
        box, filled = yield from self._picture(matches, masks, image)
        if self._crop.watched:
            yield from self._stage.landing(matches, masks, image, box, filled)
        else:
            copy_where(image[box.slices], filled, masks.hole[box.slices])

    def _picture(self, matches: Matches, masks: Masks, image: Array) -> Generator[None, None, tuple[Box, Array]]:
        box, filled = yield from copy_patches(
            matches, masks, image, max(self._crop.extent.span, 16) / masks.scale, self._crop.steered
        )
        if self._guess:
            self._guess.impose(filled, box, masks.scale)
        self._ribbons.lay_over(filled, box, image, masks)
        if masks.scale == 1 and not self._crop.steered:
            yield from self._blend_in(filled, box, image, masks.hole)
        return box, filled.clip(*self._palette.limits, out=filled)

    def _blend_in(self, filled: Array, box: Box, image: Array, hole: Mask) -> Generator[None]:
        extent = self._crop.extent
        free = not self._guess  # A guess has settled the light and the large shapes.
        if free and not extent.is_slender:
            lift_shade(filled, box, image, hole, extent.depth)
        yield from join_to_photo(filled, box, image, hole, extent.depth, coarse=free)
        if extent.depth <= DEEP:  # Deep holes come out as detailed as their ground.
            match_contrast(filled, box, image, hole)
