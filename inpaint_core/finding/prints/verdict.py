"""Whether a picture is a sheet of prints at all, and whether it may be cut with nobody watching."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.finding.prints.geometry import area, covered, grown, sides
from inpaint_core.finding.prints.network import Maps
from inpaint_core.finding.prints.outlines import Outline

_LIKELY_SCAN, _SURE_SCAN = 0.5, 0.85
_LIKELY_PRINT, _SURE_PRINT = 0.6, 0.75
_LIKELY_LOSS, _SURE_LOSS = 0.5, 0.01
_PLAIN = 5  # levels
_FILLING_SHARE = 0.7
_LEAST_TILT = 2  # degrees


def is_sheet(found: list[Outline], maps: Maps, sheet: Array) -> bool:
    if not found or maps.is_scan < _LIKELY_SCAN or any(_fills(each.corners, maps.paper.size) for each in found):
        return False
    return max(each.confidence for each in found) > _LIKELY_PRINT and _loss(found, maps, sheet) < _LIKELY_LOSS


def is_sure(found: list[Outline], maps: Maps, sheet: Array) -> bool:
    least = min(each.confidence for each in found)
    return maps.is_scan > _SURE_SCAN and least > _SURE_PRINT and _loss(found, maps, sheet) < _SURE_LOSS


def _loss(found: list[Outline], maps: Maps, sheet: Array) -> float:
    """The share of what may be print that cutting would throw away. `sheet` is of the maps' size."""
    kept = covered([grown(each.corners, 2) for each in found], maps.paper.shape)
    is_plain = cv2.morphologyEx(sheet, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8)).max(axis=2) < _PLAIN
    may_be_print = maps.paper > np.where(is_plain, 0.85, 0.4)
    lost = cv2.morphologyEx((may_be_print & ~kept).view(np.uint8), cv2.MORPH_OPEN, np.ones((3, 3), np.uint8))
    return float(lost.sum() / (lost.sum() + kept.sum()))


def _fills(corners: Array, sheet_area: int) -> bool:
    """What is left round such a print is its own border or mount."""
    across, down = np.abs(sides(corners).T)
    tilt = np.degrees(np.arctan2(np.minimum(across, down), np.maximum(across, down))).mean()
    return bool(area(corners) > _FILLING_SHARE * sheet_area and tilt < _LEAST_TILT)
