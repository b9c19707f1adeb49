"""The centre lines of a mask, and its connected parts."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask

_AROUND = (-1, 0), (-1, 1), (0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1)  # Clockwise from above, as (dy, dx).
_SET = (np.arange(256)[:, None] >> np.arange(8) & 1).astype(bool)  # For each code, which neighbours are set.
_ARMS = (_SET & ~np.roll(_SET, 1, axis=1)).sum(axis=1)


def _removable() -> list[Mask]:
    """By code, for each of the two passes of Zhang and Suen's thinning (1984), with Lü and Wang's limit of three."""
    above, right, below, left = _SET[:, ::2].T
    rim = (_ARMS == 1) & (_SET.sum(axis=1) >= 3) & (_SET.sum(axis=1) <= 6)
    return [rim & ~(right & below & (above | left)), rim & ~(above & left & (right | below))]


def _codes(padded: Mask, places: Array) -> Array:
    """A byte for each of these flat places, with a bit for each neighbour that is set."""
    steps = [dy * padded.shape[1] + dx for dy, dx in _AROUND]
    return np.packbits(padded.ravel()[places[:, None] + steps], axis=1, bitorder="little")[:, 0]


def thinned(mask: Mask) -> Mask:
    padded = np.pad(mask, 1)
    places = np.flatnonzero(padded)
    passes = _removable()
    before = 0
    while len(places) != before:
        before = len(places)
        for removable in passes:
            gone = removable[_codes(padded, places)]
            padded.ravel()[places[gone]] = False
            places = places[~gone]
    return padded[1:-1, 1:-1].copy()


def forks(lines: Mask) -> Mask:
    """Where three or more thinned lines meet, with the pixels around, so that taking them out parts the lines."""
    padded = np.pad(lines, 1)
    places = np.flatnonzero(padded)
    padded.ravel()[places[_ARMS[_codes(padded, places)] < 3]] = False
    return cv2.dilate(padded.view(np.uint8), np.ones((3, 3), np.uint8))[1:-1, 1:-1] > 0


def spread_labels(labels: Array) -> tuple[Array, Array]:
    """For each pixel, the nearest label that is not 0, and how far off it is."""
    distance, nearest = cv2.distanceTransformWithLabels(
        (labels == 0).view(np.uint8), cv2.DIST_L2, 5, labelType=cv2.DIST_LABEL_PIXEL
    )
    return np.append(0, labels[labels > 0]).astype(labels.dtype)[nearest], distance


def touching(mask: Mask, seeds: Mask) -> Mask:
    """The connected parts of a mask that hold a seed."""
    labels = cv2.connectedComponents(mask.view(np.uint8))[1]
    return mask & np.isin(labels, labels[seeds])
