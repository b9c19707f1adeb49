"""GrabCut (Rother et al. 2004), and tidying what it finds."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.picture import Picture
from inpaint_core.finding.objects.prompt import Prompt, holds

_CLICK_RADIUS = 4  # in the picture
_GROUND_MARGIN = 16  # How much of the sure ground its colours are learned from.
_FEWEST_SAMPLES = 10
_CRUMB_SHARE = 0.03  # of the largest part


def grab_cut(picture: Picture, labels: Array, prompt: Prompt, passes: int, most_pixels: float = np.inf) -> Mask:
    """Settle the probable ones of OpenCV's `labels`, on a copy of `most_pixels` at most. Clicks are certain."""
    labels = labels.astype(np.uint8)
    for points, label in ((prompt.points, cv2.GC_FGD), (prompt.not_points, cv2.GC_BGD)):
        for point in points:
            if holds(picture.box, point):
                cv2.circle(labels, picture.place_of(point), _CLICK_RADIUS, (label,), cv2.FILLED)
    box = Box.around(labels != cv2.GC_BGD).grown(_GROUND_MARGIN).intersection(Box.of(labels))
    zoom = min(1.0, (most_pixels / box.area) ** 0.5)
    size = max(1, round(zoom * box.width)), max(1, round(zoom * box.height))
    given = labels[box.slices]
    near = cv2.resize(given, size, interpolation=cv2.INTER_NEAREST_EXACT).astype(np.uint8)
    if _FEWEST_SAMPLES <= np.count_nonzero(near & 1) <= near.size - _FEWEST_SAMPLES:
        models = np.zeros((2, 1, 65))
        cv2.setRNGSeed(0)
        colours = cv2.resize(picture.colours[box.slices], size, interpolation=cv2.INTER_AREA)
        cv2.grabCut(colours, near, box, models[0], models[1], passes, cv2.GC_INIT_WITH_MASK)
        found = cv2.resize((near & 1) * np.uint8(255), (box.width, box.height)) > 127
        labels[box.slices] = np.where(given >= cv2.GC_PR_BGD, found, given)
    return np.asarray(labels & 1 > 0)


def without_crumbs(found: Mask, picture: Picture, prompt: Prompt) -> Mask:
    """The large parts and the clicked ones, with their small holes closed."""
    _, parts, stats, _ = cv2.connectedComponentsWithStats(found.view(np.uint8))
    crumb = _CRUMB_SHARE * stats[1:, cv2.CC_STAT_AREA].max(initial=0)
    kept = stats[:, cv2.CC_STAT_AREA] > crumb
    kept[_labels_at(parts, picture, prompt.points)] = True
    kept[0] = False
    _, gaps, stats, _ = cv2.connectedComponentsWithStats((~kept[parts]).view(np.uint8), connectivity=4)
    closed = stats[:, cv2.CC_STAT_AREA] < crumb
    closed[_labels_at(gaps, picture, prompt.not_points)] = False
    closed[0] = True
    return np.asarray(closed[gaps])


def _labels_at(labels: Array, picture: Picture, points: tuple[tuple[int, int], ...]) -> list[int]:
    return [labels[picture.place_of(point)[::-1]] for point in points if holds(picture.box, point)]
