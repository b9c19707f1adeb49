"""What the user has said about an object."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError

Pixel = tuple[int, int]
_CLICK_RADIUS = 2


@dataclass(frozen=True)
class Prompt:
    outline: Area | None = None
    """A box or a loop round it."""
    points: tuple[Pixel, ...] = ()
    not_points: tuple[Pixel, ...] = ()

    @property
    def is_click(self) -> bool:
        return len(self.points) == 1 and not self.outline and not self.not_points

    def imposed_on(self, found: Area, photo: Box, radius: int = _CLICK_RADIUS) -> Area:
        """With every click obeyed at its own place, whatever was found."""
        box = found.box
        for point in self.points:
            box = box.union(spot(point).grown(radius).intersection(photo))
        mask = found.mask(box)
        for reach in (radius, 0):  # The second round settles clicks whose spots overlap.
            for points, value in ((self.points, True), (self.not_points, False)):
                for point in points:
                    mask[spot(point).grown(reach).intersection(box).relative_to(box).slices] = value
        return Area.of(mask, box.x, box.y)


def spot(point: Pixel) -> Box:
    return Box(*point, 1, 1)


def filling(box: Box) -> Area:
    return Area.of(np.ones((box.height, box.width), bool), box.x, box.y)


def holds(box: Box, point: Pixel) -> bool:
    return spot(point).intersection(box).area > 0


def checked_prompt(
    box: ArrayLike | None, points: Iterable[ArrayLike], not_points: Iterable[ArrayLike], photo: Box
) -> Prompt:
    prompt = Prompt(
        None if box is None else _checked_outline(box, photo),
        _checked_points(points, "points", photo),
        _checked_points(not_points, "not_points", photo),
    )
    if not prompt.outline and not prompt.points:
        raise InpaintError("Give a box round the object or a point on it: there is nothing to select from.")
    if both := set(prompt.points) & set(prompt.not_points):
        raise InpaintError(f"The point {min(both)} is in both points and not_points.")
    return prompt


def _numbers(value: object, count: int, problem: str) -> list[float]:
    try:
        array = np.asarray(value)
    except (ValueError, TypeError) as error:
        raise InpaintError(problem) from error
    if array.dtype.kind not in "iuf" or array.shape != (count,) or not np.isfinite(array).all():
        raise InpaintError(problem)
    return [float(number) for number in array]


def _checked_outline(value: ArrayLike, photo: Box) -> Area:
    x, y, width, height = _numbers(value, 4, f"The box must be four numbers, (x, y, width, height), not {value!r}.")
    if min(width, height) <= 0:
        raise InpaintError(f"The box's width and height must be positive, not {width:g} and {height:g}.")
    right, bottom = min(x + width, photo.right), min(y + height, photo.bottom)
    box = Box.between(math.floor(x), math.floor(y), math.ceil(right), math.ceil(bottom)).intersection(photo)
    if not box.area:
        raise InpaintError(f"The box lies outside the image, which is {photo.width} x {photo.height}.")
    return filling(box)


def _checked_points(values: Iterable[ArrayLike] | None, name: str, photo: Box) -> tuple[Pixel, ...]:
    problem = f"{name} must be a list of (x, y) pairs of finite numbers."
    try:
        pairs = [_numbers(value, 2, problem) for value in (() if values is None else values)]
    except TypeError as error:
        raise InpaintError(problem) from error
    points = tuple((math.floor(x), math.floor(y)) for x, y in pairs)
    for point in points:
        if not holds(photo, point):
            raise InpaintError(f"The point {point} lies outside the image, which is {photo.width} x {photo.height}.")
    return points
