"""Previews of a PatchMatch fill: each level's patches as they land, guided ones first, then from the rim inwards."""

from collections.abc import Iterator

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.workspace import patch_at
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Update
from inpaint_core.methods.patchmatch.kernels import Field
from inpaint_core.methods.patchmatch.levels import Level, halved


def first_look(crop: Crop) -> Update:
    """Something to see at once, while the pyramid is built."""
    box = Box.around(crop.hole).grown(2).intersection(Box.of(crop.hole))
    picture = crop.image[box.slices].copy()
    fill_smoothly(picture, crop.hole[box.slices])
    crop.image[box.slices] = picture
    shrink = 1 + max(picture.shape) // 64
    return Update("level", 0.0, level=1, picture=picture[::shrink, ::shrink])


def shrunk(image: Array, level: Level) -> Array:
    for _ in range(level.scale.bit_length() - 1):
        image = halved(image)
    return image


def landing(
    crop: Crop, level: Level, field: Field, image: Array, box: Box, filled: Array, number: int, count: int
) -> Iterator[Update]:
    """`filled` is `box` of the level's `image` with the hole filled. At full size it ends up in the crop."""
    space, scale, whole = level.space, level.scale, Box.of(crop.hole)
    centres = _tiling(level)
    # Each level has four times the work of the last, but a bar that waited for the finest would look stuck.
    start, share = (2 ** (number - 1) - 1) / (2**count - 1), 2 ** (number - 1) / (2**count - 1)
    for index, centre in enumerate(centres.tolist()):
        target, source = (
            patch_at((place % space.width, place // space.width), space.radius)
            for place in (centre, centre + int(field.offsets[centre]))
        )
        part = target.intersection(box)
        pixels, shown = filled[part.relative_to(box).slices], part.scaled(scale).intersection(whole)
        if scale > 1:
            pixels = pixels.repeat(scale, 0).repeat(scale, 1)[: shown.height, : shown.width]
        np.copyto(crop.image[shown.slices], pixels, where=crop.hole[shown.slices][..., None])
        fraction = start + share * index / len(centres)
        yield Update("patch", fraction, target.scaled(scale), number, source=source.scaled(scale))
    if scale > 1:
        image[box.slices] = filled
    around = box.grown(max(box.width, box.height) // 4).intersection(Box.of(image))
    yield Update("level", 1.0 if scale == 1 else start + share, level=number, picture=image[around.slices])


def _tiling(level: Level) -> Array:
    """The centres of patches that cover the hole."""
    space, side = level.space, 2 * level.space.radius + 1
    ys, xs = np.divmod(level.places, space.width)
    ys = np.minimum(ys // side * side + space.radius, len(level.hole) - 1 - space.radius)
    xs = np.minimum(xs // side * side + space.radius, space.width - 1 - space.radius)
    chosen = np.zeros(level.hole.size, bool)
    chosen[ys * space.width + xs] = True
    centres = np.flatnonzero(chosen)
    unguided = space.lanes[centres] == 0 if len(space.lanes) else np.ones(len(centres), bool)
    return centres[np.lexsort((-space.trust[np.searchsorted(space.targets, centres)], unguided))]
