"""The objects that are selected, and what a further click or outline makes of them. No widgets here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.finding.objects import find_object
from inpaint_core.finding.objects.prompt import Pixel, Prompt, holds, spot

_NEAR = 0.5  # A click within this share of an object's size from its box adds to that object.


class Gesture(NamedTuple):
    """An outline, or the points of a click or a stroke."""

    outline: Area | None
    points: tuple[Pixel, ...]
    erasing: bool


@dataclass(frozen=True, eq=False)
class Thing:
    prompt: Prompt
    adding: bool
    """False if it was selected to be taken out of the mask."""
    area: Area
    flipped: Area
    """The pixels that it changed in the mask. A correction gives back only these, so what was painted stays."""

    def covers(self, point: Pixel) -> bool:
        return bool(self.area.mask(spot(point)).any())

    def is_near(self, point: Pixel) -> bool:
        box = self.area.box.union(self.prompt.outline.box) if self.prompt.outline else self.area.box
        return holds(box.grown(round(_NEAR * math.sqrt(box.area))), point)


class Answer(NamedTuple):
    before: Thing
    prompt: Prompt
    area: Area


def answer(pixels: Array, things: Sequence[Thing], gesture: Gesture) -> Answer:
    """The slow part, for a worker."""
    thing = _meant(things, gesture) or Thing(Prompt(gesture.outline), not gesture.erasing, *[Area.nothing()] * 2)
    prompt = _with_clicks(thing.prompt, gesture.points, inside=gesture.erasing != thing.adding)
    return Answer(thing, prompt, find_object(pixels, prompt) if prompt.outline or prompt.points else Area.nothing())


def without(area: Area, other: Area) -> Area:
    return Area.of(area.mask() & ~other.mask(area.box), area.box.x, area.box.y)


def _meant(things: Sequence[Thing], gesture: Gesture) -> Thing | None:
    """The thing that a gesture corrects, if any."""
    if gesture.outline:
        return None
    under = [thing for thing in things if any(map(thing.covers, gesture.points))]
    near = [thing for thing in things if thing.adding != gesture.erasing and thing.is_near(gesture.points[0])]
    return next(reversed(under or near), None)


def _with_clicks(prompt: Prompt, clicks: tuple[Pixel, ...], inside: bool) -> Prompt:
    """A click on the very pixel of an earlier one overrules it."""
    points = tuple(point for point in prompt.points if point not in clicks or inside)
    not_points = tuple(point for point in prompt.not_points if point not in clicks)
    if inside:
        return replace(prompt, points=tuple(dict.fromkeys(points + clicks)), not_points=not_points)
    return replace(prompt, points=points, not_points=not_points + clicks)
