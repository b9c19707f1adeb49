"""What each intrinsic of `vector` works out, as plain loops."""

from numpy import float32, int64

from inpaint_core.base.arrays import Array
from inpaint_core.base.compiled import ordered_kernel

LANES = 32

Four = tuple[float32, float32, float32, float32]


@ordered_kernel
def weighted_row(source: Array, at: int, target: Array, weights: Array, index: int) -> int:
    total = 0
    for lane in range(LANES):
        gap = int64(source[at + lane]) - target[index // LANES, lane]
        total += gap * gap * weights[index // LANES, lane]
    return total


@ordered_kernel
def patch_gaps(pixels: Array, certainty: Array, first: int, second: int, stride: int, size: int) -> Four:
    squares = s0 = s1 = s2 = 0
    for row in range(size):
        for column in range(4 * size):
            at = row * stride + column
            gap = int64(pixels[first + at]) - int64(pixels[second + at])
            weighted = gap * certainty[first + at]
            squares += weighted * gap
            s0 += weighted * (column & 3 == 0)
            s1 += weighted * (column & 3 == 1)
            s2 += weighted * (column & 3 == 2)
    return float32(squares), float32(s0), float32(s1), float32(s2)


@ordered_kernel
def add_pixel(sums: Four, pixels: Array, at: int, ballots: Array, index: int) -> Four:
    ballot = ballots[index // 4]
    return (
        sums[0] + (float32(pixels[at]) + ballot[0]) * ballot[3],
        sums[1] + (float32(pixels[at + 1]) + ballot[1]) * ballot[3],
        sums[2] + (float32(pixels[at + 2]) + ballot[2]) * ballot[3],
        sums[3] + float32(pixels[at + 3]) * ballot[3],
    )
