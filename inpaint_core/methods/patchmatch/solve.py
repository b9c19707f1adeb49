"""Rounds of search and vote on one level."""

from collections.abc import Callable, Generator

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.threads import each_in_turns, spans
from inpaint_core.methods.patchmatch.lattice import Field
from inpaint_core.methods.patchmatch.levels import WIDELY_SEARCHED, Level
from inpaint_core.methods.patchmatch.search import USAGE_CELL, search
from inpaint_core.methods.patchmatch.vote import vote

_BAND = 20_000  # targets or pixels
_SMALLEST_SHARED = 2_500
_ROUNDS = (8, 4, 2, 2, 1)  # from the coarsest level on
_SLENDER_ROUNDS = (4, 2, 1)  # Most of a crack is near its rim, and settles sooner.
_CONSENSUS_ROUNDS = 2
_JUMPS = 2
_FIRST_JUMPS = 4
_WIDE_REACHES = np.array([16, 8, 4, 2, 1])
_NARROW_REACHES = np.array([2, 1])
_LATE_TRUST = 0.2
_LATE_ON_COARSEST, _LATE = 0.85, 0.5  # shares of the rounds
_CONTRAST_WINDOW = (7, 7)
_VARIANCE_FLOOR = 100


def agreed_field(
    level: Level, fields: list[Field], effort: int, random: np.random.Generator, tiled: bool
) -> Generator[None, None, Field]:
    """Improve several starts on the coarsest level, and return their consensus."""
    solvers = [improve(level, field, effort, own) for field, own in zip(fields, random.spawn(len(fields)), strict=True)]
    if len(solvers) == 1:
        yield from solvers[0]
        return fields[0]
    yield from each_in_turns(list, solvers)
    best = min(fields, key=lambda field: _energy(level, field))
    if tiled:  # Starts that are out of step would blur the joints away.
        return best
    # What only one start invented fades in their mean.
    mean = np.mean([level.picture(field) for field in fields], axis=0)
    level.picture(best)[...] = mean + 0.5
    yield from _search(level, best, -1, _JUMPS, level.trust, random)
    yield from _rounds(level, best, _CONSENSUS_ROUNDS, 0.0, random)
    return best


def _energy(level: Level, field: Field) -> float:
    """Costs count for less where there is contrast, or a fill that drops a fence would beat one that joins it."""
    luma = level.picture(field)[..., 0].astype(np.float32)
    variance = cv2.blur(luma * luma, _CONTRAST_WINDOW) - cv2.blur(luma, _CONTRAST_WINDOW) ** 2
    spread = np.sqrt(variance.ravel()[level.space.centres] + _VARIANCE_FLOOR)
    return float(np.mean(field.costs[level.space.nodes] / spread))


def improve(level: Level, field: Field, effort: int, random: np.random.Generator) -> Generator[None]:
    schedule = _SLENDER_ROUNDS if level.slender else _ROUNDS
    rounds = effort * schedule[min(level.rank, len(schedule) - 1)]
    if level.rank:
        yield from _vote(level, field)
    else:
        for step in (-1, 1):
            yield from _search(level, field, step, _FIRST_JUMPS, level.trust, random)
    yield from _rounds(level, field, rounds, _LATE if level.rank else _LATE_ON_COARSEST, random)


def _rounds(level: Level, field: Field, rounds: int, late: float, random: np.random.Generator) -> Generator[None]:
    wide = level.rank < WIDELY_SEARCHED
    for turn in range(rounds):
        # Trust that falls with depth draws structure inwards, but leaves a seam where the two sides meet.
        # So the late rounds trust the whole middle alike.
        trust = np.maximum(level.trust, _LATE_TRUST) if turn >= late * rounds else level.trust
        yield from _search(level, field, 1 if turn % 2 else -1, _JUMPS * wide, trust, random)
        # The next level inherits only the matches, so a last vote serves just to compare fields.
        if not level.rank or turn < rounds - 1:
            yield from _vote(level, field)


def _in_bands(work: Callable[[tuple[int, int]], None], count: int) -> Generator[None]:
    if count < _SMALLEST_SHARED:
        work((0, count))
        yield
    else:
        parts = 2 * -(-count // (2 * _BAND))
        yield from each_in_turns(work, spans(0, count, -(-count // parts)))


def _search(
    level: Level, field: Field, step: int, jumps: int, trust: Array, random: np.random.Generator
) -> Generator[None]:
    seed = int(random.integers(2**62))
    before = field.offsets.copy()
    height, width = level.open.shape
    cells = (height // USAGE_CELL + 1) * (width // USAGE_CELL + 1) if jumps else 0
    reaches = _WIDE_REACHES if jumps else _NARROW_REACHES

    def search_band(band: tuple[int, int]) -> None:
        search(level.space, *field, before, trust, np.zeros(cells, np.int32), *band, step, jumps, reaches, seed)

    return _in_bands(search_band, len(trust))


def _vote(level: Level, field: Field) -> Generator[None]:
    def vote_band(band: tuple[int, int]) -> None:
        vote(field.pixels, field.offsets, field.ballots, level.places[slice(*band)], *level.voters, level.space.columns)

    return _in_bands(vote_band, len(level.places))
