"""The vote of overlapping patches on the pixels of a hole."""

from numpy import float32, int64, uint32, uint64

from inpaint_core.base.arrays import Array
from inpaint_core.base.compiled import kernel
from inpaint_core.methods.common.patches.vector import add_pixel


@kernel
def vote(
    pixels: Array, offsets: Array, ballots: Array, places: Array, down: Array, across: Array, columns: int
) -> None:  # fmt: skip
    """Set each place to the weighted mean of what the patches over it say. `down` and `across` list those."""
    width = len(across)
    for index in range(len(places)):
        place = places[index]
        y = uint32(place) // uint32(width)
        x = uint64(place - int64(y) * width)
        total = float32(0)
        sums = (total, total, total, total)
        for row in range(down[y, 0], down[y, 1]):
            for node in range(row * columns + across[x, 0], row * columns + across[x, 1]):
                total += ballots[uint64(node), 3]
                sums = add_pixel(sums, pixels, 4 * (place + offsets[uint64(node)]), ballots, 4 * node)
        for c in range(4):
            value = sums[c] / total + float32(0.5)
            pixels[uint64(4 * place + c)] = 0 if value < 0 else 255 if value > 255 else int64(value)
