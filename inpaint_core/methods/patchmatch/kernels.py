"""Search and vote. Pixels are addressed by their flat index, so a match is one number: an offset."""

from typing import NamedTuple

import numpy as np

from inpaint_core.arrays import Array, Mask
from inpaint_core.compiled import kernel
from inpaint_core.patches.vector import patch_gaps

USAGE_CELL = 4


class Ground(NamedTuple):
    """What stays fixed on one level."""

    width: int
    radius: int
    valid: Mask
    """Where a whole source patch is centred."""
    sources: Array
    """A sample of those places."""
    targets: Array
    """The centres of the patches that overlap the hole, in raster order."""
    trust: Array
    """For each target, how much its vote counts: less, the deeper it lies."""
    certainty: Array
    """For each byte of the pixels, its weight in a match: known pixels count most."""
    masses: Array
    """For each target, the sum of those weights over one channel of its patch."""
    lanes: Array
    """For each pixel, its guide and its distance from it as one code; 0 away from guides."""
    lane_sources: Array
    """The source places that have a lane, sorted by it."""
    lane_starts: Array
    span: float
    most_bias: float


class Field(NamedTuple):
    """A solution on one level. All but `pixels` and `usage` have one entry a pixel, set only at targets."""

    pixels: Array
    offsets: Array
    weights: Array
    costs: Array
    biases: Array
    usage: Array


@kernel
def _random(state: int) -> int:
    return (state * 6364136223846793005 + 1442695040888963407) & 0x7FFFFFFFFFFFFFFF


@kernel
def _usage_cell(place: int, width: int) -> int:
    y, x = divmod(np.uint32(place), np.uint32(width))
    return y // USAGE_CELL * (width // USAGE_CELL + 1) + x // USAGE_CELL


@kernel
def count_usage(ground: Ground, field: Field) -> None:
    field.usage[:] = 0
    for target in ground.targets:
        field.usage[_usage_cell(target + field.offsets[target], ground.width)] += 1


