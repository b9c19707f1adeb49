"""Fitting four sides to each region, judging them, and choosing the best that can all be true."""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.prints.geometry import (
    area,
    corners_of,
    covered,
    grid,
    inside,
    lengths,
    outward,
    sampled,
    sides,
)
from inpaint_core.finding.prints.network import Maps
from inpaint_core.finding.prints.regions import find_regions

_ALONG = np.linspace(0.06, 0.94, 40)
_SHIFTS = np.r_[-10:-4, -4:2.1:0.5]  # pixels outwards; a box round a region is too large rather than too small
_MOVES = np.stack(np.meshgrid(_SHIFTS, _SHIFTS), axis=-1).reshape(-1, 2)  # of a side's two ends
_MOVE_COSTS = 0.005 * np.abs(_MOVES).sum(axis=1) + 0.01 * np.ptp(_MOVES, axis=1)
_FRAME = 2.5  # pixels round the sheet, in which no edge can show
_FAINTEST_EDGE, _CLEAR_EDGE = 0.25, 0.7
_EDGE_WIDTH = 4  # pixels
_ACROSS_EDGE = np.ones((2 * _EDGE_WIDTH + 1,) * 2, np.uint8)
_ACROSS_GAP = np.ones((31, 31), np.uint8)  # Two prints may be joined at one end of the gap between them.
_SLANT_COST = 0.08
_LEAST_CONFIDENCE = 0.2
_NESTED = 0.95
_MOST_SHARED = 0.2


class Outline(NamedTuple):
    corners: Array
    confidence: float
    region: Mask
    """What shows of it."""


def find_outlines(maps: Maps) -> list[Outline]:
    chosen: list[Outline] = []
    taken = np.zeros(maps.paper.shape, bool)
    for outline in sorted((_fitted(region, maps) for region in find_regions(maps)), key=lambda each: -each.confidence):
        if outline.confidence > _LEAST_CONFIDENCE and taken[outline.region].mean() < _MOST_SHARED:
            _add(outline, chosen, maps)
            taken |= outline.region
    return chosen


def _add(outline: Outline, chosen: list[Outline], maps: Maps) -> None:
    """One that lies wholly on a surer one is a piece of it, which cracks have set apart."""
    own = covered([outline.corners], maps.paper.shape)
    for index, surer in enumerate(chosen):
        if np.count_nonzero(own & covered([surer.corners], own.shape)) > _NESTED * np.count_nonzero(own):
            joined = _fitted(surer.region | outline.region, maps)
            chosen[index] = max(surer, joined, key=lambda each: each.confidence)
            return
    chosen.append(outline)


def _fitted(region: Mask, maps: Maps) -> Outline:
    """A rectangle, unless the print was plainly photographed at a slant."""
    hull = cv2.convexHull(cv2.findNonZero(region.view(np.uint8))).astype(np.float32) + 0.5
    box = _snapped(cv2.boxPoints(cv2.minAreaRect(hull)), maps.edge)
    upright = Outline(box, _confidence(box, region, maps), region)
    if len(hull) < 4 or upright.confidence > 1 - _SLANT_COST:
        return upright
    quad = _snapped(cv2.approxPolyN(hull, 4).reshape(4, 2), maps.edge)
    slanted = Outline(quad, _confidence(quad, region, maps), region)
    return slanted if slanted.confidence > upright.confidence + _SLANT_COST else upright


def _snapped(corners: Array, edge: Array) -> Array:
    """Clockwise, with each side moved onto the edge near it."""
    corners = np.asarray(corners if area(corners) > 0 else corners[::-1], float)
    starts, stops = np.swapaxes([_on_edge(*side, edge) for side in zip(corners, sides(corners), strict=True)], 0, 1)
    return corners_of(starts, stops - starts)


def _on_edge(start: Array, side: Array, edge: Array) -> Array:
    """The ends of a side on the ridge near it; failing that on the sheet's own side, or where they are."""
    ends = np.array([start, start + side])
    moved = ends + _MOVES[..., None] * outward(side)
    support = sampled(edge, moved[:, :1] + _ALONG[:, None] * (moved[:, 1:] - moved[:, :1])).mean(axis=1) - _MOVE_COSTS
    best = support.argmax()
    crest = (support > support[best] - 0.05) & (np.abs(_MOVES - _MOVES[best]).max(axis=1) <= 2)
    ends = moved[crest].mean(axis=0) if support[best] > _FAINTEST_EDGE else ends
    for axis, limit in ((0, 0), (1, 0), (0, edge.shape[1]), (1, edge.shape[0])):
        if support[best] < _CLEAR_EDGE / 2 and np.abs(ends[:, axis] - limit).max() < _EDGE_WIDTH:
            ends[:, axis] = limit
    return ends


def _confidence(corners: Array, region: Mask, maps: Maps) -> float:
    """1 for a shape like a print's with an edge all round it, but where another print hides it, and none across it."""
    steps = sides(corners)
    points = corners[:, None] + _ALONG[:, None] * steps[:, None]
    edge = np.minimum(maps.edge / _CLEAR_EDGE, 1)
    others = maps.paper * (cv2.dilate(region.view(np.uint8), _ACROSS_EDGE) == 0)
    support = np.where(inside(points, region.shape, _FRAME), sampled(np.maximum(edge, others), points), 1).mean(axis=1)
    solid = cv2.morphologyEx(region.view(np.uint8), cv2.MORPH_CLOSE, _ACROSS_GAP)
    within = sampled(edge * cv2.erode(solid, _ACROSS_EDGE), grid(corners, np.linspace(0.1, 0.9, 80)))
    crossing = max(within.mean(axis=0).max(), within.mean(axis=1).max())
    cover = covered([corners], region.shape)
    showing = np.count_nonzero(region & cover) / np.count_nonzero(region | cover)
    return float(
        (0.7 * support.min() + 0.3 * support.mean())
        * np.interp(crossing, [0.1, 0.55, 0.8], [1, 0.85, 0.25])  # A crack is crooked, and follows no line far.
        * np.interp(showing, [0.4, 0.7, 1], [0, 0.95, 1])
        * _shape_merit(steps)
    )


def _shape_merit(steps: Array) -> float:
    """1 for sides that are nearly at right angles, and no longer than a print's."""
    short, long = np.sort(lengths(steps).reshape(2, 2).mean(axis=0))
    units = steps / lengths(steps)[:, None]
    cosine = np.abs((units * np.roll(units, 1, axis=0)).sum(axis=1)).max()
    return float(np.interp(long / short, [2, 3, 7], [1, 0.8, 0]) * np.interp(cosine, [0.3, 0.7], [1, 0]))
