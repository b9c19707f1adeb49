"""The things that touch a selected one and do not go on behind it. A fill must not copy or smear them."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.finding.objects.sam2.cells import distance_to, parts_touching, peak, row_hull, share
from inpaint_core.finding.objects.sam2.choosing import merit, most_plausible, readings
from inpaint_core.finding.objects.sam2.masks import Segment
from inpaint_core.models.sam2 import Report

_TOUCHING = 5  # cells
_SURELY_NOT = -6.0  # logit
_MOST_CLICKS = 14
_LEAST_MERIT = 0.45
_SHARED = 0.25  # A reading that holds more of the selected thing than this is a group with it.
_SMALLEST = 0.05  # of the selected thing
_GROUND = 0.4  # of the view
_FLAT = 3.5  # Width over height, as of a river or a kerb.
_SURE = 0.7  # merit
_HALF = 0.1  # of a neighbour that the selected thing cuts in two
_SHORTER = 0.5
_SPANNED = 0.3  # of the selected thing, between the parts of something that shows on both sides of it
_FARTHER = 0.15  # of the selected thing's height
_GLANCING = 0.1  # of a neighbour's outline


def neighbours_of(thing: Segment, report: Report) -> list[Segment]:
    """Found by clicking all round it, each time as far as possible from what is known already."""
    distance = distance_to(thing.cells)
    unknown = (distance > _TOUCHING - 2) & (distance <= _TOUCHING)
    known = np.zeros_like(unknown)
    found: list[Segment] = []
    for click in range(_MOST_CLICKS):
        if not unknown.any():
            break
        report(click / _MOST_CLICKS)
        cell = peak(distance_to(known) * unknown)
        known[cell] = True
        if other := _other_at(cell, thing):
            if not _is_ground(other):  # A click at the rim finds a sleeve, where one in its middle finds the person.
                middle = _other_at(peak(distance_to(~other.cells)), thing)
                other = middle if middle and middle.count > other.count else other
            known |= other.logits > 0  # To a lawn, a dog on it is a pinhole, which its tidy cells would cover.
            if not _is_ground(other) and other.count > _SMALLEST * thing.count and not _goes_behind(other, thing):
                found.append(other)
        unknown &= ~dilated(known, 1)
    return found


def ceding(thing: Segment, others: Sequence[Segment]) -> Segment:
    """Without what a neighbour has the better claim to, such as a hand on its shoulder."""
    logits = thing.logits
    for other in others:
        is_lost = (other.logits > thing.logits) & (other.cells | (~thing.cells & dilated(other.cells, _TOUCHING)))
        logits = np.where(is_lost, np.minimum(logits, _SURELY_NOT), logits)
    return replace(thing, logits=logits)


def _other_at(cell: tuple[int, int], thing: Segment) -> Segment | None:
    offered = [each for each in readings(thing.view, thing.view.pixel_at(*cell)) if _is_other(each, thing)]
    return most_plausible(offered) if any(merit(each) >= _LEAST_MERIT for each in offered) else None


def _is_other(reading: Segment, thing: Segment) -> bool:
    apart = max(share(thing.cells, reading.logits > 0), share(reading.cells, thing.cells)) < _SHARED
    return bool(reading.count) and apart


def _is_ground(other: Segment) -> bool:
    """People are often cut off by the bottom of a photo, and seldom by two of its other sides."""
    sides = sum(other.sides_reached[:3])
    lies_flat = other.box.width > _FLAT * other.box.height
    return sides > 1 or other.count > _GROUND * other.cells.size or lies_flat or (sides > 0 and merit(other) < _SURE)


def _goes_behind(other: Segment, thing: Segment) -> bool:
    halves = [part for part in parts_touching(other.cells, dilated(thing.cells, 3)) if share(other.cells, part) > _HALF]
    if len(halves) > 1 or share(thing.cells, row_hull(other.cells)) > _SPANNED:
        return True
    outline = other.cells & dilated(~other.cells, 1)
    if share(outline, dilated(thing.cells, 2)) < _GLANCING:
        return other.box.width > _FLAT * thing.box.width and other.box.bottom < thing.box.bottom
    # Along so long a border one hides the other. What is nearer stands lower in the picture, and is not much smaller.
    farther = thing.box.bottom - other.box.bottom > _FARTHER * thing.box.height
    return farther or other.box.height < _SHORTER * thing.box.height