@kernel
def search(
    ground: Ground, field: Field, before: Array, first: int, end: int, backward: bool, reach: int, jumps: int,
    seed: int, T
) -> None:  # fmt: skip
    """Improve the matches of targets[first:end]. Those of other targets are read from `before`."""
    width, radius, valid, lanes = ground.width, ground.radius, ground.valid, ground.lanes
    pixels, offsets, usage = field.pixels, field.offsets, field.usage.copy()
    size, corner, step = 2 * radius + 1, radius * width + radius, -1 if backward else 1
    certainty, most = ground.certainty, np.float32(ground.most_bias)
    lowest, highest, state = ground.targets[first], ground.targets[end - 1], _random(seed + first)
    scales = 0
    while reach >> scales:
        scales += 1
    reuse, far_x, far_y = np.float32(T[2] / 16), np.float32(T[3] / ground.span), np.float32(T[4] / ground.span)
    for turn in range(end - first):
        index = end - 1 - turn if backward else first + turn
        target = np.int64(ground.targets[index])
        ty, tx = divmod(target, width)
        area = ground.masses[index]
        share, floor = np.float32(T[0] / area), np.float32(T[1] * area)
        lane = lanes[target] if len(lanes) else 0
        best, best_cost, best_error = target + offsets[target], np.float32(np.inf), np.float32(0)
        b0 = b1 = b2 = np.float32(0)
        usage[_usage_cell(best, width)] -= 1
        for attempt in range(3 + jumps + scales):
            if attempt == 0:
                place = best
            elif attempt < 3:
                beside = target - step * (1 if attempt == 1 else width)
                if not 0 <= beside < len(offsets):
                    continue
                place = target + (offsets[beside] if lowest <= beside <= highest else before[beside])
            else:
                state = _random(state)
                if attempt >= 3 + jumps:
                    span = reach >> (attempt - 3 - jumps)
                    dx, dy = (state >> 20 & 0xFFFF) * (2 * span + 1) >> 16, (state >> 40 & 0xFFFF) * (2 * span + 1) >> 16
                    place = best + (dy - span) * width + dx - span
                elif lane and ground.lane_starts[lane + 1] > ground.lane_starts[lane]:
                    choices = ground.lane_starts[lane + 1] - ground.lane_starts[lane]
                    place = ground.lane_sources[ground.lane_starts[lane] + ((state >> 31) * choices >> 32)]
                else:
                    place = ground.sources[(state >> 31) * len(ground.sources) >> 32]
            if (attempt and place == best) or not 0 <= place < len(valid) or not valid[np.uint64(place)]:
                continue
            squares, s0, s1, s2 = patch_gaps(pixels, certainty, 4 * (target - corner), 4 * (place - corner), 4 * width, size)
            f0, f1, f2 = np.float32(s0), np.float32(s1), np.float32(s2)
            c0, c1, c2 = min(max(f0 * share, -most), most), min(max(f1 * share, -most), most), min(max(f2 * share, -most), most)
            error = np.float32(squares) - (c0 * f0 + c1 * f1 + c2 * f2) + floor
            if error >= best_cost:
                continue
            sy, sx = divmod(np.uint32(place), np.uint32(width))
            crowd = min(max(0, usage[sy // USAGE_CELL * (width // USAGE_CELL + 1) + sx // USAGE_CELL] - T[5]), T[6])
            cost = error * (1 + reuse * crowd + np.sqrt((far_x * (sx - tx)) ** 2 + (far_y * (sy - ty)) ** 2))
            if len(lanes):
                cost += _off_lane(lane, lanes[place]) * area
            if cost < best_cost:
                best, best_cost, best_error, b0, b1, b2 = place, np.float32(cost), error, c0, c1, c2
        usage[_usage_cell(best, width)] += 1
        offsets[target], field.costs[target] = best - target, best_cost / area
        field.biases[target, 0], field.biases[target, 1], field.biases[target, 2] = b0, b1, b2
        field.weights[target] = ground.trust[index] * area / best_error


@kernel
def _off_lane(wanted: int, found: int) -> float:
    if not wanted:
        return 0.0
    return 1e4 * min(abs(wanted - found), 20)


@kernel
def vote(ground: Ground, field: Field, places: Array) -> None:
    """Set each place to the weighted mean of what the patches over it say."""
    width, radius, pixels = ground.width, ground.radius, field.pixels
    weights, offsets, biases = field.weights, field.offsets, field.biases
    for place in places:
        y, x = divmod(place, width)
        total = v0 = v1 = v2 = v3 = np.float32(0)
        for row in range(max(y - radius, 0) * width, min((y + radius + 1) * width, len(weights)), width):
            for column in range(max(x - radius, 0), min(x + radius + 1, width)):
                target = np.uint64(row + column)
                weight, at = weights[target], np.uint64(4 * (place + offsets[target]))
                total += weight
                v0 += weight * (np.float32(pixels[at]) + biases[target, 0])
                v1 += weight * (np.float32(pixels[at + np.uint64(1)]) + biases[target, 1])
                v2 += weight * (np.float32(pixels[at + np.uint64(2)]) + biases[target, 2])
                v3 += weight * np.float32(pixels[at + np.uint64(3)])
        for c, value in enumerate((v0, v1, v2, v3)):
            pixels[4 * place + c] = min(max(value / total + 0.5, 0), 255)


@kernel
def inherit(coarse_ground: Ground, coarse: Field, ground: Ground, field: Field) -> None:
    """Start a level from the matches of the one below it."""
    width, coarse_width, r = ground.width, coarse_ground.width, coarse_ground.radius
    coarse_height, last = len(coarse.offsets) // coarse_width, ground.sources[0]
    for index, target in enumerate(ground.targets):
        y, x = divmod(target, width)
        py, px = min(max(y // 2, r), coarse_height - 1 - r), min(max(x // 2, r), coarse_width - 1 - r)
        parent = py * coarse_width + px
        sy, sx = divmod(parent + coarse.offsets[parent], coarse_width)
        place = target + 2 * ((sy - py) * width + sx - px)
        sound = 0 <= place < len(ground.valid) and ground.valid[place]
        if not sound:
            place = 2 * (sy * width + sx)
            place = place if ground.valid[place] else last
        last = place
        field.offsets[target], field.costs[target] = place - target, coarse.costs[parent]
        field.weights[target] = ground.trust[index] / max(coarse.costs[parent], 1.0) * (1.0 if sound else 1e-3)
        for c in range(3):
            field.biases[target, c] = coarse.biases[parent, c]


@kernel
def render(ground: Ground, field: Field, image: Array, unmix: Array, places: Array, out: Array, T) -> None:
    """The last vote, from the full-precision image. It leans hard on the best patch: a mean would blur."""
    width, radius, channels = ground.width, ground.radius, image.shape[1]
    total, bias = np.zeros(channels), np.zeros(3)
    for i, place in enumerate(places):
        y, x = divmod(place, width)
        top, bottom = max(y - radius, 0), min(y + radius + 1, len(image) // width)
        left, right = max(x - radius, 0), min(x + radius + 1, width)
        total[:] = bias[:] = 0.0
        mass = softly = 0.0
        for v in range(top, bottom):
            for u in range(left, right):
                target = np.uint64(v * width + u)
                if field.weights[target] > 0:
                    soft = (field.weights[target] * field.costs[target]) ** T[9] / (field.costs[target] * (1 + T[7] * ((v - y) ** 2 + (u - x) ** 2)))
                    weight = soft
                    for _ in range(int(T[8])):
                        weight *= weight
                    mass, softly = mass + weight, softly + soft
                    source = np.uint64(place + field.offsets[target])
                    for c in range(channels):
                        total[c] += weight * image[source, c]
                    for c in range(3):
                        bias[c] += weight * field.biases[target, c]
        for c in range(channels):
            out[i, c] = (total[c] + unmix[c, 0] * bias[0] + unmix[c, 1] * bias[1] + unmix[c, 2] * bias[2]) / mass
