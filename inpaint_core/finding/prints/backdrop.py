"""What the prints lie on: a scanner's lid, an album's page or a table."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask

_LEAST_SLOPE, _MOST_SLOPE = 5, 14  # The range of a plain surface's steepest change, in levels over three pixels.
_RIM = 8  # pixels
_LEAST_SHARE = 0.003  # of the sheet
_LEAST_CONTACT = 0.03  # of the sheet's outline
_TINTED = 12  # levels
_SAME_COLOUR = 8
_PAGE_SHARE = 0.3
_PAGE_SPREAD = 1.3  # A page reaches round its prints, so it spans more than it covers.


def find_backdrop(sheet: Array) -> Mask:
    """The plain surfaces of an 8-bit RGB sheet that run off its edge, or that surround much of it."""
    smooth = cv2.medianBlur(cv2.resize(sheet, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA), 5)
    plain = _plain(smooth)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(plain.view(np.uint8), connectivity=4)
    areas = stats[:, cv2.CC_STAT_AREA]
    inset = min(_RIM, (min(plain.shape) - 1) // 2)
    outline = np.r_[labels[inset], labels[-1 - inset], labels[:, inset], labels[:, -1 - inset]]
    chosen = np.bincount(outline, minlength=count) > _LEAST_CONTACT * len(outline)
    spans = stats[:, cv2.CC_STAT_WIDTH] * stats[:, cv2.CC_STAT_HEIGHT]
    for label in np.flatnonzero(spans > _PAGE_SHARE * plain.size):
        hull = cv2.contourArea(cv2.convexHull(_outline(labels == label)))
        chosen[label] |= hull > max(_PAGE_SHARE * plain.size, _PAGE_SPREAD * areas[label])
    large = np.flatnonzero(areas[1:] > _LEAST_SHARE * plain.size) + 1
    colours = np.reshape([cv2.mean(smooth, (labels == label).view(np.uint8))[:3] for label in large], (-1, 3))
    # Prints may shut a part of the page off. White and black would match too much of the prints themselves.
    pages = colours[chosen[large] & (areas[large] > _PAGE_SHARE / 3 * plain.size) & (np.ptp(colours, axis=1) > _TINTED)]
    pockets = (np.abs(colours[:, None] - pages).max(axis=2) < _SAME_COLOUR).any(axis=1)
    backdrop = cv2.dilate(np.isin(labels, large[chosen[large] | pockets]).view(np.uint8), np.ones((3, 3), np.uint8))
    return cv2.resize(backdrop, sheet.shape[1::-1], interpolation=cv2.INTER_NEAREST_EXACT).view(bool)


def _outline(region: Mask) -> Array:
    return np.concatenate(cv2.findContours(region.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0])


def _plain(smooth: Array) -> Mask:
    """A table's grain, as seen along the sheet's rim, is allowed for."""
    slope = cv2.morphologyEx(smooth, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)).max(axis=2)
    rim = np.ones(slope.shape, bool)
    rim[2 * _RIM : -2 * _RIM, 2 * _RIM : -2 * _RIM] = False
    plain: Mask = slope <= np.clip(3 * np.median(slope[rim]), _LEAST_SLOPE, _MOST_SLOPE)
    return plain
