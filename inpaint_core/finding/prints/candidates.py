"""Quadrilaterals that four of a sheet's lines enclose, with an edge along most of each side."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.finding.prints.geometry import area, cross, inside, lengths, sides
from inpaint_core.finding.prints.lines import Lines

_LEAST_SINE = 0.82  # of a corner's angle: 55 degrees, for a print photographed from the side
_SHORTEST_SIDE = 0.07  # of the sheet's longer side
_OVERHANG = 0.03  # of the sheet's longer side
_LEAST_SIDE_SUPPORT = 0.3
_LEAST_SUPPORT = 0.7
_LEAST_SKEWED_SUPPORT = 0.88
_FRAME_WEIGHT = 0.15  # Any photo reaches its file's sides, so they prove little.


class Candidates(NamedTuple):
    corners: Array
    """N x 4 x 2, clockwise."""
    support: Array
    """The share of each outline that is an edge."""
    against_frame: Array
    """How many sides are the sheet's own."""


def find_candidates(lines: Lines, shape: tuple[int, ...]) -> Candidates:
    sines = cross(lines.directions[:, None], lines.directions)
    steep = np.abs(sines) > _LEAST_SINE
    places = cross(lines.middles - lines.middles[:, None], lines.directions) / np.where(steep, sines, 1)
    crossings = lines.middles[:, None] + places[..., None] * lines.directions[:, None]
    meets = steep & inside(crossings, shape, -_OVERHANG * max(shape))

    # These are by line, then by the two lines that cut a side from it.
    spans = _differences(places)
    edges = _differences(lines.edge_before(places))
    possible = meets[:, None] & meets[..., None] & (spans > _SHORTEST_SIDE * max(shape))
    possible &= edges > _LEAST_SIDE_SUPPORT * spans

    rings = _rings(possible)
    before = np.roll(rings, 1, axis=1)
    after = np.roll(rings, -1, axis=1)
    own = (rings >= 4) + _FRAME_WEIGHT
    support = (own * edges[rings, before, after]).sum(axis=1) / (own * spans[rings, before, after]).sum(axis=1)
    corners = crossings[rings, before]
    corners = np.where(area(corners)[:, None, None] > 0, corners, corners[:, ::-1])
    against_frame = (rings < 4).sum(axis=1)
    convex = (cross(sides(corners), np.roll(sides(corners), -1, axis=1)) > 0).all(axis=1)
    least = np.interp(skew(corners), [2, 5], [_LEAST_SUPPORT, _LEAST_SKEWED_SUPPORT])
    kept = convex & (support > least) & (against_frame < 3)
    return Candidates(corners[kept], support[kept], against_frame[kept])


def _differences(values: Array) -> Array:
    values = values.astype(np.float32)
    differences: Array = np.abs(values[:, None] - values[..., None])
    return differences


def _rings(possible: Array) -> Array:
    """N x 4 numbers of lines, each cutting a possible side from its neighbours. Each ring is listed once."""
    numbers = np.arange(len(possible))
    rings = [np.empty((0, 4), np.intp)]
    for first in numbers:
        second, fourth = np.nonzero(np.triu(possible[first]) & (numbers > first)[:, None])
        pair, third = np.nonzero(
            possible[second, first] & possible[fourth, first] & possible[:, second, fourth].T & (numbers > first)
        )
        rings.append(np.c_[np.full(len(pair), first), second[pair], third, fourth[pair]])
    return np.concatenate(rings)


def skew(corners: Array) -> Array:
    """How far the least square corner is from a right angle, in degrees."""
    units = sides(corners) / lengths(sides(corners))[..., None]
    return np.asarray(np.degrees(np.arcsin(np.abs((units * np.roll(units, 1, axis=-2)).sum(axis=-1)).max(axis=-1))))


def elongation(corners: Array) -> Array:
    """The longer side over the shorter."""
    length = lengths(sides(corners))
    ratio = (length[..., 0] + length[..., 2]) / (length[..., 1] + length[..., 3])
    return np.asarray(np.maximum(ratio, 1 / ratio))
