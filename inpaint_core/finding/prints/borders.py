"""Settling a print's border, which on a white lid shows only as a slight shadow or change of tint.

The network judges each side alone, so it may miss a faint border on one, or take a gap between two prints for one.
A true border goes all round, and is as wide on every side but the foot.
"""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.prints.geometry import covered, grown, inside, lengths, outward, sampled, sides

_ALONG = np.linspace(0.1, 0.9, 80)
_NARROWEST = 4  # pixels
_WIDEST, _WIDEST_GAP = 0.15, 0.05  # of the shorter side
_DARKEST_PAPER = 180  # levels, as are the next three
_PLAIN = 14
_SAME_COLOUR = 16
_FAINTEST = 1.2
_ALIKE = 0.25


def with_even_borders(outlines: list[Array], sheet: Array) -> list[Array]:
    """The outlines of the prints on an 8-bit RGB sheet, each with a border on all sides or on none."""
    colours = sheet.astype(np.float32)
    bands = [np.array([_band(strip) for strip in _strips(corners, colours, -1)]) for corners in outlines]
    pictures = [grown(corners, -widths) for corners, widths in zip(outlines, bands, strict=True)]
    evened = []
    for index, picture in enumerate(pictures):
        others = covered([grown(other, 3) for other in pictures[:index] + pictures[index + 1 :]], sheet.shape)
        evened.append(grown(picture, _border(picture, bands[index], colours, others)))
    return evened


def _points(corners: Array, direction: int) -> Array:
    """Sides x distances x places x 2: lines a pixel apart, from each side outwards (1) or inwards (-1)."""
    steps = sides(corners)[:, None, None]
    distances = direction * np.arange(max(3 * _NARROWEST, _WIDEST * lengths(steps).min()))
    return np.asarray(corners[:, None, None] + _ALONG[:, None] * steps + distances[:, None, None] * outward(steps))


def _strips(corners: Array, colours: Array, direction: int) -> list[Array]:
    return [sampled(colours, points) for points in _points(corners, direction)]


def _band(strip: Array) -> float:
    """The width of the plain band that a strip begins with, if that ends along a straight line; or 0."""
    colour = np.median(strip[_NARROWEST - 1], axis=0)
    unlike = (np.abs(strip[_NARROWEST - 1 :] - colour).max(axis=2) > _PLAIN).mean(axis=1)
    end = int(np.argmax(unlike > 0.5))
    return end + _NARROWEST - 1.5 if end and unlike[: max(1, end - 3)].max() < 0.2 else 0


def _border(picture: Array, bands: Array, colours: Array, others: Mask) -> Array:
    """The width of the paper beyond each side of a picture. `bands` are what the network took for it."""
    strips = _strips(picture, colours, 1)
    free = [(sampled(others.view(np.uint8), each) == 0) & inside(each, others.shape, 2) for each in _points(picture, 1)]
    edges = np.array([_paper_edge(strip, clear) for strip, clear in zip(strips, free, strict=True)])
    beside = np.array([np.median(strip[2], axis=0) for strip in strips])
    widths = np.c_[edges, bands]
    agreeing = (np.abs(widths - widths.reshape(-1, 1, 1)) <= _ALIKE * widths.reshape(-1, 1, 1) + 1) & (widths > 0)
    best = agreeing[agreeing.sum(axis=(1, 2)).argmax()]
    if best.any(axis=1).sum() >= 3 or best.sum(axis=0).min() >= 2:
        usual = np.median(widths[best])
        paper = np.median(beside[best.any(axis=1)], axis=0)
        within = np.array([np.quantile(strip[_NARROWEST], 0.3, axis=0) for strip in _strips(picture, colours, -1)])
        # A pale sky may run into the border, so that no band was seen to end though the paper is all there.
        is_cut_short = _is_like(beside, paper) & ~_is_like(within, paper)
        unmeasured = np.where(is_cut_short & (bands < (1 - _ALIKE) * usual), usual, bands)
        return np.where(best[:, 0] & (np.abs(edges - bands) > 2), edges, unmeasured)
    if bands.all():
        return bands
    # A band is a gap if it is light and narrow, or like what the print lies on. Any other is part of the picture.
    is_narrow = bands < _WIDEST_GAP * lengths(sides(picture)).min()
    is_ground = _is_like(beside, beside[bands == 0, None]).any(axis=0)
    return np.where(is_ground | is_narrow & (beside.mean(axis=1) > _DARKEST_PAPER), 0, bands)


def _is_like(colours: Array, other: Array) -> Mask:
    return np.asarray(np.abs(colours - other).max(axis=-1) < _SAME_COLOUR)


def _paper_edge(strip: Array, free: Mask) -> float:
    """How far out light paper first changes, along a whole side; 0 if it does not before another print begins."""
    clear = np.logical_and.accumulate(free.mean(axis=1) > 0.7)
    if clear.sum() < 2 * _NARROWEST:
        return 0
    profile = np.sort(strip[clear], axis=1)[:, 14:-14].mean(axis=1)
    if profile[2:4].mean() < _DARKEST_PAPER:
        return 0
    change = np.abs(profile[2:] - profile[:-2]).max(axis=1, keepdims=True)
    peaks = (change >= cv2.dilate(change, np.ones((5, 1), np.uint8))) & (change > _FAINTEST + 3 * np.median(change))
    places = np.flatnonzero(peaks) + 1
    places = places[places >= _NARROWEST]
    return float(places[0]) if len(places) else 0
