"""The search for better matches. Indices are cast to unsigned, which spares Numba's check for negative ones."""

from typing import NamedTuple

import numpy as np
from numpy import float32, int64, uint32, uint64

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.patches.vector import patch_gaps

USAGE_CELL = 4  # Reuse of a source is counted in squares of this side.
_BIAS_SHARE = float32(0.95)  # How much of a difference in brightness is forgiven.
_TINT_SHARE = float32(0.6)  # How far a source may be tinted, as a share of how far it may be lightened.
_NOISE_FLOOR = float32(4)
_COHERENCE = float32(0.22)  # The discount for each neighbour that copies from the same piece.
_FREE_USES = 5
_REUSE_COST = float32(0.012)  # for each further target that draws on the same square
_SIDEWAYS_COST, _UPWARD_COST = 0.25, 0.6  # for a hole's span of distance: scenes change faster upwards
_MULTIPLIER, _INCREMENT = uint64(6364136223846793005), uint64(1442695040888963407)  # Knuth's random numbers
_ONE = float32(1)


class SearchSpace(NamedTuple):
    """What stays fixed on one level."""

    width: int
    radius: int
    columns: int
    """Of the lattice."""
    valid: Mask
    """Where a whole source patch is centred."""
    sources: Array
    """The same places as a list to draw from; on fine levels, just one of them."""
    nodes: Array
    """The targets: the nodes whose patches overlap the hole, in raster order."""
    centres: Array
    """For each target, its pixel."""
    masses: Array
    """For each target, the sum of `certainty` over one channel of its patch."""
    certainty: Array
    """For each byte of the pixels, its weight in a match."""
    span: float
    most_bias: float
    """How far a source may be lightened or darkened to fit."""
    discounts: Array
    """A factor on the error for each value of a source's texture. Without it, smooth sources would win too often."""
    repeats: Array
    """A factor on the cost for each (dy, dx), counted from the middle: low where the surroundings repeat."""
    rank: int
    """How many levels coarser `repeats` is."""


@kernel
def _clamp(value: float32, limit: float32) -> float32:
    return -limit if value < -limit else limit if value > limit else value


@kernel
def _usage_cell(place: int, width: int) -> uint64:
    y = uint32(place) // uint32(width)
    return uint64(y // USAGE_CELL * (width // USAGE_CELL + 1) + uint32(place - y * width) // USAGE_CELL)


@kernel
def search(
    space: SearchSpace, pixels: Array, offsets: Array, costs: Array, ballots: Array, before: Array, trust: Array,
    usage: Array, first: int, end: int, step: int, jumps: int, reaches: Array, seed: int,
) -> None:  # fmt: skip
    """Improve the matches of targets[first:end], forwards or backwards by `step`. Others are read from `before`.

    Each tries two neighbours' offsets, `jumps` places anywhere, and a place within each of `reaches` of its best.
    """
    width, radius, columns, valid, sources, nodes, centres, masses, certainty, span, bias, discounts = space[:12]
    repeats = space.repeats
    rank = space.rank
    size = 2 * radius + 1
    corner = radius * width + radius
    most_bias = float32(bias)
    most_tint = _TINT_SHARE * float32(bias)
    far_x, far_y = float32(_SIDEWAYS_COST / span), float32(_UPWARD_COST / span)
    lowest, highest = nodes[first], nodes[end - 1]
    state = uint64(seed + first)
    # Only jumps can crowd onto one source, so levels without them keep no count.
    for index in range(len(nodes) if jumps else 0):
        usage[_usage_cell(centres[index] + before[nodes[index]], width)] += 1
    for turn in range(end - first):
        index = first + turn if step > 0 else end - 1 - turn
        target = centres[index]
        node = nodes[index]
        mass = masses[index]
        own = beside = above = best = target + offsets[node]
        left, up = node - step, node - step * columns
        if 0 <= left < len(offsets):
            beside = target + (offsets[left] if lowest <= left <= highest else before[left])
        if 0 <= up < len(offsets):
            above = target + (offsets[up] if lowest <= up <= highest else before[up])
        y = int64(uint32(target) // uint32(width))
        share = _BIAS_SHARE / mass
        best_cost = best_error = float32(np.inf)
        if jumps:
            usage[_usage_cell(own, width)] -= 1
        for attempt in range(-3, jumps + len(reaches)):
            state = state * _MULTIPLIER + _INCREMENT
            bits = int64(state >> uint64(32))
            if attempt < 0:
                place = own if attempt == -3 else beside if attempt == -2 else above
                if (attempt > -3 and place == own) or (attempt == -1 and place == beside):
                    continue
            elif attempt < jumps:
                place = sources[uint64(bits * len(sources) >> 32)]
            else:
                reach = reaches[uint64(attempt - jumps)]
                dx, dy = (bits & 0xFFFF) * (2 * reach + 1) >> 16, (bits >> 16) * (2 * reach + 1) >> 16
                place = best + (dy - reach) * width + dx - reach
            if uint64(place) >= uint64(len(valid)) or not valid[uint64(place)]:
                continue
            squares, s0, s1, s2 = patch_gaps(
                pixels, certainty, 4 * (target - corner), 4 * (place - corner), 4 * width, size
            )
            b0, b1, b2 = _clamp(s0 * share, most_bias), _clamp(s1 * share, most_tint), _clamp(s2 * share, most_tint)
            error = squares - (b0 * s0 + b1 * s1 + b2 * s2) + _NOISE_FLOOR * mass
            error *= discounts[pixels[uint64(4 * place + 3)]]
            dy = int64(uint32(place) // uint32(width)) - y
            dx = place - target - dy * width
            row = uint64(((2 * dy + (1 << rank)) >> (rank + 1)) + (repeats.shape[0] >> 1))
            column = uint64(((2 * dx + (1 << rank)) >> (rank + 1)) + (repeats.shape[1] >> 1))
            cost = error * (_ONE - _COHERENCE * float32((place == beside) + (place == above)))
            if row < uint64(repeats.shape[0]) and column < uint64(repeats.shape[1]):
                cost *= repeats[row, column]
            if cost >= best_cost:
                continue
            across, down = far_x * float32(dx), far_y * float32(dy)
            penalty = np.sqrt(across * across + down * down)
            if jumps:
                uses = usage[_usage_cell(place, width)]
                penalty += _clamp(_REUSE_COST * float32(max(uses - _FREE_USES, 0)), _ONE)
            cost += cost * penalty
            if cost < best_cost:
                best = place
                best_cost = cost
                best_error = error
                ballots[node, 0], ballots[node, 1], ballots[node, 2] = b0, b1, b2
        if jumps:
            usage[_usage_cell(best, width)] += 1
        offsets[node] = best - target
        costs[node] = best_cost / mass
        ballots[node, 3] = trust[index] * np.sqrt(mass / best_error)
