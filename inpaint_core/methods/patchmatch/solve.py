"""Rounds of search and vote on one level."""

from collections.abc import Generator

import cv2
import numpy as np

from inpaint_core.base.threads import each_in_turns, spans
from inpaint_core.methods.patchmatch import kernels
from inpaint_core.methods.patchmatch.kernels import Field
from inpaint_core.methods.patchmatch.levels import WIDELY_SEARCHED, Level

_BAND = 12_000  # targets
_SMALLEST_SHARED = 2_500
_LEVEL_TRUST = 0.1
_ROUNDS = (8, 5, 2, 2, 1)  # from the coarsest level on


def bands(count: int) -> list[tuple[int, int]]:
    parts = 1 if count < _SMALLEST_SHARED else 2 * -(-count // (2 * _BAND))
    return spans(0, count, -(-count // parts))


def best_fields(
    levels: list[Level], rank: int, starts: list[Field], effort: int, random: np.random.Generator
) -> Generator[None, None, list[Field]]:
    """Solve levels[rank] from each start, and keep the best: two of the coarsest level, later one."""
    solved = list(starts)
    solvers = [_solve(levels, rank, solved, i, effort, own) for i, own in enumerate(random.spawn(len(starts)))]
    if len(solvers) == 1:
        yield from solvers[0]
        return solved
    yield from each_in_turns(list, solvers)
    return sorted(solved, key=lambda field: _energy(levels[rank], field))[: 1 if rank else 2]


def _energy(level: Level, field: Field) -> float:
    """Costs count for less where there is contrast, or a fill that drops a fence would beat one that joins it."""
    luma, targets = level.picture(field)[..., 0].astype(np.float32), level.space.targets
    variance = cv2.blur(luma * luma, (7, 7)) - cv2.blur(luma, (7, 7)) ** 2
    return float(np.mean(field.costs[targets] / np.sqrt(variance.ravel()[targets] + 100)))


def _solve(
    levels: list[Level], rank: int, fields: list[Field], index: int, effort: int, random: np.random.Generator
) -> Generator[None]:
    level, field = levels[rank], fields[index]
    if rank:
        coarse, field = field, level.new_field()
        kernels.inherit(levels[rank - 1].space, coarse, level.space, field)
        fields[index] = field
        yield from _vote(level, field)
    else:
        for backward in (True, False):
            yield from _search(level, field, backward, 16, 4, 0.0, random)
    rounds = effort * _ROUNDS[min(rank, len(_ROUNDS) - 1)]
    reach, jumps = (16, 2) if rank < WIDELY_SEARCHED else (2, 0)
    for turn in range(rounds):
        # Trust that falls with depth draws structure inwards, but leaves a seam where the two sides meet.
        # So the late rounds trust the whole middle alike.
        late = turn >= rounds * (0.5 if rank else 0.85)
        yield from _search(level, field, turn % 2 == 0, reach, jumps, _LEVEL_TRUST * late, random)
        if level.scale > 1 or turn < rounds - 1:
            yield from _vote(level, field)


def _search(
    level: Level, field: Field, backward: bool, reach: int, jumps: int, least_trust: float, random: np.random.Generator
) -> Generator[None]:
    kernels.count_usage(level.space, field)
    parts, seed = bands(len(level.space.targets)), int(random.integers(2**62))
    before = field.offsets.copy() if len(parts) > 1 else field.offsets

    def search(band: tuple[int, int]) -> None:
        kernels.search(level.space, field, before, band[0], band[1], backward, reach, jumps, least_trust, seed)

    yield from each_in_turns(search, parts)


def _vote(level: Level, field: Field) -> Generator[None]:
    parts = [level.places[first:end] for first, end in bands(len(level.places))]
    yield from each_in_turns(lambda places: kernels.vote(level.space, field, places), parts)
