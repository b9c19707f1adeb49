"""The part of the original that is kept, and which way up. Coordinates are continuous: pixel (0, 0) spans 0 to 1."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, from_float, to_float
from inpaint_core.base.box import Box

Point = tuple[float, float]
Corners = tuple[Point, ...]
_FOCAL_LENGTH = 0.7  # of the photo's diagonal: a phone's main camera
_SNAP = 0.6  # pixels; a frame this close to upright is not worth resampling for
_MOST_STRETCH = 2.0  # by the guess at a slanted print's true proportions
_FILTER_REACH = 5  # pixels
_HALVINGS = 24


@dataclass(frozen=True)
class Frame:
    """The corners are mapped onto a rectangle of `size`, which is then turned, and then mirrored."""

    corners: Corners
    """Four (x, y) of the original, clockwise from the top left."""
    size: tuple[int, int]
    turns: int = 0
    """Quarter turns clockwise, 0 to 3."""
    mirrored: bool = False

    @classmethod
    def whole(cls, photo: Box) -> "Frame":
        return cls(corners_of(*photo), (photo.width, photo.height))

    def with_corners(self, corners: ArrayLike, photo: Box) -> "Frame":
        """The frame of a rectangular print that appears at these corners."""
        points = np.array(corners, float)
        top, right, bottom, left = np.hypot(*(np.roll(points, -1, axis=0) - points).T)
        width, height = max(top, bottom), max(left, right)
        stretch = np.clip(_true_ratio(points, photo) * height / width, 1 / _MOST_STRETCH, _MOST_STRETCH)
        return self._through(points, width * max(stretch, 1), height / min(stretch, 1))

    @property
    def shown_size(self) -> tuple[int, int]:
        width, height = self.size
        return (height, width) if self.turns % 2 else (width, height)

    @cached_property
    def matrix(self) -> Array:
        """The 3 x 3 homography from the original to the framed picture."""
        return np.asarray(self._orienting @ self._rectifying)

    @property
    def box(self) -> Box:
        """Holds every pixel of the original that is inside. It may reach beyond the original."""
        points = np.array(self.corners)
        return Box.between(*np.floor(points.min(axis=0)), *np.ceil(points.max(axis=0)))

    @property
    def is_plain(self) -> bool:
        """Whether it takes whole pixels as they are."""
        return self.corners == corners_of(*self.box) and self.size == self.box[2:]

    @property
    def tilt(self) -> float:
        """How far straightening has turned the picture clockwise, in degrees."""
        top_left, top_right, bottom_right, bottom_left = np.array(self.corners)
        dx, dy = top_right - top_left + bottom_right - bottom_left
        return math.degrees(math.atan2(dy, dx)) * (1 if self.mirrored else -1)

    def to_framed(self, points: ArrayLike) -> Array:
        return mapped(self.matrix, points)

    def to_original(self, points: ArrayLike) -> Array:
        return mapped(np.linalg.inv(self.matrix), points)

    def overhang(self, photo: Box) -> float:
        """How far its corners lie outside the photo, at most."""
        points = np.array(self.corners)
        return float(max(0, -points.min(), (points - (photo.width, photo.height)).max()))

    def turned(self, quarters: int) -> "Frame":
        """Clockwise as it is seen."""
        return replace(self, turns=(self.turns + (-quarters if self.mirrored else quarters)) % 4)

    def flipped(self) -> "Frame":
        return replace(self, mirrored=not self.mirrored)

    def cropped(self, left: float, top: float, right: float, bottom: float) -> "Frame":
        """To these edges of the framed picture, which may lie outside it."""
        ends = np.rint(mapped(np.linalg.inv(self._orienting), [(left, top), (right, bottom)]))
        x, y = ends.min(axis=0)
        width, height = np.ptp(ends, axis=0).clip(1)
        return self._through(mapped(np.linalg.inv(self._rectifying), corners_of(x, y, width, height)), width, height)

    def tilted(self, degrees: float, photo: Box) -> "Frame":
        """With the picture turned further clockwise inside it, and made smaller if it would leave the photo."""
        angle = math.radians(degrees if self.mirrored else -degrees)
        rotation = np.array([[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]])
        middle = np.array(self.size) / 2
        arms = (np.array(corners_of(0, 0, *self.size)) - middle) @ rotation
        back = np.linalg.inv(self._rectifying)

        def scaled(scale: float) -> "Frame":
            return self._through(mapped(back, middle + scale * arms), *(2 * scale * middle))

        allowed = self.overhang(photo) + 1e-6
        if scaled(1).overhang(photo) <= allowed:
            return scaled(1)
        fits = 0.0
        too_large = 1.0
        for _ in range(_HALVINGS):
            scale = (fits + too_large) / 2
            fits, too_large = (scale, too_large) if scaled(scale).overhang(photo) <= allowed else (fits, scale)
        return scaled(fits) if fits else self

    def apply(self, pixels: Array) -> Array:
        """The framed picture. A plain crop, a turn and a mirror resample nothing; anything else does so once."""
        photo = Box.of(pixels)
        if self.is_plain and self.box.intersection(photo) == self.box:
            upright = pixels[self.box.slices]
        else:
            near = self.box.grown(_FILTER_REACH).intersection(photo)
            near = near if near.area else photo
            upright = _resampled(pixels[near.slices], self._rectifying @ translation(near.x, near.y), self.size)
        turned = np.rot90(upright, -self.turns)
        return np.array(turned[:, ::-1] if self.mirrored else turned, order="C")

    def reduced_picture(self, pixels: Array, side: int) -> Array:
        """The framed picture from every few pixels, `side` to twice that long: quick, and a little rough."""
        stride = max(1, max(self.size) // side)
        corners = tuple((x / stride, y / stride) for x, y in self.corners)
        size = max(1, self.size[0] // stride), max(1, self.size[1] // stride)
        return replace(self, corners=corners, size=size).apply(np.ascontiguousarray(pixels[::stride, ::stride]))

    @cached_property
    def _rectifying(self) -> Array:
        if self.is_plain:
            return translation(-self.box.x, -self.box.y)
        return np.asarray(np.diag([*self.size, 1.0]) @ np.linalg.inv(_from_unit_square(np.array(self.corners))))

    @cached_property
    def _orienting(self) -> Array:
        matrix = np.eye(3)
        width, height = self.size
        for _ in range(self.turns):
            matrix = np.array([[0, -1, height], [1, 0, 0], [0, 0, 1]]) @ matrix
            width, height = height, width
        return np.array([[-1, 0, width], [0, 1, 0], [0, 0, 1]]) @ matrix if self.mirrored else matrix

    def _through(self, points: Array, width: float, height: float) -> "Frame":
        left, top = np.rint(points[0])
        right, bottom = np.rint(points[2])
        upright = corners_of(left, top, right - left, bottom - top)
        if np.abs(points - upright).max() <= _SNAP and right > left and bottom > top:
            return replace(self, corners=upright, size=(int(right - left), int(bottom - top)))
        return replace(self, corners=as_corners(points), size=(max(1, round(width)), max(1, round(height))))


def corners_of(x: float, y: float, width: float, height: float) -> Corners:
    left, top, right, bottom = float(x), float(y), float(x + width), float(y + height)
    return (left, top), (right, top), (right, bottom), (left, bottom)


def as_corners(points: Array) -> Corners:
    return tuple((float(x), float(y)) for x, y in points)


def is_convex(corners: Sequence[Point]) -> bool:
    """Whether they make a clockwise quadrilateral with no dent."""
    sides = np.roll(corners, -1, axis=0) - np.array(corners)
    following = np.roll(sides, -1, axis=0)
    return bool((sides[:, 0] * following[:, 1] - sides[:, 1] * following[:, 0] > 1e-3).all())


def translation(dx: float, dy: float) -> Array:
    return np.array([[1, 0, dx], [0, 1, dy], [0, 0, 1]], float)


def mapped(matrix: Array, points: ArrayLike) -> Array:
    return np.asarray(cv2.perspectiveTransform(np.array(points, float).reshape(-1, 1, 2), matrix)).reshape(-1, 2)


def _from_unit_square(points: Array) -> Array:
    """Solved in doubles: OpenCV's own takes floats, which would give a straightened crop a trace of perspective."""
    first, second, third, fourth = np.c_[points, np.ones(4)]
    across, down, origin = np.linalg.solve(np.c_[second, fourth, -first], third)
    return np.asarray(np.c_[across * second - origin * first, down * fourth - origin * first, origin * first] / origin)


