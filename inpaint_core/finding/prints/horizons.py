"""Outlines that are no whole print: a sky above a straight horizon, or the bare lid between two prints."""

from itertools import permutations, product

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.finding.prints.geometry import area, grid, lengths, sampled, sides
from inpaint_core.finding.prints.outlines import Outline

_FLUSH = 4  # pixels
_LONGEST_PRINT = 1.65  # times its width
_SAME_AREA = 0.12
_PLAIN = 5  # levels
_DOUBTFUL = 0.65


def without_gaps(found: list[Outline], sheet: Array) -> list[Outline]:
    """`sheet` is the picture at the size of the maps. A blank print, unlike a gap, has a clear edge all round."""
    return [each for each in found if each.confidence > _DOUBTFUL or not _is_blank(each.corners, sheet)]


def with_halves_joined(found: list[Outline], sheet: Array) -> list[Outline]:
    """Two outlines that together have a print's shape are one print if either is blank.

    Otherwise they are in doubt, unless they are of one size, as prints from one film are.
    """
    found = list(found)
    for first, second in permutations(range(len(found)), 2):
        one, other = found[first], found[second]
        if (both := _together(one.corners, other.corners)) is None:
            continue
        if _is_blank(one.corners, sheet):
            found[first] = Outline(both, min(one.confidence, other.confidence), one.region | other.region)
            return with_halves_joined(found[:second] + found[second + 1 :], sheet)
        if abs(np.log(area(one.corners) / area(other.corners))) > _SAME_AREA:
            found[first] = one._replace(confidence=min(one.confidence, _DOUBTFUL))
    return found


def _together(one: Array, other: Array) -> Array | None:
    """The outline of both, if they share a whole side and it has a print's proportions."""
    for turns, other_turns in product(range(4), repeat=2):
        upper, lower = np.roll(one, turns, axis=0), np.roll(other, other_turns, axis=0)
        if lengths(upper[[3, 2]] - lower[:2]).max() < _FLUSH:
            both: Array = np.r_[upper[:2], lower[2:]]
            return both if np.ptp(np.log(lengths(sides(both)))) < np.log(_LONGEST_PRINT) else None
    return None


def _is_blank(corners: Array, sheet: Array) -> bool:
    """Whether it holds nothing but a slope of light, as a clear sky does."""
    points = grid(corners, np.linspace(0.08, 0.92, 24))
    colours = sampled(sheet, points).reshape(-1, 3).astype(float)
    places = np.c_[points.reshape(-1, 2), np.ones(len(colours))]
    return bool((colours - places @ np.linalg.lstsq(places, colours, rcond=None)[0]).std() < _PLAIN)
