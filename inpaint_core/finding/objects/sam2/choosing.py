"""Which of SAM 2.1's answers was meant, in the whole photo and then in a closer view."""

from dataclasses import replace

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.prompt import Pixel, Prompt, filling, holds
from inpaint_core.finding.objects.sam2.cells import overlap, parts_touching
from inpaint_core.finding.objects.sam2.masks import Segment, segments
from inpaint_core.finding.objects.sam2.views import View, view_of
from inpaint_core.models.sam2 import SIDE, Report

_PLAUSIBLE = 0.55  # of the best merit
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
    """The largest plausible reading: the network is surest of a shirt, but people remove the person."""
    three = readings(view, point)
    least = _PLAUSIBLE * max(map(merit, three))
    return max((each for each in three if merit(each) >= least), key=lambda each: each.count)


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


def belongs_to(first: Segment, point: Pixel) -> bool:
    """Whether a click means more of this thing, as against another: it is near, or one answer joins the two."""
    if _is_near(first, point):
        return True
    joint = segments(first.view, replace(first.prompt, points=(*first.prompt.points, point)))[0]
    clicked = np.zeros_like(joint.cells)
    clicked[first.view.cell_at(point)] = True
    joined = any((part & first.cells).any() for part in parts_touching(joint.cells, clicked))
    return joined and sum(joint.sides_reached) < 3


def _is_near(segment: Segment, point: Pixel) -> bool:
    box = segment.box.union(segment.prompt.outline.box) if segment.prompt.outline else segment.box
    return holds(box.grown(max(box.width, box.height)), point) and holds(segment.view.box, point)
