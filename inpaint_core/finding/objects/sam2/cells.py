"""Geometry on the grid of a mask's cells."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask


def overlap(first: Mask, second: Mask) -> float:
    """Intersection over union."""
    return share(first | second, first & second)


def share(whole: Mask, covering: Mask) -> float:
    """How much of `whole` is covered."""
    return int(np.count_nonzero(whole & covering)) / max(1, int(np.count_nonzero(whole)))


def distance_to(mask: Mask) -> Array:
    return cv2.distanceTransform((~mask).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_5).clip(max=sum(mask.shape))


def peak(values: Array) -> tuple[int, int]:
    """The row and column of the largest."""
    return divmod(int(values.argmax()), int(values.shape[1]))


def parts_touching(mask: Mask, seeds: Mask) -> list[Mask]:
    """The connected parts of a mask that hold a seed, the largest first."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(mask.view(np.uint8))
    touched = sorted(np.unique(labels[mask & seeds]), key=lambda label: -stats[label, cv2.CC_STAT_AREA])
    return [labels == label for label in touched]


def row_hull(mask: Mask) -> Mask:
    """All that has some of the mask to its left and to its right."""
    return np.asarray(np.logical_or.accumulate(mask, axis=1) & np.logical_or.accumulate(mask[:, ::-1], axis=1)[:, ::-1])
