"""Choosing the candidates that together best explain all that is not backdrop."""

import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.prints.candidates import Candidates, elongation, skew
from inpaint_core.finding.prints.geometry import area, grown, lengths, outward, sampled, sides

_MOST_WEIGHED = 3000
_MOST_KEPT = 200
_GRID = 12  # samples along each side of a candidate
_SPLITTING = 0.9  # Worth grows a little slower than area, so two prints that touch beat the outline of both.
_GAP_COST = 1.6  # for the share of an outline that has no edge
_FRAME_COST = 0.03  # for each side that is the sheet's own
_BACKDROP_COST = 1.25
_CONTACT_COST = 0.35  # of the smaller one's worth
_OVERLAP_COST = 1.2
_LEAST_MERIT = 0.25
_NEAR = 3  # pixels
_MOST_OVERLAP = 0.3
_SAME_SIZE = 0.06
_PLAIN_MERIT = 0.7
_POINTS = 12_000
_GOLDEN_STEPS = (0.7548776662, 0.5698402910)  # Roberts's sequence


def choose(candidates: Candidates, backdrop: Mask) -> Array:
    """The numbers of the chosen candidates."""
    outline = _outline_merit(candidates)
    weighed = np.argsort(-outline)[:_MOST_WEIGHED]
    merit = np.zeros_like(outline)
    if len(weighed):
        merit[weighed] = outline[weighed] * _content_merit(candidates.corners[weighed], backdrop)
    kept = _distinct(candidates.corners, merit)
    if not len(kept):
        return kept
    corners = candidates.corners[kept]
    worth = merit[kept] * area(corners) ** _SPLITTING
    plain = outline[kept] > _PLAIN_MERIT
    twins = _twins(corners) & plain & plain[:, None]
    return np.asarray(kept[_best_set(worth, merit[kept], _pair_costs(corners, worth, twins), twins)])


def _outline_merit(candidates: Candidates) -> Array:
    """1 for a rectangle of a print's proportions with an edge all round."""
    merit = 1 - _GAP_COST * (1 - candidates.support) - _FRAME_COST * candidates.against_frame
    merit *= np.interp(skew(candidates.corners), [1, 4], [1, 0.65])
    merit *= np.interp(elongation(candidates.corners), [1.8, 2, 3, 4], [1, 0.75, 0.65, 0])
    return np.asarray(merit)


def _content_merit(corners: Array, backdrop: Mask) -> Array:
    """1 with no backdrop inside. A pale sky may pass for some, but only a page has it all round its rim."""
    across, down = np.meshgrid(*[np.linspace(0.025, 0.975, _GRID)] * 2)
    weights = np.dstack([(1 - across) * (1 - down), across * (1 - down), across * down, (1 - across) * down])
    empty = sampled(backdrop.astype(np.float32), weights.reshape(-1, 4) @ corners).reshape(-1, _GRID, _GRID)
    rim = (empty[:, [0, -1]].mean(axis=(1, 2)) + empty[..., [0, -1]].mean(axis=(1, 2))) / 2
    within = empty[:, 1:-1, 1:-1].mean(axis=(1, 2))
    return np.asarray((1 - _BACKDROP_COST * within).clip(0) * np.interp(rim, [0, 0.4, 0.8], [1, 0.9, 0.6]))


def _distinct(corners: Array, merit: Array) -> Array:
    """The best of each group of near copies."""
    left = np.flatnonzero(merit > _LEAST_MERIT)
    left = left[np.argsort(-merit[left] * area(corners[left]) ** 0.25)]
    boxes = np.c_[corners.min(axis=1), corners.max(axis=1)]
    kept: list[int] = []
    while len(left) and len(kept) < _MOST_KEPT:
        kept.append(left[0])
        left = left[np.abs(boxes[left] - boxes[left[0]]).max(axis=1) > 1.5 * _NEAR]
    return np.array(kept, np.intp)


def _twins(corners: Array) -> Mask:
    """Which pairs are of one size, as prints from one film are."""
    sizes = np.log(np.sort(lengths(sides(corners)), axis=1))
    return np.asarray(np.abs(sizes - sizes[:, None]).max(axis=2) < _SAME_SIZE)


def _pair_costs(corners: Array, worth: Array, twins: Mask) -> Array:
    """What is lost by taking both of two candidates."""
    areas = area(corners)
    smaller = np.minimum.outer(areas, areas)
    shared = _overlaps(corners)
    touching = _overlaps(np.array([grown(each, _NEAR / 2) for each in corners])) > 0.3 * np.sqrt(smaller)
    flush = (lengths(corners[:, None, :, None] - corners[:, None]) < 4 * _NEAR).any(axis=(2, 3))
    costs = _OVERLAP_COST * shared * np.maximum.outer(worth / areas, worth / areas)
    # Unlike parts that touch are mostly one print, cut by a horizon or a post.
    costs += _CONTACT_COST * (touching & ~twins) * np.where(flush, 1, 0.3) * np.minimum.outer(worth, worth)
    costs[(shared > _MOST_OVERLAP * smaller) | np.eye(len(areas), dtype=bool)] = worth.sum()
    return np.asarray(costs)


def _overlaps(quads: Array) -> Array:
    """The area that each two share, by counting evenly spread points. OpenCV's own fails on a common side."""
    first = quads.min(axis=(0, 1))
    extent = quads.max(axis=(0, 1)) - first
    points = (first + extent * (np.arange(_POINTS)[:, None] * _GOLDEN_STEPS % 1)).astype(np.float32)
    normals = outward(sides(quads)).astype(np.float32)
    limits = (normals * quads).sum(axis=2, keepdims=True).astype(np.float32)
    within = (normals @ points.T < limits).all(axis=1).astype(np.float32)
    return np.asarray(within @ within.T * extent.prod() / _POINTS)


def _best_set(worth: Array, merit: Array, costs: Array, twins: Mask) -> list[int]:
    """A local search: put each candidate in, drop what it spoils, fill up greedily, and keep what is better."""

    def filled(chosen: list[int], preference: Array) -> list[int]:
        gains = worth - costs[chosen].sum(axis=0)
        while (useful := gains > _LEAST_MERIT * worth / merit).any():
            chosen.append(int(np.argmax(useful * gains * preference)))
            gains = gains - costs[chosen[-1]]
        return chosen

    def total(chosen: list[int]) -> float:
        return float(worth[chosen].sum() - np.triu(costs[chosen][:, chosen], 1).sum())

    by_size = np.ones(len(worth))
    best = max((filled([first], 1 + 100 * twins[first]) for first in range(len(worth))), key=total)
    while True:
        spared = [[old for old in best if costs[new, old] < worth[new] / 2] for new in range(len(worth))]
        better = max([best, *(filled([new, *old], by_size) for new, old in enumerate(spared))], key=total)
        if total(better) <= total(best) + 1e-6:
            return best
        best = better
