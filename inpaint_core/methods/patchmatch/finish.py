"""From matches to pixels, at the image's full precision and without seams."""

from collections.abc import Generator

import cv2
import numpy as np
from numpy import float32, uint64

from inpaint_core.base.arrays import Array, Mask, brightness, copy_where
from inpaint_core.base.box import Box
from inpaint_core.base.compiled import kernel
from inpaint_core.base.threads import each_in_turns
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.patchmatch.features import Palette
from inpaint_core.methods.patchmatch.kernels import Field, SearchSpace
from inpaint_core.methods.patchmatch.levels import Level
from inpaint_core.methods.patchmatch.solve import bands

_WIDEST_GAP, _WIDEST_STEP = 0.08, 0.2  # Anything more is an edge, which must not be smeared.
_EDGE = 0.12
_FADE = 0.25  # of the hole's span


def finished_hole(
    level: Level, field: Field, image: Array, palette: Palette
) -> Generator[None, None, tuple[Box, Array]]:
    """The box around the hole, and its pixels with the hole filled.

    The known pixels on the rim are copied over too. What that gets wrong is spread smoothly over the fill,
    which hides the outer seam.
    """
    box = Box.around(level.hole).grown(1).intersection(Box.of(level.hole))
    hole, before = level.hole[box.slices], image[box.slices]
    rim_width = min(level.space.radius, 1)
    copied = cv2.dilate(hole.view(np.uint8), np.ones((2 * rim_width + 1,) * 2, np.uint8)).view(bool)
    filled, places, chosen = before.copy(), np.flatnonzero(copied), np.zeros(hole.shape, np.int32)
    yield from each_in_turns(
        lambda part: _copy_best(level.space, field, image, palette.unmix, part, filled, chosen, box.x, box.y),
        [places[first:end] for first, end in bands(len(places))],
    )
    yield from _level_out(filled, _seam_steps(image, level.source, filled, chosen, box.x, box.y), level.space.span)
    # Where the rim is no source, the user wants nothing of its colour.
    gap, rim = np.zeros_like(filled), np.nonzero(copied & level.source[box.slices])
    contrast = np.maximum(_contrast(filled, np.zeros_like(hole)), _contrast(before, hole))
    gap[rim] = _tamed(before[rim] - filled[rim], contrast[rim][:, None])
    fill_smoothly(gap, hole | ~copied)
    filled += gap
    filled.clip(min(0, image.min()), max(1, image.max()), out=filled)
    copy_where(filled, before, ~hole)
    return box, filled


def _contrast(image: Array, hidden: Mask) -> Array:
    """The range of brightness around each pixel, without the hidden ones."""
    luma, square = brightness(np.ascontiguousarray(image)), np.ones((7, 7), np.uint8)
    return np.asarray(cv2.dilate(np.where(hidden, -1e9, luma), square) - cv2.erode(np.where(hidden, 1e9, luma), square))


def _tamed(gaps: Array, contrasts: Array) -> Array:
    """Beside an edge, a wide gap is only that edge a little out of place, and spreading it would leave a smudge."""
    widest = np.where(contrasts > _EDGE, _WIDEST_GAP, 1)
    return np.asarray(gaps.clip(-widest, widest))


def _level_out(filled: Array, steps: Array, span: float) -> Generator[None]:
    """Cancel the inner seams with a correction that fades away from them: a screened Poisson equation."""
    height, width, channels = filled.shape
    rows, columns = (2 * cv2.getOptimalDFTSize((side + 1) // 2) for side in (height, width))
    down, across = (2 - 2 * np.cos(np.pi * np.arange(side, dtype=np.float32) / side) for side in (rows, columns))
    gain = 1 / (down[:, None] + across + np.float32((_FADE * span) ** -2))

    def correct(channel: int) -> None:
        padded = cv2.copyMakeBorder(steps[channel], 0, rows - height, 0, columns - width, cv2.BORDER_CONSTANT)
        filled[..., channel] += cv2.idct(cv2.dct(padded) * gain)[:height, :width]

    yield from each_in_turns(correct, range(channels))


@kernel
def _copy_best(
    space: SearchSpace, field: Field, image: Array, unmix: Array, places: Array,
    out: Array, chosen: Array, left: int, top: int,
) -> None:  # fmt: skip
    """Give each of `places` in `out`, whose corner lies at (left, top) of `image`, the best patch near it.

    A mean of several would blur. The offset that it took goes into `chosen`.
    """
    height, width, channels = image.shape
    radius, offsets, costs, ballots, flat = space.radius, field.offsets, field.costs, field.ballots, image.ravel()
    for place in places:
        row, column = divmod(place, out.shape[1])
        y, x = row + top, column + left
        # The patches nearest to the pixel, of those that cover it and lie inside the image.
        cy, cx = min(max(y, radius), height - 1 - radius), min(max(x, radius), width - 1 - radius)
        best, least = cy * width + cx, float32(np.inf)
        for v in range(max(cy - 2, y - radius, 0), min(cy + 3, y + radius + 1, height)):
            for u in range(max(cx - 2, x - radius, 0), min(cx + 3, x + radius + 1, width)):
                mark = costs[uint64(v * width + u)] * float32(20 + (v - y) ** 2 + (u - x) ** 2)
                if 0 < mark < least:
                    best, least = v * width + u, mark
        chosen[row, column] = offsets[best]
        for c in range(channels):
            bias = unmix[c, 0] * ballots[best, 0] + unmix[c, 1] * ballots[best, 1] + unmix[c, 2] * ballots[best, 2]
            out[row, column, c] = flat[uint64((y * width + x + offsets[best]) * channels + c)] + bias


@kernel
def _beside(source: Mask, place: int, dy: int, dx: int) -> int:
    """A place's neighbour, or the place itself where the source ends."""
    height, width = source.shape
    y, x = place // width + dy, place % width + dx
    return y * width + x if 0 <= y < height and 0 <= x < width and source[y, x] else place


@kernel
def _seam_steps(image: Array, source: Mask, filled: Array, chosen: Array, left: int, top: int) -> Array:
    """For each channel, the divergence of the steps between neighbours that neither one's source has."""
    height, width, channels = filled.shape
    flat, stride = image.reshape(-1, channels), image.shape[1]
    steps = np.zeros((channels, height, width), np.float32)
    for y in range(height):
        for x in range(width):
            own = chosen[y, x]
            for v, u in ((y, x + 1), (y + 1, x)):
                if not own or v == height or u == width or chosen[v, u] == own or not chosen[v, u]:
                    continue
                here, there = (y + top) * stride + x + left, (v + top) * stride + u + left
                first, second = here + own, there + chosen[v, u]
                after, before = _beside(source, first, v - y, u - x), _beside(source, second, y - v, x - u)
                for c in range(channels):
                    due = flat[after, c] - flat[first, c] + flat[second, c] - flat[before, c]
                    excess = min(max(filled[v, u, c] - filled[y, x, c] - due / 2, -_WIDEST_STEP), _WIDEST_STEP)
                    steps[c, y, x] += excess
                    steps[c, v, u] -= excess
    return steps
