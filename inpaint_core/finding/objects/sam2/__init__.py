"""Selecting with SAM 2.1: the thing that was meant, its shadow, and what stands beside it."""

from dataclasses import replace

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.prompt import Prompt, holds
from inpaint_core.finding.objects.sam2.cells import distance_to
from inpaint_core.finding.objects.sam2.choosing import another_thing, closer, corrected, first_answer, under
from inpaint_core.finding.objects.sam2.masks import Segment
from inpaint_core.finding.objects.sam2.thin_parts import with_thin_parts
from inpaint_core.finding.objects.sam2.views import View, view_of
from inpaint_core.models.sam2 import Report

_SPECK = 30  # cells


def whole_view(pixels: Array, report: Report) -> View:
    return view_of(pixels, Box.of(pixels), report)


def select(pixels: Array, prompt: Prompt, report: Report) -> Area:
    """Each click is more of an earlier thing, or else another thing."""
    whole = whole_view(pixels, report)
    things = {first_answer(whole, Prompt(prompt.outline)): Prompt(prompt.outline)} if prompt.outline else {}
    for point in prompt.points:
        if new := another_thing(list(things), point) if things else under(whole, point):
            things[new] = new.prompt
        else:
            nearest = min(things, key=lambda thing: distance_to(thing.cells)[whole.cell_at(point)])
            things[nearest] = replace(things[nearest], points=(*things[nearest].points, point))
    areas: list[Area] = []
    for rough, own in things.items():
        # A closer look takes seconds, which a later click must not, unless it found a mere speck.
        first = rough if areas and rough.count > _SPECK else with_thin_parts(closer(pixels, rough, report))
        areas.append(_corrected_in_either(first, rough, replace(own, not_points=prompt.not_points)).area)
    return Area.union(areas)


def _corrected_in_either(close: Segment, rough: Segment, prompt: Prompt) -> Segment:
    """In the closer view, unless the clicks show that the thing goes on beyond it."""
    if all(holds(close.view.box, point) for point in prompt.points):
        found = corrected(close, prompt)
        if not found.is_cut_off:
            return found
    return corrected(rough, prompt)
