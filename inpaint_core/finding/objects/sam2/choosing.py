"""Which of SAM 2.1's answers was meant, in the whole photo and then in a closer view."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.prompt import Pixel, Prompt, filling, holds
from inpaint_core.finding.objects.sam2.cells import distance_to, overlap, share
from inpaint_core.finding.objects.sam2.masks import Segment, segments
from inpaint_core.finding.objects.sam2.views import View, view_of
from inpaint_core.models.sam2 import SIDE, Report

_PLAUSIBLE = 0.55  # of the best merit
_POSSIBLE = 0.2
_HEAD = 0.12
_SHOULDERS = 1.6
_CRISP = 0.9  # stability
_DISTINCT = 0.3  # merit
_APART = 6  # cells
_CONCEIVABLE = 0.03  # score

_CONTEXT = 3  # A closer view's side, over the thing's.
_WORTH_A_CLOSER_LOOK = 0.45  # of the photo's longer side
_CLOSEST = 512  # pixels along a view
_DOUBTFUL, _SURE = 0.2, 0.5  # merit
_FEW_CELLS = 40
_PART = 0.2
_AGREED = 0.4  # overlap


def readings(view: View, point: Pixel) -> list[Segment]:
    """Such as the shirt, the person, and the person with a bicycle."""
    return segments(view, Prompt(None, (point,)))[1:]


def merit(segment: Segment) -> float:
    return float(segment.score * segment.stability**1.5)


def under(view: View, point: Pixel) -> Segment:
    return most_plausible(readings(view, point))


def most_plausible(offers: Sequence[Segment]) -> Segment:
    """The largest that is: the network is surest of a shirt, but people remove the person."""
    best = max(map(merit, offers))
    found = max((each for each in offers if merit(each) >= _PLAUSIBLE * best), key=lambda each: each.count)
    wearers = [each for each in offers if merit(each) >= _POSSIBLE * best and _wears(each, found)]
    return max([found, *wearers], key=lambda each: each.count)


def _wears(whole: Segment, part: Segment) -> bool:
    """As a person does a shirt, and a bottle its label: it is hardly wider, and goes on above and below."""
    beyond = min(part.box.y - whole.box.y, whole.box.bottom - part.box.bottom)
    is_clear = beyond > _HEAD * part.box.height or (whole.stability > _CRISP and whole.box.height > 2 * part.box.height)
    return is_clear and whole.box.width < _SHOULDERS * part.box.width


def inside(view: View, outline: Area) -> Segment:
    best = max(segments(view, Prompt(outline)), key=lambda each: each.score)
    beyond = np.where(view.cells_under(outline), np.float32(np.inf), np.float32(-1))
    if all(best.sides_reached[:3]) and not best.cells[-2:].any() and best.box.height < 0.9 * outline.box.height:
        return replace(best, logits=np.minimum(-best.tidy, beyond))  # It took the sky behind a skyline.
    is_loop = outline.count < outline.box.area
    return replace(best, logits=np.minimum(best.logits, beyond)) if is_loop else best


def first_answer(view: View, prompt: Prompt) -> Segment:
    """To the outline, or else to the first click."""
    return inside(view, prompt.outline) if prompt.outline else under(view, prompt.points[0])


def offered(view: View, prompt: Prompt) -> list[Segment]:
    """The first answer, and then whatever else an outline or one click may mean."""
    others = segments(view, prompt)[0 if prompt.outline else 1 :]
    return [first_answer(view, prompt), *(each for each in others if each.score > _CONCEIVABLE)]


def corrected(first: Segment, prompt: Prompt) -> Segment:
    """After the further clicks. Those on the thing only ever add to it, and the others only take away."""
    logits = first.tidy
    if prompt.points != first.prompt.points:
        logits = np.maximum(logits, segments(first.view, replace(prompt, not_points=()))[0].tidy)
    if any(_is_near(first, point) for point in prompt.not_points):
        logits = np.minimum(logits, segments(first.view, prompt)[0].tidy)
    return first if logits is first.tidy else replace(first, prompt=prompt, logits=logits)


def closer(pixels: Array, rough: Segment, report: Report, *, is_meant: bool = False) -> Segment:
    """A second look at a thing that is only a few cells of a large photo.

    Unless the user has chosen this very outline, so that it `is_meant`, that look may find another.
    """
    box = _box_round(rough)
    if not box:
        return rough
    view = view_of(pixels, box, report)
    answers = offered(view, rough.prompt)
    if not is_meant and answers[0].is_cut_off and (wider := _box_round(answers[0])):
        view = view_of(pixels, wider, report)
        answers = offered(view, rough.prompt)
    expected = view.cells_under(rough.tight)
    is_a_part = answers[0].count < _PART * expected.sum() and merit(rough) > _DOUBTFUL
    is_doubted = merit(rough) < _SURE or rough.count < _FEW_CELLS
    if is_doubted and not (is_meant or is_a_part or answers[0].is_cut_off) and answers[0].count:
        return answers[0]
    if not rough.prompt.outline:
        boxed = segments(view, replace(rough.prompt, outline=filling(rough.box)))[0]
        answers.append(replace(boxed, prompt=rough.prompt))
    agreed = [each for each in answers if overlap(each.cells, expected) > _AGREED and not each.is_cut_off]
    return max(agreed, key=lambda each: merit(each) + overlap(each.cells, expected), default=rough)


def _box_round(rough: Segment) -> Box | None:
    """A square on a coarse grid, so that things near each other share a view. None if it would show no more."""
    photo = rough.view.photo
    longest = max(photo.width, photo.height)
    thing = rough.box.union(rough.prompt.outline.box) if rough.prompt.outline else rough.box
    wanted = _CONTEXT * max(thing.width, thing.height)
    if not thing.area or longest <= SIDE or wanted > _WORTH_A_CLOSER_LOOK * longest:
        return None
    side = _CLOSEST
    while side < wanted:
        side = side * 3 // 2
    step = side // 4
    x, y = (step * round((thing[axis] + (thing[2 + axis] - side) / 2) / step) for axis in (0, 1))
    return Box(max(0, min(x, photo.width - side)), max(0, min(y, photo.height - side)), side, side).intersection(photo)


def another_thing(things: Sequence[Segment], point: Pixel) -> Segment | None:
    """What a later click finds by itself, if that lies apart from the earlier things. Otherwise it corrects one."""
    view = things[0].view
    taken = np.any([thing.cells for thing in things], axis=0)
    if distance_to(taken)[view.cell_at(point)] < _APART:
        return None
    found = under(view, point)
    is_far = not any(_is_near(thing, point) for thing in things)
    is_distinct = merit(found) > _DISTINCT and share(found.cells, taken) < _PART and sum(found.sides_reached[:3]) < 2
    return found if is_distinct or (is_far and share(taken, found.cells) < _PART) else None


def _is_near(segment: Segment, point: Pixel) -> bool:
    box = segment.box.union(segment.prompt.outline.box) if segment.prompt.outline else segment.box
    return holds(box.grown(max(box.width, box.height)), point) and holds(segment.view.box, point)
