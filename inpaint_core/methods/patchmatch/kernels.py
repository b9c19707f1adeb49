"""Search and vote. Pixels are addressed by their flat index, so a match is one number: an offset.

Indices are cast to unsigned in the inner loops, which spares Numba's check for negative ones.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import float32, uint32, uint64

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.patches.vector import add_pixel, patch_gaps

USAGE_CELL = 4
_SIGNLESS = np.uint64(2**63 - 1)
_BIAS_SHARE, _TINT_SHARE = 0.9, 0.3  # How much of a difference in brightness is forgiven, and of that, in colour.
_NOISE_FLOOR = 8.0
_REUSE_COST = 0.005  # for each further target that draws on the same cell
_SIDEWAYS_COST, _UPWARD_COST = 0.2, 0.55  # for a hole's span of distance: scenes change faster upwards


class SearchSpace(NamedTuple):
    """What stays fixed on one level."""

    width: int
    radius: int
    valid: Mask
    """Where a whole source patch is centred."""
    sources: Array
    """The same places as a list to draw from; on fine levels, just one of them."""
    targets: Array
    """The centres of the patches that overlap the hole, in raster order."""
    trust: Array
    """For each target, how much its vote counts: less, the deeper it lies."""
    certainty: Array
    """For each byte of the pixels, its weight in a match."""
    masses: Array
    """For each target, the sum of those weights over one channel of its patch."""
    lanes: Array
    """For each pixel, its guide and its distance from it as one code; 0 away from guides. Empty without any."""
    lane_sources: Array
    """The source places that have a lane, sorted by it."""
    lane_starts: Array
    span: float
    most_bias: float
    """How far a source may be lightened or darkened to fit."""
    discounts: Array
    """A factor on the error for each value of a source's texture. Without it, smooth sources would win too often."""


class Field(NamedTuple):
    """A solution on one level. `offsets`, `costs` and `ballots` have an entry for each pixel, set only at targets."""

    pixels: Array
    offsets: Array
    costs: Array
    ballots: Array
    """The bias of three channels, then the weight of the vote."""
    usage: Array
    """How many targets draw on each small cell of the picture."""


@kernel
def _next_random(state: int) -> int:
    """Unsigned, because the compiler assumes that signed numbers never overflow."""
    return int(np.int64((uint64(state) * uint64(6364136223846793005) + uint64(1442695040888963407)) & _SIGNLESS))


