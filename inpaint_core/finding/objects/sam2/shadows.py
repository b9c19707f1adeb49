"""A thing's shadow: a patch at its foot that is darker than the ground all round, and much the same colour."""

import cv2
import numpy as np

from inpaint_core.base.area import Area, dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.resizing import resized
from inpaint_core.finding.objects.sam2.cells import distance_to, parts_touching, peak
from inpaint_core.finding.objects.sam2.choosing import readings
from inpaint_core.finding.objects.sam2.masks import Segment
from inpaint_core.models.sam2 import Report

_FOOT = 0.15  # of the thing's height
_GAP = 0.06  # of its height, between its foot and its shadow
_LEAST_SCORE, _LEAST_STABILITY = 0.2, 0.55
_LIT = 70  # The percentile of the ground's brightness that counts as lit.
_MOST_TRIED = 3
_SIZES = 0.02, 4.0  # of the thing's area
_LARGEST_PATCH = 1.5
_HIGHEST = 0.3  # How much of a shadow may lie above the thing's middle.

# Natural logarithms of the ground's brightness over the shadow's.
_DARK = 0.2
_STEP = 0.15
_PENUMBRA = 0.12
_MOST_SPREAD = 0.6  # within it: a bicycle is dark too, but not evenly
_MOST_TINT = 0.6  # of the darkening, as the difference between two channels

_LEAST_STEPPED = 0.7  # of its outline
_WIDEST_PENUMBRA = 0.5  # of the root of its area


def shadow_of(thing: Segment, report: Report) -> Area:
    """With a margin. Nothing if it casts none that shows."""
    if not thing.count:
        return Area.nothing()
    colours = np.log(resized(thing.view.picture.colours, thing.cells.shape).astype(np.float32) + 8)
    own = dilated(thing.cells, 1)
    foot = _round_the_foot(thing.cells) & ~own
    shadow = np.zeros_like(own)
    grey = cv2.GaussianBlur(colours.mean(axis=2), (0, 0), 1)
    ground = dilated(foot, round(thing.count**0.5 / 3)) & ~own  # A car's shadow lies all round its foot.
    lit = max(np.percentile(grey[cells], _LIT) for cells in (foot, ground)) if foot.any() else 0
    darkness = np.where(foot & ~dilated(own, 1), lit - grey, 0)
    for _ in range(_MOST_TRIED):
        report(0)
        cell = peak(darkness)
        if darkness[cell] < _DARK:
            break
        shadow |= _shadow_at(cell, thing, colours, grey < lit - darkness[cell] / 2, foot)
        rows, columns = np.ogrid[: len(own), : len(own)]
        darkness[dilated(shadow, 2) | (np.hypot(rows - cell[0], columns - cell[1]) < Box.around(foot).height / 3)] = 0
    if not shadow.any():
        return Area.nothing()
    shadow = _with_penumbra(shadow, grey, own)
    return Segment(thing.view, thing.prompt, np.where(shadow, np.float32(1), np.float32(-1)), 1).area


def _shadow_at(cell: tuple[int, int], thing: Segment, colours: Array, dark: Mask, foot: Mask) -> Mask:
    """What SAM outlines in the middle of the dark patch there, or else that patch itself."""
    own = dilated(thing.cells, 1)
    spot = np.zeros_like(own)
    spot[cell] = True
    patch = parts_touching(dark & ~dilated(own, 1), spot)[0]
    near = parts_touching(patch & dilated(spot, max(Box.around(own)[2:]) * 2 // 3), spot)[0]
    clicked = readings(thing.view, thing.view.pixel_at(*peak(distance_to(~near))))
    offered = [each.cells & ~own for each in clicked if _is_clear(each)]
    fitting = [cells for cells in offered if _is_shadow(cells, colours, thing.cells, foot)]
    if patch.sum() < _LARGEST_PATCH * thing.count and _is_shadow(patch, colours, thing.cells, foot):
        fitting.append(patch)
    return max(fitting, key=lambda cells: int(cells.sum()), default=np.zeros_like(own))


def _is_clear(reading: Segment) -> bool:
    return reading.score > _LEAST_SCORE and reading.stability > _LEAST_STABILITY and sum(reading.sides_reached) < 3


def _round_the_foot(thing: Mask) -> Mask:
    box = Box.around(thing)
    foot = thing.copy()
    foot[: box.bottom - 1 - int(_FOOT * box.height)] = False
    return dilated(foot, 3 + int(_GAP * box.height))


def _is_shadow(cells: Mask, colours: Array, thing: Mask, foot: Mask) -> bool:
    box = Box.around(thing)
    if not _SIZES[0] < cells.sum() / thing.sum() < _SIZES[1] or not (cells & foot).any():
        return False
    if cells[: box.y + box.height // 2].sum() > _HIGHEST * cells.sum():
        return False
    outside = dilated(cells, 3) & ~dilated(cells, 1) & ~dilated(thing, 2)
    if not outside.any() or colours.mean(axis=2)[cells].std() > _MOST_SPREAD:
        return False
    steps = (colours - _local_mean(colours, cells))[outside]
    darkening = np.median(steps, axis=0)
    stepped = np.mean(steps.mean(axis=1) > _STEP)
    return bool(stepped > _LEAST_STEPPED and np.ptp(darkening) < _MOST_TINT * darkening.mean() + 0.08)


def _local_mean(values: Array, where: Mask, spread: float = 2.5) -> Array:
    weights = cv2.GaussianBlur(where.astype(np.float32), (0, 0), spread)[..., None]
    sums = cv2.GaussianBlur(np.atleast_3d(values) * where[..., None], (0, 0), spread)
    return np.asarray(np.atleast_3d(sums) / (weights + 1e-9))


def _with_penumbra(shadow: Mask, grey: Array, own: Mask) -> Mask:
    """Left behind, a shadow's soft edge would be a dark ring, and the fill would spread it."""
    reach = 2 + round(_WIDEST_PENUMBRA * min(np.sum(shadow) ** 0.5, 2 * distance_to(~shadow).max(), 8))
    near = dilated(shadow, reach)
    lit = _local_mean(grey, ~near & ~own, reach)[..., 0]
    dim = near & ~own & (grey < lit - _PENUMBRA)
    return np.asarray(np.any(parts_touching(dim | shadow, shadow), axis=0))
