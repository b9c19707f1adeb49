"""A thing's strap, leash or pole.

SAM 2.1 leaves them out of the thing, but with far less certainty than the ground. So each thin spur of the doubtful
cells is clicked on, and taken if that finds something thin which joins the thing.
"""

from dataclasses import replace

import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.objects.sam2.cells import distance_to, parts_touching, peak, share
from inpaint_core.finding.objects.sam2.choosing import readings
from inpaint_core.finding.objects.sam2.masks import Segment

_DOUBTFUL = -5.0  # logit
_NEARLY = -2.5
_LARGEST_HELD = 0.02  # of the thing's area
_MOST_TRIED = 3
_LEAST_SCORE = 0.25  # It is never sure of a thin thing.
_LEAST_STABILITY = 0.55
_THICKEST = 0.09  # Its radius, as a share of the root of the thing's area.
_SLENDERNESS = 8  # Its reach from the thing, over its radius.
_LONGEST = 2.0  # of the thing's longer side
_LARGEST = 0.35  # of the thing's area
_JOINT = 2  # cells
_LONGEST_JOINT = 0.3  # of the part


def with_thin_parts(thing: Segment) -> Segment:
    if not thing.count:
        return thing
    distance = distance_to(thing.cells)
    radius = max(2, round(_THICKEST * thing.count**0.5))
    doubtful = (thing.logits > _DOUBTFUL) & (distance > _JOINT - 1)
    bulk = dilated(distance_to(~doubtful) > radius, radius + 1)
    spurs = parts_touching(doubtful & ~bulk, distance <= _JOINT + 1)
    logits = thing.tidy
    if not thing.prompt.outline:  # A box has said where the thing ends.
        logits = np.where(_held(thing, distance), np.float32(1), logits)
    for spur in [spur for spur in spurs if _is_slender(spur, distance[spur].max())][:_MOST_TRIED]:
        middle = spur & (distance > distance[spur].max() / 3)
        point = thing.view.pixel_at(*peak(np.where(middle, thing.logits, -np.inf)))
        parts = [each for each in readings(thing.view, point) if _is_thin_part(each, thing, spur, radius)]
        if parts:
            logits = np.maximum(logits, max(parts, key=lambda part: part.count).tidy)
    return replace(thing, logits=logits)


def _held(thing: Segment, distance: Array) -> Mask:
    """Small things at its edge that it very nearly took, such as a bottle in a hand."""
    pieces = parts_touching((thing.logits > _NEARLY) & (distance > _JOINT), distance <= _JOINT + 1)
    small = [
        dilated(piece, _JOINT) & (thing.logits > _NEARLY)
        for piece in pieces
        if piece.sum() < _LARGEST_HELD * thing.count
    ]
    return np.asarray(np.any([np.zeros_like(thing.cells), *small], axis=0))


def _is_slender(cells: Mask, reach: float) -> bool:
    return bool(reach > _SLENDERNESS * np.median(distance_to(~cells)[cells]))


def _is_thin_part(part: Segment, thing: Segment, spur: Mask, radius: int) -> bool:
    beyond = part.cells & ~thing.cells
    if part.score < _LEAST_SCORE or part.stability < _LEAST_STABILITY or not 0 < beyond.sum() < _LARGEST * thing.count:
        return False
    joined = 0 < share(beyond, dilated(thing.cells, _JOINT + 1)) < _LONGEST_JOINT
    thin = distance_to(~beyond).max() <= radius + 1 and _is_slender(beyond, distance_to(thing.cells)[beyond].max())
    short = max(part.box[2:]) < _LONGEST * max(thing.box[2:])
    # What SAM never took for the thing's own, such as a line on the court behind it, is no part of it.
    return bool(joined and thin and short and share(beyond, dilated(spur, 1)) > 0.4)
