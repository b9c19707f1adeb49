"""Telling the picture from its border, its mount, the scanner's lid and its cracks."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, brightness
from inpaint_core.retouch.thumbnail import Thumbnail

_MOST_BORDERS = 4  # Such as a lid, a shadow, a mount and the print's own white.
_EDGE = 0.025  # The share of the picture's size, on each side, that is too often worn or shaded to count.
_LEAST_PIXELS = 64
_PLAIN = 0.045  # How far a border's colour may vary.
_PLAIN_SIDE = 0.7  # The share of one side that has to be of that colour.
_SQUARENESS = 0.92  # How much of its bounding rectangle the inside of a border fills.
_LEAST_INSIDE = 0.03
_WIDEST_STRIP = 0.15  # A plain band along one side that takes more of the area than this is sky or wall.
_CRACK_WIDTH = 4  # pixels
_CRACK_LENGTH = 0.1  # of the long side
_CRACK_CONTRAST = 0.04


def picture_area(thumbnail: Thumbnail) -> Mask:
    """The pixels that say how the picture itself has faded. Empty only if none of the thumbnail counts."""
    area = np.ones(thumbnail.counts.shape, bool)
    for _ in range(_MOST_BORDERS):
        inside = _inside_border(thumbnail, area)
        if inside is None:
            break
        area = inside
    area = _shrunk(area, round(_EDGE * np.sqrt(area.sum()))) & thumbnail.counts
    if area.sum() < _LEAST_PIXELS:
        return thumbnail.counts
    grey = brightness(thumbnail.colours)
    sound = area & ~_cracks(grey, area) & ~_cracks(1 - grey, area)
    return sound if sound.sum() >= _LEAST_PIXELS else area


def _shrunk(area: Mask, margin: int) -> Mask:
    square = np.ones((2 * margin + 1,) * 2, np.uint8)
    return cv2.erode(area.view(np.uint8), square, borderType=cv2.BORDER_CONSTANT, borderValue=[0]).view(bool)


def _inside_border(thumbnail: Thumbnail, area: Mask) -> Mask | None:
    """What is left of `area` within a plain border along one or more of its sides, if it has one."""
    inner = _shrunk(area, 1)
    rim = inner & ~_shrunk(inner, 2) & thumbnail.counts
    for colour in _plain_sides(thumbnail.colours, rim):
        plain = cv2.inRange(thumbnail.colours, colour - _PLAIN, colour + _PLAIN) > 0
        inside = _rectangle_around(inner & ~plain & thumbnail.counts)
        if inside is None or inside.sum() < _LEAST_INSIDE * area.size:
            continue
        border = inner & ~inside
        surrounds = border[rim].mean() > 0.45
        is_strip = border[rim].mean() > 0.15 and border.sum() < _WIDEST_STRIP * area.sum()
        within = _shrunk(inside, 2)
        cut = inside & ~within & _shrunk(inner, 2)
        if (surrounds or is_strip) and cut.any() and plain[cut].mean() < 0.5:
            return within
    return None


def _plain_sides(colours: Array, rim: Mask) -> list[Array]:
    """The colour of each side of `rim` that has only one."""
    points = np.argwhere(rim)
    if len(points) < _LEAST_PIXELS:
        return []
    down, across = ((points - points.mean(axis=0)) / (np.ptp(points, axis=0) + 1)).T
    sides = 2 * (abs(down) > abs(across)) + (down + across > 0)
    along = [colours[rim][sides == side] for side in np.unique(sides)]
    medians = [np.median(side, axis=0).astype(float) for side in along]
    shares = [(abs(side - median).max(axis=1) < _PLAIN).mean() for side, median in zip(along, medians, strict=True)]
    return [median for median, share in zip(medians, shares, strict=True) if share > _PLAIN_SIDE]


def _rectangle_around(content: Mask) -> Mask | None:
    """The convex hull of the large pieces of `content`, if it is near enough a rectangle at some angle."""
    solid = cv2.morphologyEx(content.view(np.uint8), cv2.MORPH_OPEN, np.ones((5, 5), np.uint8))
    outlines = cv2.findContours(solid, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    large = [outline for outline in outlines if cv2.contourArea(outline) > 0.02 * solid.sum()]
    if not large:
        return None
    hull = cv2.convexHull(np.concatenate(large))
    if cv2.contourArea(hull) < _SQUARENESS * np.prod(cv2.minAreaRect(hull)[1]):
        return None
    return cv2.fillConvexPoly(np.zeros_like(solid), hull, [1]) > 0


def _cracks(grey: Array, area: Mask) -> Mask:
    """Long thin marks that are lighter than anything broad. Highlights are short, and stay."""
    broad = cv2.medianBlur(cv2.convertScaleAbs(grey, alpha=255), 2 * _CRACK_WIDTH + 1)
    lighter = area & (grey > np.percentile(broad[area], 99.8) / 255 + _CRACK_CONTRAST)
    joined = cv2.dilate(lighter.view(np.uint8), np.ones((3, 3), np.uint8))
    _, labels, stats, _ = cv2.connectedComponentsWithStats(joined)
    lengths = np.hypot(stats[:, cv2.CC_STAT_WIDTH], stats[:, cv2.CC_STAT_HEIGHT])
    long = lengths > _CRACK_LENGTH * max(grey.shape)
    sparse = stats[:, cv2.CC_STAT_AREA] < lengths * (_CRACK_WIDTH + 0.06 * lengths)  # A long one may branch.
    cracks: Mask = (long & sparse)[labels] & (joined > 0)
    return cracks
