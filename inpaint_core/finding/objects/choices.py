"""What one click or outline may mean, from small to large: a quick answer first, and then a finished one."""

from dataclasses import dataclass, field, replace

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.prompt import Prompt
from inpaint_core.finding.objects.sam2 import whole_view
from inpaint_core.finding.objects.sam2.choosing import closer, offered
from inpaint_core.finding.objects.sam2.neighbours import ceding, neighbours_of
from inpaint_core.finding.objects.sam2.shadows import shadow_of
from inpaint_core.finding.objects.sam2.thin_parts import with_thin_parts
from inpaint_core.models.sam2 import Report

_ALIKE = 0.9  # Two choices that overlap by this share would be a step that shows nothing.
_SOFT_EDGE = 0.2  # of a margin


@dataclass(frozen=True, eq=False)
class Choice:
    area: Area
    unfinished: int | None = None
    """Its place among SAM's answers, while `finished` has more to say of it."""
    shadow: Area = field(default_factory=Area.nothing)
    neighbours: tuple[Area, ...] = ()
    """The tight outlines of the things that touch it and do not go on behind it."""


@dataclass(frozen=True, eq=False)
class Choices:
    chosen: Choice
    others: tuple[Choice, ...] = ()

    def preferring(self, choice: Choice) -> "Choices":
        others = (each for each in (self.chosen, *self.others) if not _alike(each.area, choice.area))
        return Choices(choice, tuple(others))

    def offering(self, choice: Choice) -> "Choices":
        known = any(_alike(each.area, choice.area) for each in (self.chosen, *self.others))
        return self if known or not choice.area else replace(self, others=(*self.others, choice))

    def next(self, larger: bool) -> Choice | None:
        size = self.chosen.area.count
        beyond = [each for each in self.others if (each.area.count > size) == larger]
        return min(beyond, key=lambda each: abs(each.area.count - size), default=None)


def choices_for(pixels: Array, prompt: Prompt, report: Report) -> Choices:
    """For an outline or one click."""
    photo = Box.of(pixels)
    areas = (prompt.imposed_on(segment.area, photo) for segment in offered(whole_view(pixels, report), prompt))
    first, *rest = (Choice(area, index) for index, area in enumerate(areas))
    choices = Choices(first)
    for choice in rest:
        choices = choices.offering(choice)
    return choices


def finished(pixels: Array, prompt: Prompt, choices: Choices, report: Report) -> Choices:
    """The chosen one seen closer, with its thin parts, shadow and neighbours. With those it is a group to choose."""
    if choices.chosen.unfinished is None:
        return choices
    photo = Box.of(pixels)
    rough = offered(whole_view(pixels, report), prompt)[choices.chosen.unfinished]
    thing = closer(pixels, rough, report, is_meant=choices.chosen.unfinished > 0)
    others = neighbours_of(thing, report)
    thing = with_thin_parts(ceding(thing, others))
    outlines = tuple(other.tight for other in others)
    # The margin stops at a neighbour, or the fill would take a bite out of the subject's arm.
    spared = Area.union([without(thing.area, Area.union(outlines)), thing.grown(_SOFT_EDGE * thing.margin)])
    shadow = without(shadow_of(thing, report), Area.union(outlines))
    choice = Choice(prompt.imposed_on(spared, photo), None, shadow, outlines)
    group = Area.union([thing.area, *(other.area for other in others)])
    choices = replace(choices, chosen=choice).offering(Choice(group))
    for other in offered(thing.view, prompt) if thing.view is not rough.view else ():
        choices = choices if other.is_cut_off else choices.offering(Choice(other.area))
    return choices


def without(area: Area, other: Area) -> Area:
    return Area.of(area.mask() & ~other.mask(area.box), area.box.x, area.box.y)


def covered(area: Area, other: Area) -> float:
    """The share of an area that lies in another."""
    shared = area.box.intersection(other.box)
    return int((area.mask(shared) & other.mask(shared)).sum()) / area.count if shared.area else 0.0


def _alike(first: Area, second: Area) -> bool:
    smaller, larger = sorted((first, second), key=lambda area: area.count)
    return smaller.count >= _ALIKE * larger.count and covered(larger, smaller) >= _ALIKE
