"""First guesses on the coarsest level. Search and vote only polish the layout that they are given."""

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.patchmatch.lattice import Field
from inpaint_core.methods.patchmatch.levels import Level

_MOST_FOR_A_CHOICE = 6000  # pixels of hole
_SHIFTED_STARTS = 3
_MULTIPLES = np.array([1, -1, 2, -2])


def first_guesses(level: Level, shifts: Array, random: np.random.Generator) -> list[Field]:
    """A smooth fill, and copies of the surroundings moved by each of the best `shifts`.

    A slender hole has little layout to choose, and gets one copy.
    """
    smooth = level.layer.features.astype(np.float32)
    fill_smoothly(smooth, level.open)
    fields = [_field(level, smooth, random)]
    if len(level.places) > _MOST_FOR_A_CHOICE:
        return fields
    for first in range(min(1 if level.slender else _SHIFTED_STARTS, len(shifts))):
        fields.append(_field(level, smooth, random))
        _copy_shifted(level, fields[-1], np.roll(shifts, -first, axis=0))
    return fields


def _field(level: Level, guess: Array, random: np.random.Generator) -> Field:
    field = level.new_field()
    space = level.space
    level.picture(field)[...] = guess + 0.5
    field.offsets[space.nodes] = random.choice(space.sources, len(space.nodes)) - space.centres
    return field


def _copy_shifted(level: Level, field: Field, shifts: Array) -> None:
    """Fill from the first shift, forwards or backwards or twice over, and from the next ones where that fails."""
    moves = (shifts[:, None] * _MULTIPLES[:, None]).reshape(-1, 2)
    pixels = level.picture(field).reshape(-1, 4)
    found, offsets = _first_to_land(level.places, moves, level.layer.masks.source)
    pixels[level.places[found]] = pixels[level.places[found] + offsets]
    found, offsets = _first_to_land(level.space.centres, moves, level.layer.valid)
    field.offsets[level.space.nodes[found]] = offsets


def _first_to_land(places: Array, moves: Array, allowed: Mask) -> tuple[Array, Array]:
    """Which of the places some move takes into `allowed`, and for those the first such move as an offset."""
    height, width = allowed.shape
    ys, xs = np.divmod(places, width)
    offsets = np.zeros(len(places), np.intp)
    waiting = np.arange(len(places))
    for dy, dx in moves.tolist():
        v, u = ys[waiting] + dy, xs[waiting] + dx
        lands = (v >= 0) & (v < height) & (u >= 0) & (u < width) & allowed.take(v * width + u, mode="clip")
        offsets[waiting[lands]] = dy * width + dx
        waiting = waiting[~lands]
        if not len(waiting):
            break
    found = np.flatnonzero(offsets)
    return found, offsets[found]
