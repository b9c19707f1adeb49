"""Selecting an object from a box, a loop or clicks."""

import warnings
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.checks import checked_image
from inpaint_core.finding.objects import by_colour, dinov2, sam2
from inpaint_core.finding.objects.choices import covered
from inpaint_core.finding.objects.dinov2.views import view_of
from inpaint_core.finding.objects.prompt import Prompt, checked_prompt
from inpaint_core.finding.wires import wire_at
from inpaint_core.models import store
from inpaint_core.models.catalogue import DINOV2, SAM2, Model
from inpaint_core.models.sam2 import Report

SELECTING: tuple[Model[Any], ...] = (SAM2, DINOV2)
"""The models that select, the best first."""
_WIRE_REACH = 1 / 250  # of the photo's longer side
_THIN = 6  # times the wire's area
_WITHIN = 0.6


def select_object(
    image: ArrayLike,
    *,
    box: ArrayLike | None = None,
    points: Iterable[ArrayLike] = (),
    not_points: Iterable[ArrayLike] = (),
) -> Mask:
    """Return a mask of the object in a box or under some points, with a margin that makes it ready to fill.

    It uses SAM 2.1 (Ravi et al. 2024) if `lacuna-cli models fetch sam2-tiny` has been run, or else the features of
    DINOv2 (Oquab et al. 2023) if that is installed, and remembers what it saw for the next call on the same image.
    With neither, a box is cut out by GrabCut (Rother et al. 2004) and a point grows a region by colour. A single
    point on a wire selects that wire from end to end. It never downloads.

    Args:
        image: H x W, or H x W x C with 1 to 4 channels; uint8, uint16, or float32 where 1 is white.
        box: (x, y, width, height) loosely round the object. What lies beyond the image is ignored.
        points: (x, y) points on the object, in the order that they were clicked.
        not_points: (x, y) points on what must be left out.

    Returns:
        H x W bool, true on the object. It holds all of `points` and none of `not_points`.

    Raises:
        InpaintError: if an argument is unusable, or there is neither a box nor a point.
    """
    pixels = np.atleast_3d(checked_image(image))
    prompt = checked_prompt(box, points, not_points, Box.of(pixels))
    for model in filter(store.is_damaged, SELECTING):
        warnings.warn(f"{model.name} is damaged, so it is not used. {store.how_to_fetch(model)}", stacklevel=2)
    found = find_object(pixels, prompt)
    if prompt.is_click:
        wire = wire_at(pixels, prompt.points[0], _WIRE_REACH * max(pixels.shape[:2]))
        if means_wire(wire, found, Box.of(pixels)):
            found = prompt.imposed_on(wire, Box.of(pixels), radius=0)
    return found.mask(Box.of(pixels))


def find_object(pixels: Array, prompt: Prompt, report: Report = lambda _: None) -> Area:
    """What a checked prompt selects in H x W x C pixels."""
    if store.is_sound(SAM2):
        found = sam2.select(pixels, prompt, report)
    elif store.is_sound(DINOV2):
        found = dinov2.select(pixels, prompt)
    else:
        found = by_colour.select(pixels, prompt)
    return prompt.imposed_on(found, Box.of(pixels))


def prepare(pixels: Array, report: Report) -> None:
    """Do the slow part of a first click ahead of it."""
    if store.is_sound(SAM2):
        sam2.whole_view(pixels, report)
    elif store.is_sound(DINOV2):
        view_of(pixels, Box.of(pixels))


def means_wire(wire: Area, thing: Area, photo: Box) -> bool:
    """Whether a click that lies on both means the wire. A line within a thing is a seam or a stripe on it."""
    if not wire:
        return False
    is_ground = (thing.box.x == 0) + (thing.box.y == 0) + (thing.box.right == photo.right) > 1
    is_thin = thing.count < _THIN * wire.count
    return is_ground or is_thin or covered(wire, thing) < _WITHIN
