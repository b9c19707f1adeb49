"""Biradar (2016), "Inpainting using Multiresolution Gaussian Pyramid".

Reduce the image, then expand it and substitute inside the hole, level by level; repeat.
"""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.base.threads import spans
from inpaint_core.methods.common.diffusion import start_choice, start_from_rims
from inpaint_core.methods.common.parts import find_parts
from inpaint_core.methods.contract import Crop, Extent, Solver, Update, Updates
from inpaint_core.methods.parameters import number

_BATCH = 100_000  # pixels between cancel points
_SLOW_AREA = 10_000  # A larger hole shows each repeat.
_THIN_DEPTH = 8
_THIN_REPEATS = 6
_WIDE_REPEATS = 12
_MORE_FROM_BLACK = 4  # times as many repeats


@dataclass(frozen=True)
class PyramidParameters:
    levels: int | None = number(None, "Levels", "How many times the image is halved: the paper's L.", 1, 10)
    a: float = number(0.4, "Kernel centre", "The 5-tap kernel's middle weight. 0.4 is nearly Gaussian.", 0.25, 0.6)
    repeats: int | None = number(None, "Repeats", "How often the pyramid is reduced and expanded.", 1, 200)
    start: str = start_choice()

    def halvings(self, extent: Extent) -> int:
        return self.levels or max(1, math.ceil(math.log2(extent.depth / 2)))

    def rounds(self, extent: Extent) -> int:
        usual = _THIN_REPEATS if extent.depth < _THIN_DEPTH else _WIDE_REPEATS
        return self.repeats or usual * (1 if self.start == "rim" else _MORE_FROM_BLACK)


class _Level(NamedTuple):
    image: Array
    hole: Array
    """Flat indices of the pixels to substitute."""
    moving: Array
    """Flat indices of the pixels that must be reduced again in each repeat."""


def _run(crop: Crop, settings: PyramidParameters) -> Updates:
    if settings.start == "rim":
        start_from_rims(crop.image, crop.hole, *find_parts(crop.hole))
    taps = np.array([0.25 - settings.a / 2, 0.25, settings.a, 0.25, 0.25 - settings.a / 2], np.float32)
    # Expanding, an even pixel draws on three coarse ones and an odd pixel on two.
    taps_by_parity = 2 * np.array([taps[::2], [0, *taps[1::2]]], np.float32)
    levels = _build(crop.image, crop.hole, settings.halvings(crop.extent), taps)
    repeats = settings.rounds(crop.extent)
    for repeat in range(1, repeats + 1):
        for fine, coarse in pairwise(levels if repeat > 1 else []):
            for first, end in spans(0, len(coarse.moving), _BATCH):
                _reduce(fine.image, coarse.image, coarse.moving[first:end], taps)
                yield None
        # Only the last repeat is shown in full, so that the count of levels runs once.
        shown = crop.watched and repeat == repeats
        if shown or (crop.watched and crop.extent.area > _SLOW_AREA):
            note = "" if shown else f"Repeat {repeat} of {repeats}"
            yield _preview(crop, levels, 1, repeat / repeats / len(levels), note)
        for level, (coarse, fine) in enumerate(pairwise(levels[::-1]), 2):
            for first, end in spans(0, len(fine.hole), _BATCH):
                _expand(coarse.image, fine.image, fine.hole[first:end], taps_by_parity)
                yield None
            if shown:
                yield _preview(crop, levels, level, level / len(levels))


def _build(image: Array, hole: Mask, halvings: int, taps: Array) -> list[_Level]:
    pixels = np.flatnonzero(hole)
    levels = [_Level(image, pixels, pixels)]
    share: Array = hole.view(np.uint8) * np.uint8(255)
    moving = share
    for _ in range(halvings):
        image = np.atleast_3d(cv2.sepFilter2D(image, -1, taps, taps, borderType=cv2.BORDER_REPLICATE))[::2, ::2].copy()
        # A coarse pixel is in the hole if most of what it stands for is.
        share = cv2.pyrDown(share)
        moving = cv2.dilate(moving, np.ones((len(taps),) * 2, np.uint8))[::2, ::2]
        levels.append(_Level(image, np.flatnonzero(share > 127), np.flatnonzero(moving > 0)))
    return levels


def _preview(crop: Crop, levels: list[_Level], level: int, fraction: float, note: str = "") -> Update:
    """Show a level in the hole as coarse blocks. The last expansion writes over them."""
    picture = levels[-level].image
    if level < len(levels):
        ys, xs = np.divmod(levels[0].hole, crop.hole.shape[1])
        shift = len(levels) - level
        crop.image[ys, xs] = picture[ys >> shift, xs >> shift]
    return Update("level", fraction, level=level, note=note, picture=picture, stage=fraction)


@kernel
def _reduce(fine: Array, coarse: Array, pixels: Array, taps: Array) -> None:
    """The paper's equation 8, at the given coarse pixels alone."""
    height, width, channels = fine.shape
    for pixel in pixels:
        y, x = divmod(pixel, coarse.shape[1])
        for c in range(channels):
            total = np.float32(0)
            for m in range(5):
                v = np.uint64(min(max(2 * y + m - 2, 0), height - 1))
                for n in range(5):
                    total += taps[m] * taps[n] * fine[v, np.uint64(min(max(2 * x + n - 2, 0), width - 1)), c]
            coarse[y, x, c] = total


@kernel
def _expand(coarse: Array, fine: Array, pixels: Array, taps_by_parity: Array) -> None:
    """Equation 9, with the factor 4 and only whole-number coordinates, which the paper leaves out."""
    height, width, channels = coarse.shape
    for pixel in pixels:
        y, x = divmod(pixel, fine.shape[1])
        for c in range(channels):
            total = np.float32(0)
            for m in range(3):
                v = np.uint64(min(max((y >> 1) + m - 1, 0), height - 1))
                for n in range(3):
                    u = np.uint64(min(max((x >> 1) + n - 1, 0), width - 1))
                    total += taps_by_parity[y & 1, m] * taps_by_parity[x & 1, n] * coarse[v, u, c]
            fine[y, x, c] = total


PYRAMID = Solver(
    name="pyramid",
    title="Gaussian pyramid",
    advice="Quick and smooth: for thin scratches and small stains. Blurs wide holes.",
    idea="The photo is halved until the hole is tiny. Each level is then enlarged to fill the hole in the next.",
    parameters=PyramidParameters,
    halves=True,
    run=_run,
    reach=lambda extent, settings: 4 << settings.halvings(extent),
    levels=lambda extent, settings: settings.halvings(extent) + 1,
)
