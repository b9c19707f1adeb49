"""How sure we are that a piece is damage.

The network sees only a small part of the print at once. What it cannot know is added here: real cracks are long and
ragged, hang together, and seldom come alone. The weights were chosen on real prints; docs/benchmarks.md has their
scores.
"""

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask

SURE = 0.85
LIKELY = 0.4
BRIDGED = 4  # Likely lines that come within twice this of each other belong to one net.
SHARED_BORDER = 0.25
SHORTEST_SEAM = 0.03  # of the print's side
SURROUNDINGS = 21
STRETCH = 6  # A line's contrast is compared with its mean over about this reach.

# Each adds to the log-odds: its weight, times the logarithm of a measure over its usual value.
BELIEF_WEIGHT = 1.0
LENGTH_WEIGHT = 0.4
USUAL_LENGTH = 40
NET_WEIGHT = 0.7
USUAL_NET = 60
PRINT_WEIGHT = 2.4
USUAL_PRINT = 15
"""The raggedness of a lightly cracked print."""
CONTRAST_WEIGHT = 0.9
USUAL_CONTRAST = 0.1
DARKNESS_WEIGHT = 4.0
"""Against a dark line on a print whose cracks are pale: it is likelier a mouth, an eyelid or a fold."""
DARKNESS_SLACK = 0.2
BIAS = 0.55
SPAN = 11.0
"""The range of log-odds that the slider covers."""


def confidence_of(lines: Array, belief: Array, grey: Array) -> Array:
    """By the numbers on the centre lines, from 0 to 1."""
    on = lines > 0
    numbers = lines[on]
    lengths = np.maximum(np.bincount(numbers, minlength=1), 1)

    def mean(plane: Array) -> Array:
        return np.bincount(numbers, plane[on], minlength=1) / lengths

    believed = mean(belief).clip(0.02, 0.99)
    sure = on & (belief > SURE)
    odds = BIAS + BELIEF_WEIGHT * np.log(believed / (1 - believed))
    odds += LENGTH_WEIGHT * np.log(lengths / USUAL_LENGTH)
    odds += NET_WEIGHT * np.log(np.clip(mean(_net_lengths(on & (belief > LIKELY), sure)) / USUAL_NET, 1 / 3, 6))
    lighter, darker = _contrasts(grey)
    contrast = np.maximum(lighter, darker)
    odds += PRINT_WEIGHT * np.log(np.clip(_raggedness(contrast, sure) / USUAL_PRINT, 1 / 6, 1))
    darkness = mean(darker) / (mean(darker) + mean(lighter) + 1e-6)
    usual = darker[sure].sum() / (darker[sure].sum() + lighter[sure].sum() + 1e-6)
    odds -= DARKNESS_WEIGHT * (darkness - usual - DARKNESS_SLACK).clip(0)
    odds += CONTRAST_WEIGHT * np.log(np.clip(mean(contrast) / USUAL_CONTRAST, 1 / 8, 2))
    return np.asarray(np.clip(0.5 + odds / SPAN, 0, 1), np.float32)


def shared_within_flakes(confidence: Array, labels: Array) -> Array:
    """A piece with much of its border against surer ones is as sure as they are. To leave it would leave a seam."""
    step = max(1, round(labels.size**0.5 / 800))
    small = labels[::step, ::step]
    own, other = [], []
    for one, two in (small[1:], small[:-1]), (small[:, 1:], small[:, :-1]):
        border = one != two
        own += [one[border], two[border]]
        other += [two[border], one[border]]
    pieces, neighbours = np.concatenate(own), np.concatenate(other)
    surer = (neighbours > 0) & (confidence[neighbours] > confidence[pieces])
    borders, shared, sums = (
        np.bincount(pieces, weights, len(confidence)) for weights in (None, surer, surer * confidence[neighbours])
    )
    return np.where(
        shared > np.maximum(SHARED_BORDER * borders, SHORTEST_SEAM * small.size**0.5), sums / shared.clip(1), confidence
    ).astype(np.float32)


def _net_lengths(likely: Mask, sure: Mask) -> Array:
    """For each pixel, the length of sure crack in the net that it belongs to."""
    count, nets = cv2.connectedComponents(dilated(likely, BRIDGED).view(np.uint8))
    numbers = nets.astype(np.intp)
    return np.bincount(numbers[sure], minlength=count)[numbers]


def _raggedness(contrast: Array, sure: Mask) -> float:
    """How much the contrast wavers along all the sure lines together. Whiskers, wires and strings run evenly."""
    sums = cv2.GaussianBlur((contrast * sure).astype(np.float32), (0, 0), STRETCH)[sure]
    counts = cv2.GaussianBlur(sure.astype(np.float32), (0, 0), STRETCH)[sure]
    return float(np.abs(contrast[sure] - sums / counts).sum())


def _contrasts(grey: Array) -> tuple[Array, Array]:
    """How much lighter than its surroundings the picture is at each pixel or next to it, and how much darker."""
    levels = cv2.convertScaleAbs(grey, alpha=255)
    around = cv2.medianBlur(levels, SURROUNDINGS)
    square = np.ones((3, 3), np.uint8)
    lighter, darker = cv2.subtract(levels, around), cv2.subtract(around, levels)
    return cv2.dilate(lighter, square) / 255, cv2.dilate(darker, square) / 255