@kernel
def _locate(place: int, width: int) -> tuple[Any, Any, Any]:
    """Row, column and usage cell."""
    y = np.int64(uint32(place) // uint32(width))
    x = place - y * width
    return y, x, y // USAGE_CELL * (width // USAGE_CELL + 1) + x // USAGE_CELL


@kernel
def count_usage(space: SearchSpace, field: Field) -> None:
    usage, offsets = field.usage, field.offsets
    usage[:] = 0
    for target in space.targets:
        usage[_locate(target + offsets[target], space.width)[2]] += 1


@kernel
def search(
    space: SearchSpace, field: Field, before: Array, first: int, end: int,
    backward: bool, reach: int, jumps: int, least_trust: float, seed: int,
) -> None:  # fmt: skip
    """Improve the matches of targets[first:end]. Those of other targets are read from `before`.

    Each tries its two neighbours' offsets, `jumps` places anywhere, and places within `reach` of its best.
    """
    width, radius, valid, sources, targets, trust, certainty, masses, lanes, lane_sources, lane_starts = space[:11]
    pixels, offsets, costs, ballots, usage = field.pixels, field.offsets, field.costs, field.ballots, field.usage.copy()
    size, corner, step = 2 * radius + 1, radius * width + radius, -1 if backward else 1
    most, most_tint, discounts = float32(space.most_bias), float32(_TINT_SHARE * space.most_bias), space.discounts
    lowest, highest, state = targets[first], targets[end - 1], _next_random(seed + first)
    attempts = 3 + jumps + int(np.log2(reach)) + 1
    far_x, far_y = float32(_SIDEWAYS_COST / space.span), float32(_UPWARD_COST / space.span)
    for turn in range(end - first):
        index = uint64(end - 1 - turn if backward else first + turn)
        target = targets[index]
        ty, tx, _ = _locate(target, width)
        lane, mass = lanes[target] if len(lanes) else 0, masses[index]
        share, floor = float32(_BIAS_SHARE) / mass, float32(_NOISE_FLOOR) * mass
        best = target + offsets[uint64(target)]
        best_cell = _locate(best, width)[2]
        best_cost = best_error = float32(np.inf)
        b0 = b1 = b2 = float32(0)
        usage[uint64(best_cell)] -= 1
        for attempt in range(attempts):
            if attempt == 0:
                place = best
            elif attempt < 3:
                beside = target - step * (1 if attempt == 1 else width)
                if uint64(beside) >= uint64(len(offsets)):
                    continue
                place = target + (offsets[uint64(beside)] if lowest <= beside <= highest else before[uint64(beside)])
            else:
                state = _next_random(state)
                if attempt >= 3 + jumps:
                    span = reach >> (attempt - 3 - jumps)
                    dx = (state >> 20 & 0xFFFF) * (2 * span + 1) >> 16
                    dy = (state >> 40 & 0xFFFF) * (2 * span + 1) >> 16
                    place = best + (dy - span) * width + dx - span
                elif lane and lane_starts[lane + 1] > lane_starts[lane]:
                    choices = lane_starts[lane + 1] - lane_starts[lane]
                    place = lane_sources[lane_starts[lane] + ((state >> 31) * choices >> 32)]
                else:
                    place = sources[uint64((state >> 31) * len(sources) >> 32)]
            if (attempt and place == best) or uint64(place) >= uint64(len(valid)) or not valid[uint64(place)]:
                continue
            squares, s0, s1, s2 = patch_gaps(
                pixels, certainty, 4 * (target - corner), 4 * (place - corner), 4 * width, size
            )
            c0 = min(max(s0 * share, -most), most)
            c1, c2 = min(max(s1 * share, -most_tint), most_tint), min(max(s2 * share, -most_tint), most_tint)
            error = (squares - (c0 * s0 + c1 * s1 + c2 * s2) + floor) * discounts[pixels[uint64(4 * place + 3)]]
            if error >= best_cost:
                continue
            sy, sx, cell = _locate(place, width)
            crowd = float32(min(max(0, usage[uint64(cell)] - 20), 200))
            across, down = far_x * float32(sx - tx), far_y * float32(sy - ty)
            cost = error * (float32(1) + float32(_REUSE_COST) * crowd + np.sqrt(across * across + down * down))
            if lane:
                cost += float32(1e4 * min(abs(lane - lanes[place]), 20)) * mass
            if cost < best_cost:
                best, best_cell, best_cost, best_error, b0, b1, b2 = place, cell, cost, error, c0, c1, c2
        usage[uint64(best_cell)] += 1
        at = uint64(target)
        offsets[at], costs[at] = best - target, best_cost / mass
        ballots[at, 0], ballots[at, 1], ballots[at, 2] = b0, b1, b2
        ballots[at, 3] = max(trust[index], least_trust) * np.sqrt(mass / best_error)


@kernel
def vote(space: SearchSpace, field: Field, places: Array) -> None:
    """Set each place to the weighted mean of what the patches over it say."""
    width, radius, pixels, offsets, ballots = space.width, space.radius, field.pixels, field.offsets, field.ballots
    for place in places:
        y, x, _ = _locate(place, width)
        left, right = max(x - radius, 0), min(x + radius + 1, width)
        total, sums = float32(0), (float32(0), float32(0), float32(0), float32(0))
        for row in range(max(y - radius, 0) * width, min((y + radius + 1) * width, len(offsets)), width):
            for target in range(row + left, row + right):
                total += ballots[uint64(target), 3]
                sums = add_pixel(sums, pixels, 4 * (place + offsets[uint64(target)]), ballots, 4 * target)
        for c in range(4):
            pixels[uint64(4 * place + c)] = min(max(sums[c] / total + float32(0.5), float32(0)), float32(255))


@kernel
def inherit(coarse_space: SearchSpace, coarse: Field, space: SearchSpace, field: Field) -> None:
    """Start a level from the matches of the one below it."""
    width, coarse_width, r, valid = space.width, coarse_space.width, coarse_space.radius, space.valid
    coarse_height, last = len(coarse.offsets) // coarse_width, space.sources[0]
    offsets, ballots, trust, parents = field.offsets, field.ballots, space.trust, coarse.ballots
    for index, target in enumerate(space.targets):
        y, x, _ = _locate(target, width)
        py, px = min(max(y // 2, r), coarse_height - 1 - r), min(max(x // 2, r), coarse_width - 1 - r)
        parent = py * coarse_width + px
        sy, sx, _ = _locate(parent + coarse.offsets[parent], coarse_width)
        place = target + 2 * ((sy - py) * width + sx - px)
        sound = 0 <= place < len(valid) and valid[place]
        if not sound:
            place = 2 * (sy * width + sx) if valid[2 * (sy * width + sx)] else last
        last, offsets[target] = place, place - target
        for c in range(3):
            ballots[target, c] = parents[parent, c]
        ballots[target, 3] = max(trust[index], 0.1) / np.sqrt(coarse.costs[parent] + 1) * (1.0 if sound else 1e-3)
