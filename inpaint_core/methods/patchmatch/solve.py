"""Rounds of search and vote on one level."""

from collections.abc import Generator

import numpy as np

from inpaint_core.methods.patchmatch import kernels
from inpaint_core.methods.patchmatch.kernels import Field
from inpaint_core.methods.patchmatch.levels import Level
from inpaint_core.methods.patchmatch.tune import P, T
from inpaint_core.threads import each_in_turns, spans

_BAND = 12_000  # targets
_SMALLEST_SHARED = 2_500


def _bands(count: int) -> list[tuple[int, int]]:
    parts = 1 if count < _SMALLEST_SHARED else 2 * -(-count // (2 * _BAND))
    return spans(0, count, -(-count // parts))


def search(level: Level, field: Field, backward: bool, reach: int, jumps: int, seed: int) -> Generator[None]:
    kernels.count_usage(level.ground, field)
    bands = _bands(len(level.ground.targets))
    before = field.offsets.copy() if len(bands) > 1 else field.offsets
    yield from each_in_turns(
        lambda band: kernels.search(level.ground, field, before, *band, backward, reach, jumps, seed, T), bands
    )


def vote(level: Level, field: Field) -> Generator[None]:
    places = level.places
    yield from each_in_turns(lambda band: kernels.vote(level.ground, field, places[slice(*band)]), _bands(len(places)))


def refine(level: Level, field: Field, rank: int, random: np.random.Generator) -> Generator[None]:
    """`rank` counts from 0 on the coarsest level, where the search is longest and widest."""
    rounds = P[f"r{min(rank, 3)}"]
    reach, jumps = (16, P["jumps"]) if rank < 2 else (4 if rank == 2 else 2, 0)
    for turn in range(rounds):
        yield from search(level, field, turn % 2 == 1, reach, jumps, int(random.integers(2**62)))
        if level.scale > 1 or turn < rounds - 1:
            yield from vote(level, field)


def descend(coarse: Level, solved: Field, level: Level) -> Generator[None, None, Field]:
    field = level.new_field()
    kernels.inherit(coarse.ground, solved, level.ground, field)
    yield from vote(level, field)
    return field