def _true_ratio(points: Array, photo: Box) -> float:
    """Width over height of the rectangle that a camera sees at these corners (Zhang and He, 2007)."""
    sides = _from_unit_square(points - (photo.width / 2, photo.height / 2))[:, :2]
    sides[2] *= _FOCAL_LENGTH * math.hypot(photo.width, photo.height)
    width, height = np.linalg.norm(sides, axis=0)
    return float(width / height)


def _resampled(pixels: Array, matrix: Array, size: tuple[int, int]) -> Array:
    between_centres = translation(-0.5, -0.5) @ matrix @ translation(0.5, 0.5)

    def warped(image: Array) -> Array:
        flags = cv2.INTER_LANCZOS4
        return cv2.warpPerspective(image, between_centres, size, flags=flags, borderMode=cv2.BORDER_REPLICATE)

    if pixels.shape[2:] not in ((2,), (4,)):
        return warped(pixels).reshape(size[1], size[0], *pixels.shape[2:])
    # Weighted by alpha, or the hidden colour of transparent pixels would bleed into their neighbours.
    values = to_float(pixels)
    values[..., :-1] *= values[..., -1:]
    values = warped(values)
    values[..., :-1] /= np.maximum(values[..., -1:], 1e-4)
    values[..., -1] = values[..., -1].clip(0, 1)
    return from_float(values, pixels.dtype)
