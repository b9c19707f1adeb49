"""Previews of a PatchMatch fill: each level's patches as they land, guided ones first, then from the rim inwards."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, copy_where
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.workspace import patch_at
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop, Update
from inpaint_core.methods.patchmatch.lattice import Matches
from inpaint_core.methods.patchmatch.pyramid import Masks, halved

_FIRST_BLOCKS = 6  # across the hole


def first_look(crop: Crop) -> Update:
    """A mosaic to see at once, while the pyramid is built. A smooth fill would look finished."""
    block = max(2, round(crop.extent.span / _FIRST_BLOCKS))
    box = Box.around(crop.hole).grown(block).intersection(Box.of(crop.hole))
    image = crop.image[box.slices]
    hole = crop.hole[box.slices]
    size = -(-box.width // block), -(-box.height // block)
    # The hole is zero, so a block's mean over its share of known pixels is the mean of those.
    known = cv2.resize((~hole).astype(np.float32), size, interpolation=cv2.INTER_AREA)
    mosaic = np.atleast_3d(cv2.resize(image, size, interpolation=cv2.INTER_AREA)) / known.clip(1e-3)[..., None]
    fill_smoothly(mosaic, known < 1e-3)
    copy_where(image, np.atleast_3d(cv2.resize(mosaic, hole.shape[::-1], interpolation=cv2.INTER_NEAREST)), hole)
    return Update("level", 0.0, level=1, picture=mosaic)


def shrunk(image: Array, scale: int) -> Array:
    for _ in range(scale.bit_length() - 1):
        image = halved(image)
    return image


class Stage(NamedTuple):
    """Where a fill of so many `levels` is shown, with the `guides` that it found."""

    crop: Crop
    levels: int
    guides: Sequence[Array]

    def landing(self, matches: Matches, masks: Masks, image: Array, box: Box, filled: Array) -> Iterator[Update]:
        """`filled` is `box` of the level's `image` with the hole filled. Each of its pixels is shown as a block."""
        crop = self.crop
        scale = masks.scale
        width = image.shape[1]
        number = self.levels + 1 - scale.bit_length()
        # Each level has four times the work of the last, but a bar that waited for the finest would look stuck.
        start = (2 ** (number - 1) - 1) / (2**self.levels - 1)
        share = 2 ** (number - 1) / (2**self.levels - 1)
        tiles = _tiling(matches)
        for index, (x, y, offset) in enumerate(tiles.tolist()):
            target = patch_at((x, y), matches.radius)
            source = patch_at(divmod(y * width + x + offset, width)[::-1], matches.radius)
            part = target.intersection(box)
            pixels = filled[part.relative_to(box).slices]
            shown = part.scaled(scale).intersection(Box.of(crop.hole))
            if scale > 1:
                pixels = pixels.repeat(scale, 0).repeat(scale, 1)[: shown.height, : shown.width]
            np.copyto(crop.image[shown.slices], pixels, where=crop.hole[shown.slices][..., None])
            fraction = start + share * index / len(tiles)
            yield Update(
                "patch", fraction, target.scaled(scale), number, source=source.scaled(scale), guides=self.guides
            )
        if scale > 1:
            copy_where(image[box.slices], filled, masks.hole[box.slices])
        around = box.grown(max(box.width, box.height) // 4).intersection(Box.of(image))
        fraction = 1.0 if scale == 1 else start + share
        yield Update("level", fraction, level=number, picture=image[around.slices], guides=self.guides)


def _tiling(matches: Matches) -> Array:
    """Rows of (x, y, offset) for patches that cover the hole, in the order in which they land."""
    lattice = matches.lattice

    def spaced(axis: Array) -> Array:
        skip = (2 * matches.radius + 1) // np.diff(axis).max(initial=1)
        return np.unique(np.append(np.arange(0, len(axis), skip), len(axis) - 1))

    nodes = (spaced(lattice.rows)[:, None] * len(lattice.columns) + spaced(lattice.columns)).ravel()
    nodes = nodes[matches.costs[nodes] > 0]
    nodes = nodes[np.argsort(matches.depths[nodes], kind="stable")]
    rows, columns = np.divmod(nodes, len(lattice.columns))
    return np.stack([lattice.columns[columns], lattice.rows[rows], matches.offsets[nodes]], axis=1)
