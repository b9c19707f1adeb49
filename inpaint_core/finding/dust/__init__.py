"""Finding dust, hairs and scratches: from a scanner's infrared if there is any, or else with a small network."""

import math
from collections.abc import Callable

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.checks import checked_image, checked_infrared
from inpaint_core.finding.dust.confidence import marks_in, may_be_spoilt
from inpaint_core.finding.dust.infrared import marks_in_infrared
from inpaint_core.finding.dust.network import look
from inpaint_core.finding.pieces import MOST_PIECES, Pieces, least_confidence
from inpaint_core.finding.streaks import with_streaks
from inpaint_core.finding.viewing import shrunk, small_view

_MOST_PIXELS = 6_000_000  # On a larger scan even fine dust is several pixels wide, so it is shrunk first.
_RIM = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))


def find_damage(image: ArrayLike, sensitivity: float = 0.5, *, infrared: ArrayLike | None = None) -> Mask:
    """Propose a mask of dust, hairs and scratches, light or dark.

    Args:
        image: as for `inpaint`.
        sensitivity: from 0, only the plainest marks, to 1. A higher one marks everything that a lower one does.
        infrared: a film scanner's H x W infrared picture, such as `Photo.infrared`, in which dust is dark. It is
            passed over if it is blank or shows the picture itself, as it does for silver black-and-white film.

    Returns:
        An H x W bool array, True on damage.

    Raises:
        InpaintError: if an argument is not as described.
    """
    least_confidence(sensitivity)  # Refuse a bad one before the work.
    pieces = dust_pieces(image, infrared=infrared)
    return pieces.mask(pieces.taken(sensitivity))


def dust_pieces(
    image: ArrayLike, check: Callable[[], object] = lambda: None, *, infrared: ArrayLike | None = None
) -> Pieces:
    """Each speck, hair, scratch and streak as one piece. `check` is called between steps, and cancels by raising."""
    layers = np.atleast_3d(checked_image(image))
    return with_streaks(speck_pieces(layers, check, infrared)[0], layers)


def speck_pieces(image: Array, check: Callable[[], object], infrared: ArrayLike | None) -> tuple[Pieces, bool]:
    """All but the streaks, and whether it was the infrared that showed them."""
    layers = np.atleast_3d(image)
    height, width = layers.shape[:2]
    step = math.ceil(math.sqrt(height * width / _MOST_PIXELS))
    size = max(1, width // step), max(1, height // step)
    marks = None
    spoilt: Mask | bool = True
    if infrared is not None:
        planes = checked_infrared(infrared, layers.shape), layers[..., 0]
        marks = marks_in_infrared(*(shrunk(plane, size)[..., 0].astype(np.float32) for plane in planes))
    check()
    by_infrared = marks is not None
    if marks is None:
        grey = _grey(small_view(layers, size))
        odds = look(grey, check)
        marks = marks_in(odds, grey)
        spoilt = may_be_spoilt(odds)
    check()
    return _pieces_of(marks, spoilt, (width, height)), by_infrared


def _grey(view: Array) -> Array:
    return cv2.cvtColor(view, cv2.COLOR_RGB2GRAY) if view.shape[2] == 3 else view[..., 0]


def _pieces_of(marks: Pieces, spoilt: Mask | bool, size: tuple[int, int]) -> Pieces:
    """The likeliest marks at the scan's size, with their rims where those may be `spoilt`."""
    order = np.argsort(marks.confidence[1:], kind="stable")[-MOST_PIECES:] + 1
    order = order[marks.confidence[order] >= 0]
    numbers = np.zeros(len(marks.confidence), np.uint16)
    numbers[order] = np.arange(1, len(order) + 1)
    labels = cv2.resize(cv2.dilate(numbers[marks.labels], _RIM) * spoilt, size, interpolation=cv2.INTER_NEAREST_EXACT)
    return Pieces(labels, np.r_[0, marks.confidence[order].clip(0, 1)].astype(np.float32))
