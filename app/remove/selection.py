"""The objects that are selected, and what a further click or outline makes of them. No widgets here."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.finding.objects import find_object, means_wire
from inpaint_core.finding.objects.choices import Choice, Choices, choices_for, covered, without
from inpaint_core.finding.objects.prompt import Pixel, Prompt, holds, spot
from inpaint_core.finding.wires import wire_along, wire_at
from inpaint_core.models import store
from inpaint_core.models.catalogue import SAM2
from inpaint_core.models.sam2 import Report
from inpaint_core.retouch.frame import Point

_NEAR = 0.5  # A click within this share of an object's size from its box adds to that object.
_MOST_OF = 0.6
_CLICK_REACH, _STROKE_REACH = 5, 18  # How far from a wire they may be, on the screen.


class Gesture(NamedTuple):
    """An outline, or the points of a click or a stroke."""

    outline: Area | None
    points: tuple[Pixel, ...]
    erasing: bool
    scale: float = 1.0
    """Of the view that it was made in."""
    path: tuple[Point, ...] = ()
    """Of a drag, which may have followed a wire."""

    @property
    def is_click(self) -> bool:
        return len(self.points) == 1


@dataclass(frozen=True, eq=False)
class Thing:
    prompt: Prompt
    adding: bool
    """False if it was selected to be taken out of the mask."""
    choices: Choices
    flipped: Area = field(default_factory=Area.nothing)
    """The pixels that it changed in the mask. A correction gives back only these, so what was painted stays."""
    is_single: bool = True
    """False for what may be several things: a box's contents, or a step larger."""

    @property
    def area(self) -> Area:
        return self.choices.chosen.area

    def is_near(self, point: Pixel) -> bool:
        box = self.area.box.union(self.prompt.outline.box) if self.prompt.outline else self.area.box
        return holds(box.grown(round(_NEAR * math.sqrt(box.area))), point)


class Answer(NamedTuple):
    before: Thing | None
    """What it replaces."""
    thing: Thing


class Scene(NamedTuple):
    """What a gesture acts on."""

    pixels: Array
    things: Sequence[Thing]
    shadows: Sequence[Area]
    """Those on offer."""


def answer(scene: Scene, gesture: Gesture, report: Report) -> Answer:
    """The slow part, for a worker."""
    prompt = Prompt(gesture.outline, gesture.points)
    adding = not gesture.erasing
    if gesture.path and (wire := wire_along(scene.pixels, gesture.path, _STROKE_REACH / gesture.scale)):
        return Answer(None, Thing(Prompt(), adding, Choices(Choice(wire))))
    if not gesture.outline and not gesture.points:
        raise InpaintError("No wire was found along that stroke. Zoom in and follow it more closely, or use the brush.")
    if store.is_sound(SAM2) and (gesture.outline or gesture.is_click):
        choices = choices_for(scene.pixels, prompt, report)
    elif meant := _meant(scene.things, gesture):
        return _correction(scene.pixels, meant, gesture, report)
    else:
        choices = Choices(Choice(find_object(scene.pixels, prompt, report)))
    if gesture.is_click:
        choices = _with_what_is_clicked(choices, scene, gesture)
    return Answer(None, Thing(prompt, adding, choices, is_single=gesture.is_click))


def _covers(area: Area, point: Pixel) -> bool:
    return bool(area.mask(spot(point)).any())


def _with_what_is_clicked(choices: Choices, scene: Scene, gesture: Gesture) -> Choices:
    """A selected thing, a shadow or a wire comes before what the model would take."""
    point = gesture.points[0]
    if gesture.erasing:
        selected = [thing for thing in scene.things if thing.adding]
        under = next((thing for thing in reversed(selected) if _covers(thing.area, point)), None)
        if under and (under.is_single or covered(under.area, choices.chosen.area) > _MOST_OF):
            others = Area.union([thing.area for thing in selected if not _covers(thing.area, point)])
            return choices.preferring(Choice(without(under.area, others)))
    elif shadow := next((shadow for shadow in scene.shadows if _covers(shadow, point)), None):
        return choices.preferring(Choice(shadow))
    wire = wire_at(scene.pixels, point, _CLICK_REACH / gesture.scale)
    if means_wire(wire, choices.chosen.area, Box.of(scene.pixels)):
        return choices.preferring(Choice(wire))
    return choices.offering(Choice(wire))


def _meant(things: Sequence[Thing], gesture: Gesture) -> Thing | None:
    """The thing that a gesture corrects, if any."""
    if gesture.outline:
        return None
    under = [thing for thing in things if any(_covers(thing.area, point) for point in gesture.points)]
    near = [thing for thing in things if thing.adding != gesture.erasing and thing.is_near(gesture.points[0])]
    return next((thing for thing in reversed(under or near) if thing.prompt.outline or thing.prompt.points), None)


def _correction(pixels: Array, thing: Thing, gesture: Gesture, report: Report) -> Answer:
    inside = gesture.erasing != thing.adding
    prompt = _with_clicks(thing.prompt, gesture.points, inside)
    area = find_object(pixels, prompt, report) if prompt.outline or prompt.points else Area.nothing()
    choice = replace(thing.choices.chosen, area=area, unfinished=None)
    return Answer(thing, replace(thing, prompt=prompt, choices=Choices(choice)))


def _with_clicks(prompt: Prompt, clicks: tuple[Pixel, ...], inside: bool) -> Prompt:
    """A click on the very pixel of an earlier one overrules it."""
    points = tuple(point for point in prompt.points if point not in clicks or inside)
    not_points = tuple(point for point in prompt.not_points if point not in clicks)
    if inside:
        return replace(prompt, points=tuple(dict.fromkeys(points + clicks)), not_points=not_points)
    return replace(prompt, points=points, not_points=not_points + clicks)
