"""The pictures that PatchMatch works through, each half the size of the last."""

from collections.abc import Generator
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.threads import each_in_turns, spans
from inpaint_core.methods.common.patches.sources import clearance_in, fitting_radius
from inpaint_core.methods.common.patches.vector import with_slack
from inpaint_core.methods.contract import Crop
from inpaint_core.methods.patchmatch.features import TEXTURE_REACH, Palette
from inpaint_core.methods.patchmatch.guess import Guess

_FEWEST_SOURCES = 700  # With fewer, even plain background has no whole patch, and the subject gets copied.
_FEWEST_PAINTED_SOURCES = 50
_LEAST_WHOLE_SHARE = 0.02  # If less of the source has room for a whole patch, the patches shrink.
_BAND = 200_000  # pixels


class Masks(NamedTuple):
    """A crop's masks, `scale` times smaller."""

    hole: Mask
    source: Mask
    scale: int


class Layer(NamedTuple):
    features: Array
    pixels: Array
    """The flat buffer behind `features`."""
    masks: Masks
    valid: Mask
    """Where a whole source patch is centred."""
    radius: int


def build_pyramid(
    crop: Crop, palette: Palette, guess: Guess | None, count: int, radius: int
) -> Generator[None, None, list[Layer]]:
    """Coarsest first. There are fewer than `count` if the sources would run out."""
    valid = patch_centres(crop.source, radius)
    if np.count_nonzero(valid) < _LEAST_WHOLE_SHARE * np.count_nonzero(crop.source):
        radius = fitting_radius(clearance_in(crop.source), radius)
        valid = patch_centres(crop.source, radius)
    layers = [Layer(*with_slack((*valid.shape, 4)), Masks(crop.hole, crop.source, 1), valid, radius)]
    yield from _describe(crop, palette, layers[0].features)
    if guess:
        guess.draw_into(layers[0].features, palette)
    while len(layers) < count:
        yield
        hole, source, scale = layers[-1].masks
        masks = Masks(_halved_mask(hole), ~_halved_mask(~source), 2 * scale)
        valid = patch_centres(masks.source, radius)
        if np.count_nonzero(valid) < (_FEWEST_PAINTED_SOURCES if crop.steered else _FEWEST_SOURCES):
            break
        features, pixels = with_slack((*valid.shape, 4))
        features[...] = halved(layers[-1].features)
        layers.append(Layer(features, pixels, masks, valid, radius))
    return layers[::-1]


def _describe(crop: Crop, palette: Palette, features: Array) -> Generator[None]:
    """Band by band, which stays in the cache."""
    height, width = crop.hole.shape

    def describe(rows: tuple[int, int]) -> None:
        top, bottom = rows
        start = max(0, top - TEXTURE_REACH)
        band = slice(start, bottom + TEXTURE_REACH)
        features[top:bottom] = palette.features(crop.image[band], crop.hole[band])[top - start : bottom - start]

    yield from each_in_turns(describe, spans(0, height, max(8 * TEXTURE_REACH, _BAND // width)))


def halved(plane: Array) -> Array:
    even = plane
    if len(plane) % 2 or plane.shape[1] % 2:
        even = cv2.copyMakeBorder(plane, 0, len(plane) % 2, 0, plane.shape[1] % 2, cv2.BORDER_REPLICATE)
    half = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return half.reshape(*half.shape[:2], *plane.shape[2:])


def _halved_mask(mask: Mask) -> Mask:
    """True where any of the four pixels is."""
    return halved(mask.view(np.uint8) * np.uint8(255)) > 0


def grown(mask: Mask, radius: int) -> Mask:
    return cv2.dilate(mask.view(np.uint8), np.ones((2 * radius + 1,) * 2, np.uint8)).view(bool)


def patch_centres(area: Mask, radius: int) -> Mask:
    square = np.ones((2 * radius + 1,) * 2, np.uint8)
    return cv2.erode(area.view(np.uint8), square, borderType=cv2.BORDER_CONSTANT, borderValue=0).view(bool)
