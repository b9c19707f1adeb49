"""The Gaussian and Laplacian pyramid of a picture with a hole, kept up to date as the hole is filled."""

from collections.abc import Callable, Generator
from itertools import pairwise

import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.base.compiled import kernel
from inpaint_core.base.threads import each_in_turns, spans
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.sources import byte_scale
from inpaint_core.methods.common.patches.workspace import Workspace
from inpaint_core.methods.contract import Crop

_LEAST_SOURCE = 64  # pixels that a level must have to copy from
_BAND = 100_000  # pixels for a thread
_TAPS = (1.0, 3.0, 3.0, 1.0)


def build_levels(crop: Crop, count: int, radius: int) -> Generator[None, None, list[Workspace]]:
    """Finest first. After its Gaussian channels, each level but the coarsest has the Laplacian of each colour."""
    channels = crop.image.shape[2]
    colours = colour_channels(crop.image)
    sources = _halved_sources(crop.source, count)
    planes = [np.zeros((*source.shape, channels + colours), np.float32) for source in sources[:-1]]
    planes.append(np.zeros((*sources[-1].shape, channels), np.float32))
    planes[0][..., :channels] = crop.image
    unknowns = [crop.hole, *map(np.zeros_like, sources[1:])]
    for (fine, fine_unknown), (coarse, unknown) in pairwise(zip(planes, unknowns, strict=True)):
        yield from _in_bands(_reduce, fine, fine_unknown, coarse, unknown, channels, over=coarse)
        yield from _in_bands(_subtract, fine, coarse, channels, over=fine)
    gain, bias = byte_scale(crop.image)
    scales = [(gain, bias)] * channels + [(gain, 128.0)] * colours
    levels = []
    for values, unknown, source in zip(planes, unknowns, sources, strict=True):
        levels.append(Workspace(values, unknown, source, radius, Rule(colours=colours), scales[: values.shape[2]]))
        yield
    return levels


def update_levels(levels: list[Workspace], box: Box, confidence: float, channels: int) -> None:
    """Follow a patch that was pasted into `box` of the finest level."""
    for fine, coarse in pairwise(levels):
        box = Box.between(box.x // 2, box.y // 2, box.right // 2 + 1, box.bottom // 2 + 1)
        box = box.grown(1).intersection(coarse.bounds)
        _reduce(fine.values, fine.unknown, coarse.values, coarse.unknown, channels, *box)
        coarse.quantise(box)
        coarse.front.refresh(box, confidence)
        changed = box.grown(1).scaled(2).intersection(fine.bounds)
        _subtract(fine.values, coarse.values, channels, *changed)
        fine.quantise(changed)


def _halved_sources(source: Mask, count: int) -> list[Mask]:
    """A coarse pixel is a source if all four of its own are."""
    sources = [source]
    while len(sources) < count:
        even = np.pad(source, ((0, len(source) % 2), (0, source.shape[1] % 2)), "edge")
        source = even[::2, ::2] & even[1::2, ::2] & even[::2, 1::2] & even[1::2, 1::2]
        if np.count_nonzero(source) < _LEAST_SOURCE:
            break
        sources.append(source)
    return sources


def _in_bands(function: Callable[..., None], *arguments: object, over: Array) -> Generator[None]:
    height, width = over.shape[:2]
    bands = spans(0, height, _BAND // width)
    yield from each_in_turns(lambda band: function(*arguments, 0, band[0], width, band[1] - band[0]), bands)


@kernel
def _reduce(
    fine: Array, fine_unknown: Mask, coarse: Array, unknown: Mask, channels: int,
    left: int, top: int, across: int, down: int,
) -> None:  # fmt: skip
    """A binomial mean of the known pixels. A coarse pixel is unknown while any of its own four is."""
    height, width = fine_unknown.shape
    for y in range(top, top + down):
        for x in range(left, left + across):
            for c in range(channels):
                total = weight = 0.0
                missing = False
                for m in range(4):
                    v = min(max(2 * y + m - 1, 0), height - 1)
                    for n in range(4):
                        u = min(max(2 * x + n - 1, 0), width - 1)
                        if fine_unknown[v, u]:
                            missing |= 1 <= m <= 2 and 1 <= n <= 2
                        else:
                            weight += _TAPS[m] * _TAPS[n]
                            total += _TAPS[m] * _TAPS[n] * fine[v, u, c]
                coarse[y, x, c] = total / max(weight, 1.0)
                unknown[y, x] = missing


@kernel
def _subtract(fine: Array, coarse: Array, channels: int, left: int, top: int, across: int, down: int) -> None:
    """The Laplacian: the level less the next one expanded."""
    for y in range(top, top + down):
        y0 = y // 2
        y1 = min(max(y0 + 2 * (y & 1) - 1, 0), coarse.shape[0] - 1)
        for x in range(left, left + across):
            x0 = x // 2
            x1 = min(max(x0 + 2 * (x & 1) - 1, 0), coarse.shape[1] - 1)
            for c in range(fine.shape[2] - channels):
                sides = coarse[y0, x1, c] + coarse[y1, x0, c]
                fine[y, x, channels + c] = fine[y, x, c] - (9 * coarse[y0, x0, c] + 3 * sides + coarse[y1, x1, c]) / 16
