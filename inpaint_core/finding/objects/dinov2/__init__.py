"""Selecting on DINOv2's features: which views of the photo to take, and what each click does in them."""

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.dinov2 import token_sets
from inpaint_core.finding.objects.dinov2.part import Part
from inpaint_core.finding.objects.dinov2.views import view_of
from inpaint_core.finding.objects.prompt import Pixel, Prompt, spot

_OUTLINE_CONTEXT = 0.25  # How much of an object's surroundings a view shows, as a share of its size.
_CLICK_CONTEXT = 0.35
_LEAST_CONTEXT = 8  # pixels
_WORTH_A_CLOSER_LOOK = 0.7  # of the photo's area
_AGREED = 0.5  # Two views that overlap by this share saw the same object, and each may have missed a limb.
_SMALL = 30  # tokens


def select(pixels: Array, prompt: Prompt) -> Area:
    parts = [_in_outline(pixels, prompt.outline)] if prompt.outline else []
    for point in prompt.points:
        if not any(_extend(part, point, Box.of(pixels)) for part in parts):
            parts.append(_under(pixels, point, hurry=bool(parts)))
    for part in parts:
        for point in filter(part.shows, prompt.not_points):
            part.subtract(point, prompt.points)
    return Area.union([part.area(prompt) for part in parts])


def _with_context(box: Box, share: float, pixels: Array) -> Box:
    return box.grown(_LEAST_CONTEXT + round(share * box.area**0.5)).intersection(Box.of(pixels))


def _in_outline(pixels: Array, outline: Area) -> Part:
    view = view_of(pixels, _with_context(outline.box, _OUTLINE_CONTEXT, pixels))
    allowed = view.tokens_under(outline)
    return Part.of(view, token_sets.inside(view.graph, allowed), allowed)


def _under(pixels: Array, point: Pixel, hurry: bool) -> Part:
    """Find the object in the whole photo, and again in a closer view. In a `hurry`, only a small one gets that."""
    whole = view_of(pixels, Box.of(pixels))
    rough = Part.of(whole, token_sets.under(whole.graph, whole.token_at(point)))
    box = _with_context(whole.box_of(rough.guess).union(spot(point)), _CLICK_CONTEXT, pixels)
    if box.area >= _WORTH_A_CLOSER_LOOK * whole.picture.box.area or (hurry and rough.guess.sum() >= _SMALL):
        return rough
    close = view_of(pixels, box)
    expected = close.tokens_under(whole.area_of(rough.guess))
    guess = token_sets.under(close.graph, close.token_at(point), expected)
    if (guess & expected).sum() > _AGREED * (guess | expected).sum():
        guess |= expected
    return Part.of(close, guess)


def _extend(part: Part, point: Pixel, photo: Box) -> bool:
    """Add what lies under a click to a part, if its view shows all of that."""
    if not part.shows(point):
        return False
    piece = part.missing_at(point)
    if part.view.cuts_off(piece, photo):
        return False
    part.add(piece)
    return True
