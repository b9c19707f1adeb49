"""Selecting an object from a box, a loop or clicks."""

import warnings
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.checks import checked_image
from inpaint_core.finding.objects import by_colour, by_model
from inpaint_core.finding.objects.prompt import Prompt, checked_prompt
from inpaint_core.finding.objects.views import view_of
from inpaint_core.models import store
from inpaint_core.models.catalogue import DINOV2


def select_object(
    image: ArrayLike,
    *,
    box: ArrayLike | None = None,
    points: Iterable[ArrayLike] = (),
    not_points: Iterable[ArrayLike] = (),
) -> Mask:
    """Return a mask of the object in a box or under some points, with a margin that makes it ready to fill.

    It uses the features of DINOv2 (Oquab et al. 2023) if `lacuna-cli models fetch dinov2-small` has been run, and
    remembers them for the next call on the same image. Otherwise a box is cut out by GrabCut (Rother et al. 2004)
    and a point grows a region by colour. It never downloads.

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
    if store.is_damaged(DINOV2):
        warnings.warn(f"{DINOV2.name} is damaged, so it is not used. {store.how_to_fetch(DINOV2)}", stacklevel=2)
    return find_object(pixels, prompt).mask(Box.of(pixels))


def find_object(pixels: Array, prompt: Prompt) -> Area:
    """What a checked prompt selects in H x W x C pixels."""
    select = by_model.select if store.is_sound(DINOV2) else by_colour.select
    return prompt.imposed_on(select(pixels, prompt), Box.of(pixels))


def prepare(pixels: Array) -> None:
    """Do the slow part of a first click ahead of it."""
    if store.is_sound(DINOV2):
        view_of(pixels, Box.of(pixels))
