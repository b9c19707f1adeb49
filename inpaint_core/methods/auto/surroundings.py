"""What kind of picture lies round a hole."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, brightness

WINDOW = 64
"""The side of the squares that are looked at."""

_MOST_COLOURS = 256
_PIXELS_A_COLOUR = 8
_GLANCE = 200  # pixels
_LEAST_COLOUR_GAP = 0.025  # Colours any closer are shades of each other, as in a photo.
_LEAST_CONTRAST = 0.04
_SHADING = (13, 13)
_SHORTEST_PERIOD, _LONGEST_PERIOD = 3, 20
_REPEATS = 0.8  # the correlation of a screen with itself, one period on
_BETWEEN = 0.3  # and at most, half a period on
_LEAST_SINE = 0.5  # of the angle between its two directions
_PATCH = np.ones((5, 5), np.uint8)
_LEAST_WHOLE_SHARE = 0.02


def palette_of(pixels: Array) -> Array | None:
    """The colours of N x C float32 pixels, if they are a few distinct ones, as in pixel art or a 1-bit scan."""
    glance = pixels[:: 1 + len(pixels) // _GLANCE]
    steps = np.diff(np.sort(glance[:, 0]))
    # Most photos end here: most values of a channel have a close neighbour.
    if 2 * np.count_nonzero(steps >= _LEAST_COLOUR_GAP) < np.count_nonzero(steps) and not _few(glance):
        return None
    rows = np.ascontiguousarray(pixels).view(f"V{pixels.itemsize * pixels.shape[1]}")
    colours = np.unique(rows).view(pixels.dtype).reshape(-1, pixels.shape[1])
    if not 2 <= len(colours) <= min(_MOST_COLOURS, len(pixels) / _PIXELS_A_COLOUR):
        return None
    gaps = np.abs(colours[:, None] - colours).max(axis=2)
    np.fill_diagonal(gaps, np.inf)
    return colours if np.median(gaps.min(axis=1)) > _LEAST_COLOUR_GAP else None


def _few(glance: Array) -> bool:
    """Whether colours come again and again. Greys always do."""
    return glance.shape[1] > 2 and len(set(map(bytes, glance))) < len(glance) / 4


def is_screened(image: Array, known: Mask) -> bool:
    """Whether a window repeats closely in two directions, as a printer's dots or a weave do."""
    luma = np.where(known, brightness(image), np.float32(0))
    weights = known.astype(np.float32)
    detail = (luma - cv2.blur(luma, _SHADING) / cv2.blur(weights, _SHADING).clip(1e-3)) * weights
    if min(known.shape) < 2 * _LONGEST_PERIOD or cv2.norm(detail) ** 2 <= _LEAST_CONTRAST**2 * cv2.countNonZero(
        weights
    ):
        return False
    sums = _correlation(detail)
    counts = _correlation(weights)
    likeness = sums / counts.clip(1) * (counts.max() / sums.max())
    middle = _LONGEST_PERIOD
    shifts = np.argwhere(likeness > _REPEATS) - middle
    shifts = shifts[(np.hypot(*shifts.T) >= _SHORTEST_PERIOD) & (likeness[*(shifts // 2 + middle).T] < _BETWEEN)]
    dy, dx = shifts.T
    lengths = np.hypot(dy, dx)
    spanned = np.abs(np.outer(dy, dx) - np.outer(dx, dy)) > _LEAST_SINE * np.outer(lengths, lengths)
    return bool(spanned.any()) and _falls_all_round(likeness)


def _falls_all_round(likeness: Array) -> bool:
    """Whether the peak at no shift is an island: along stripes, which kriging carries, it runs out to the edge."""
    labels = cv2.connectedComponents((likeness > _BETWEEN).view(np.uint8))[1]
    own = labels == labels[_LONGEST_PERIOD, _LONGEST_PERIOD]
    return not (own[0].any() or own[:, 0].any())


def _correlation(plane: Array) -> Array:
    """With itself, for shifts of up to the longest period, counted from the middle."""
    padded = np.zeros([cv2.getOptimalDFTSize(side + _LONGEST_PERIOD) for side in plane.shape], np.float32)
    padded[: len(plane), : plane.shape[1]] = plane
    spectrum = cv2.dft(padded)
    sums = cv2.idft(cv2.mulSpectrums(spectrum, spectrum, 0, conjB=True), flags=cv2.DFT_SCALE | cv2.DFT_REAL_OUTPUT)
    shifts = np.arange(-_LONGEST_PERIOD, _LONGEST_PERIOD + 1)
    return np.asarray(sums[shifts[:, None], shifts])


def is_scattered(known: Mask) -> bool:
    """Whether the known pixels lie so far apart that they hold hardly a whole patch to copy."""
    whole = cv2.countNonZero(cv2.erode(known.view(np.uint8), _PATCH, borderType=cv2.BORDER_CONSTANT, borderValue=0))
    return bool(whole < _LEAST_WHOLE_SHARE * np.count_nonzero(known))
