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


@dataclass(frozen=True)
class PyramidParameters:
    levels: int | None = number(None, "Levels", "How many times the image is halved: the paper's L.", 1, 10)
    a: float = number(0.4, "Kernel centre", "The 5-tap kernel's middle weight. 0.4 is nearly Gaussian.", 0.25, 0.6)
    repeats: int | None = number(None, "Repeats", "How often the pyramid is reduced and expanded.", 1, 200)
    start: str = start_choice()


class _Level(NamedTuple):
    image: Array
    hole: Array
    """Flat indices of the pixels to substitute."""
    moving: Array
    """Flat indices of the pixels that must be reduced again in each repeat."""


def _halvings(extent: Extent, settings: PyramidParameters) -> int:
    return settings.levels or max(1, math.ceil(math.log2(extent.depth / 2)))


def _run(crop: Crop, settings: PyramidParameters) -> Updates:
    if settings.start == "rim":
        start_from_rims(crop.image, crop.hole, *find_parts(crop.hole))
    taps = np.array([0.25 - settings.a / 2, 0.25, settings.a, 0.25, 0.25 - settings.a / 2], np.float32)
    levels = _build(crop.image, crop.hole, _halvings(crop.extent, settings), taps)
    repeats = settings.repeats or (6 if crop.extent.depth < 8 else 12) * (1 if settings.start == "rim" else 4)
    for repeat in range(1, repeats + 1):
        for fine, coarse in pairwise(levels if repeat > 1 else []):
            for first, end in spans(0, len(coarse.moving), _BATCH):
                _reduce(fine.image, coarse.image, coarse.moving[first:end], taps)
                yield None
        # Only the last repeat is shown in full, so that the count of levels runs once.
        shown = crop.watched and repeat == repeats
        if shown or (crop.watched and crop.extent.area > _BATCH / 10):
            note = "" if shown else f"Repeat {repeat} of {repeats}"
            yield _preview(crop, levels, 1, (repeat - 1) / repeats, note)
        for level, (coarse, fine) in enumerate(pairwise(levels[::-1]), 2):
            for first, end in spans(0, len(fine.hole), _BATCH):
                _expand(coarse.image, fine.image, fine.hole[first:end], taps)
                yield None
            if shown:
                yield _preview(crop, levels, level, (repeats - 1 + level / len(levels)) / repeats)


def _build(image: Array, hole: Mask, halvings: int, taps: Array) -> list[_Level]:
    levels = [_Level(image, np.flatnonzero(hole), np.flatnonzero(hole))]
    share: Array = hole.view(np.uint8) * np.uint8(255)
    moving = share
    for _ in range(halvings):
        image = _halved(image, taps)
        # A coarse pixel is in the hole if most of what it stands for is.
        share = cv2.pyrDown(share)
        moving = cv2.dilate(moving, np.ones((5, 5), np.uint8))[::2, ::2]
        levels.append(_Level(image, np.flatnonzero(share > 127), np.flatnonzero(moving > 0)))
    return levels


def _preview(crop: Crop, levels: list[_Level], level: int, fraction: float, note: str = "") -> Update:
    """Show a level in the hole as coarse blocks. The last expansion writes over them."""
    picture = levels[-level].image
    if level < len(levels):
        ys, xs = np.divmod(levels[0].hole, crop.hole.shape[1])
        shift = len(levels) - level
        crop.image[ys, xs] = picture[ys >> shift, xs >> shift]
    return Update("level", fraction, level=level, note=note, picture=picture)


@kernel
def _halved(fine: Array, taps: Array) -> Array:
    """The paper's equation 8, down the columns and then along the rows."""
    height, width, channels = fine.shape
    coarse = np.zeros(((height + 1) // 2, (width + 1) // 2, channels), np.float32)
    rows, line = fine.reshape(height, -1), np.empty(width * channels, np.float32)
    for y in range(len(coarse)):
        line[:] = 0
        for m in range(5):
            row = rows[min(max(2 * y + m - 2, 0), height - 1)]
            for i in range(len(line)):
                line[i] += taps[m] * row[i]
        for x in range(coarse.shape[1]):
            for c in range(channels):
                total = np.float32(0)
                for n in range(5):
                    total += taps[n] * line[np.uint64(min(max(2 * x + n - 2, 0), width - 1) * channels + c)]
                coarse[y, x, c] = total
    return coarse


@kernel
def _reduce(fine: Array, coarse: Array, pixels: Array, taps: Array) -> None:
    """Equation 8 again, at the given coarse pixels alone."""
    (height, width, channels), flat = fine.shape, fine.ravel()
    rows, columns = np.empty(5, np.uint64), np.empty(5, np.uint64)
    for pixel in pixels:
        y, x = divmod(pixel, coarse.shape[1])
        for m in range(5):
            rows[m] = min(max(2 * y + m - 2, 0), height - 1) * width * channels
            columns[m] = min(max(2 * x + m - 2, 0), width - 1) * channels
        for c in range(channels):
            total = np.float32(0)
            for m in range(5):
                for n in range(5):
                    total += taps[m] * taps[n] * flat[rows[m] + columns[n] + np.uint64(c)]
            coarse[y, x, c] = total


@kernel
def _expand(coarse: Array, fine: Array, pixels: Array, taps: Array) -> None:
    """Equation 9, with the factor 4 and only whole-number coordinates, which the paper leaves out."""
    (height, width, channels), flat = coarse.shape, coarse.ravel()
    rows, columns = np.empty(3, np.uint64), np.empty(3, np.uint64)
    by_parity = np.array([[taps[0], taps[2], taps[4]], [np.float32(0), taps[1], taps[3]]]) * np.float32(2)
    for pixel in pixels:
        y, x = divmod(pixel, fine.shape[1])
        down, across = by_parity[y & 1], by_parity[x & 1]
        for m in range(3):
            rows[m] = min(max((y >> 1) + m - 1, 0), height - 1) * width * channels
            columns[m] = min(max((x >> 1) + m - 1, 0), width - 1) * channels
        for c in range(channels):
            total = np.float32(0)
            for m in range(3):
                for n in range(3):
                    total += down[m] * across[n] * flat[rows[m] + columns[n] + np.uint64(c)]
            fine[y, x, c] = total


PYRAMID = Solver(
    name="pyramid",
    title="Gaussian pyramid",
    advice="Quick and smooth: for thin scratches and small stains. Blurs wide holes.",
    parameters=PyramidParameters,
    run=_run,
    reach=lambda extent, settings: 4 << _halvings(extent, settings),
    levels=lambda extent, settings: _halvings(extent, settings) + 1,
)
