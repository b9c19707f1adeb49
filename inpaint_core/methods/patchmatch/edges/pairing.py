"""Choosing the pairs of stubs that continue each other. A wrong guide is worse than none."""

from collections.abc import Callable

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.methods.patchmatch.edges.joins import MISFIT_FLOOR, Joins, curve_of, join
from inpaint_core.methods.patchmatch.edges.outgoing import outgoing_edges
from inpaint_core.methods.patchmatch.edges.sampling import rescaled, sample
from inpaint_core.methods.patchmatch.edges.stubs import REACH, STEP, Stubs, find_stubs, smoothed
from inpaint_core.methods.patchmatch.pyramid import Layer

_SHORTEST_GAP = 12
_WIDEST_TURN = np.radians(110)
_MOST_ASKEW = np.radians(30)
_LEAST_LIKENESS = 0.6  # the cosine between two steps in colour
_MOST_SHOWING = 0.4  # of the way between two stubs
_MOST_EDGES = 16
_SAME_ALONG, _SAME_ASIDE = 6, 2  # Two stubs that start this near each other are one edge.
_LEAST_ODDS = -0.7
_ODDS_TO_CROSS = 0.8


def find_edges(layer: Layer, doubted: Callable[[Array], bool]) -> list[Array]:
    """The edges that run through the hole and are not `doubted`, surest first, as complex points at full size."""
    hole, source, scale = layer.masks
    box = Box.around(hole).grown(REACH).intersection(Box.of(hole))
    picture = smoothed(layer.features[box.slices], source[box.slices])
    stubs = find_stubs(picture, hole[box.slices], source[box.slices])
    same = _same_edge(stubs)
    taken = np.zeros(len(stubs.points), bool)
    curves: list[Array] = []

    def consider(ends: Array, curve: Array, may_cross: bool) -> None:
        if len(curves) < _MOST_EDGES and (may_cross or not any(_cross(curve, other) for other in curves)):
            taken[same[ends].any(axis=0)] = True
            if not doubted(in_crop(curve)):
                curves.append(curve)

    def in_crop(curve: Array) -> Array:
        return rescaled(curve + complex(box.x, box.y), scale)

    joins = join(stubs, _likely_pairs(stubs, source[box.slices]))
    odds = _log_odds(stubs, joins)
    for index in np.argsort(-odds, kind="stable")[: np.count_nonzero(odds > _LEAST_ODDS)]:
        if not taken[joins.pairs[index]].any():
            consider(joins.pairs[index], curve_of(joins, index), odds[index] > _ODDS_TO_CROSS)
    for stub, line in outgoing_edges(stubs, picture):
        if not taken[stub]:
            consider(np.array([stub]), line, may_cross=False)
    return [in_crop(curve) for curve in curves]


def _likely_pairs(stubs: Stubs, source: Mask) -> Array:
    """Those that face each other across the hole, with a like step in colour."""
    pairs = np.stack(np.triu_indices(len(stubs.points), 1), axis=1)
    first, second = pairs.T
    chords = stubs.points[second, 0] - stubs.points[first, 0]
    leaving = np.angle(-stubs.headings[first] * chords.conj())
    arriving = np.angle(stubs.headings[second] * chords.conj())
    facing = (np.abs(leaving - arriving) < _WIDEST_TURN) & (np.abs(leaving + arriving) < _MOST_ASKEW)
    # The two look opposite ways, so one's left is the other's right.
    hues = stubs.steps / (np.linalg.norm(stubs.steps, axis=1, keepdims=True) + 1e-6)
    alike = -(hues @ hues.T)[first, second] > _LEAST_LIKENESS
    kept = facing & alike & (np.abs(chords) > _SHORTEST_GAP)
    between = stubs.points[first[kept], :1] + chords[kept, None] * np.linspace(0.15, 0.85, 8)
    return np.asarray(pairs[kept][sample(source.view(np.uint8), between).mean(axis=(1, 2)) < _MOST_SHOWING])


def _log_odds(stubs: Stubs, joins: Joins) -> Array:
    """That a join follows a true edge. The weights come from a logistic regression on holes cut in sound photos.

    Those for colour were then raised, since a wrong guide between unlike colours does the most harm.
    """
    shorter, longer = np.sort(STEP * stubs.weights.sum(axis=1)[joins.pairs], axis=1).T + 1
    contrast = np.linalg.norm(stubs.steps, axis=1)[joins.pairs].min(axis=1) + 1
    gaps = np.linalg.norm(stubs.profiles[joins.pairs[:, 0]] - stubs.profiles[joins.pairs[:, 1], ::-1], axis=2)
    liker_side, other_side = np.sort(gaps.reshape(-1, 2, 2).mean(axis=2), axis=1).T / (contrast + 5)
    bend = 2 * np.abs(joins.shapes[:, 2]) + 6 * np.abs(joins.shapes[:, 3])
    return np.asarray(
        -9.1
        + 1.2 * np.log(shorter)
        + 1.78 * np.log(longer)
        - 0.83 * np.log(np.abs(joins.halves))
        - 2.35 * np.log(joins.misfits + MISFIT_FLOOR)
        - 0.54 * np.log(bend + 0.03)
        - 0.65 * (joins.shapes[:, 3] != 0)
        - 0.15 * np.log(contrast)
        - 2.5 * (liker_side - 0.6).clip(0)
        - 1.1 * np.log1p(other_side)
    )


def _same_edge(stubs: Stubs) -> Mask:
    starts = stubs.points[:, :3].mean(axis=1)
    apart = (starts[:, None] - starts) / stubs.headings
    near = (np.abs(apart) < _SAME_ALONG) & (np.abs(apart.imag) < _SAME_ASIDE)
    return np.asarray(near & (stubs.steps @ stubs.steps.T > 0))


def _cross(curve: Array, other: Array) -> bool:
    """Whether `other` lies on both sides of `curve` where it comes near. Distances are in steps of the curve."""
    gaps = other[:, None] - curve[:-1]
    nearest = np.abs(gaps).argmin(axis=1)
    places = gaps[np.arange(len(other)), nearest] / np.diff(curve)[nearest]
    beside = places.imag[np.abs(places) < 3]
    return bool(beside.min(initial=0) < -0.3 and beside.max(initial=0) > 0.3)
