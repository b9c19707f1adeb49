"""A print's white border, which on a white lid shows only as a slight shadow or change of tint."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.prints.geometry import covered, grown, inside, lengths, outward, sampled, sides

_NARROWEST = 5  # pixels
_WIDEST = 0.16  # of the picture's shorter side
_WIDEST_FOOT = 0.4  # An instant print, or a card, has one side that is much wider.
_DARKEST_PAPER = 180
_MOST_TINT = 45  # levels between the channels
_FAINTEST = 1.5  # levels
_ALIKE = 0.3


def with_borders(pictures: list[Array], sheet: Array) -> list[Array]:
    """Each picture's corners, moved out to those of its paper."""
    colours = sheet.astype(np.float32)
    prints = []
    for index, corners in enumerate(pictures):
        others = covered([grown(other, 4) for other in pictures[:index] + pictures[index + 1 :]], sheet.shape)
        prints.append(grown(corners, _widths(corners, colours, others)))
    return prints


def _widths(corners: Array, colours: Array, others: Mask) -> Array:
    """One edge might be anything's, so sides must agree. Those that show none get the same width."""
    if _has_border(corners, colours):
        return np.zeros(4)
    shorter = lengths(sides(corners)).min()
    distances = np.arange(2, _WIDEST_FOOT * shorter)
    widths = np.array(
        [_paper_edge(*side, distances, colours, others) for side in zip(corners, sides(corners), strict=True)]
    )
    agreeing = np.abs(widths - widths[:, None]) <= _ALIKE * widths[:, None] + 1
    agreeing &= ((widths > 0) & (widths < _WIDEST * shorter))[:, None]
    group = agreeing[agreeing.sum(axis=1).argmax()]
    if group.sum() < 2:
        return np.zeros(4)
    believed = group | (widths > _WIDEST * shorter) & (group.sum() == 3)
    return np.where(believed, widths, np.median(widths[group]))


def _has_border(corners: Array, colours: Array) -> bool:
    within = grown(corners, 1 - _NARROWEST)
    ring = sampled(colours, within + np.linspace(0, 1, 32)[:, None, None] * sides(within)).mean(axis=2)
    dark, light = np.percentile(ring, [8, 92])
    return bool(dark > _DARKEST_PAPER and light - dark < 15)


def _paper_edge(start: Array, side: Array, distances: Array, colours: Array, others: Mask) -> float:
    """How far out the first change lies, on a profile taken along a whole side; 0 if there is none."""
    points = start + np.linspace(0.05, 0.95, 96)[:, None] * side + distances[:, None, None] * outward(side)
    blocked = (sampled(others.view(np.uint8), points) > 0) | ~inside(points, colours.shape, 2)
    clear = np.logical_and.accumulate(blocked.mean(axis=1) < 0.3)
    if clear.sum() < 2 * _NARROWEST:
        return 0
    strip = np.sort(sampled(colours, points[clear]), axis=1)
    profile = strip[:, 16:-16].mean(axis=1)
    paper = profile[1:3].mean(axis=0)
    if paper.mean() < _DARKEST_PAPER or np.ptp(paper) > _MOST_TINT:
        return 0
    change = np.abs(profile[2:] - profile[:-2]).max(axis=1)
    peaks = change >= cv2.dilate(change, np.ones((7, 1), np.uint8)).ravel()
    places = distances[1 : len(change) + 1]
    found = peaks & (change > _FAINTEST + 2 * np.quantile(change, 0.7)) & (places >= _NARROWEST)
    if not clear.all():  # A far edge may be that of a neighbour's border.
        found &= places < distances[-1] * _WIDEST / _WIDEST_FOOT
    return float(places[found][0]) if found.any() else 0
