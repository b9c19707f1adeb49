"""The parts of a sheet that may each be what shows of one print."""

from collections.abc import Iterator

import cv2
import numpy as np

from inpaint_core.base.arrays import Mask
from inpaint_core.finding.prints.network import Maps

_CUTS = ((0.7, 2), (0.45, 3), (0.25, 3), (0.12, 2), (0.3, 9), (0.15, 14))
"""How strong an edge parts two regions, and half the widest gap in it, in pixels."""
_EDGE_REACH = 4  # pixels
_SMALLEST = 0.006  # of the sheet
_SAME = 0.97


def find_regions(maps: Maps) -> list[Mask]:
    """They overlap: a weak edge gives both of its sides, and the two together."""
    regions: list[Mask] = []
    for strength, gap in _CUTS:
        for region in _parted(maps, strength, gap):
            if not any(np.count_nonzero(region & old) > _SAME * np.count_nonzero(region | old) for old in regions):
                regions.append(region)
    return regions


def _parted(maps: Maps, strength: float, gap: int) -> Iterator[Mask]:
    paper = maps.paper > 0.5
    within = (paper & (maps.edge < strength)).view(np.uint8)
    cores = cv2.distanceTransform(within, cv2.DIST_C, 3) > gap
    if not cores.any():
        return
    distance, nearest = cv2.distanceTransformWithLabels((~cores).view(np.uint8), cv2.DIST_C, 3)
    nearest[~paper | (distance > gap + _EDGE_REACH)] = 0
    areas = np.bincount(nearest.ravel())
    for label in np.flatnonzero(areas[1:] > _SMALLEST * paper.size) + 1:
        yield _without_holes(nearest == label)


def _without_holes(region: Mask) -> Mask:
    outlines = cv2.findContours(region.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    filled = np.zeros(region.shape, np.uint8)
    cv2.drawContours(filled, [max(outlines, key=cv2.contourArea)], 0, (1,), cv2.FILLED)
    return filled.view(bool)
