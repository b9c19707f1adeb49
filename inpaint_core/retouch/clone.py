"""Copying one part of a photo onto another, with a soft edge."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask, colour_channels, from_float, to_float
from inpaint_core.base.box import Box
from inpaint_core.retouch.frame import Point, corners_of, mapped, translation

_RIM = 6  # pixels beside a stroke, whose tone it is matched to
_OUTLIER = 3.0  # times the rim's usual mismatch: beyond this lies damage or another thing, not another tone
_LEAST_MISMATCH = 0.03
_COARSEST = 96  # pixels a side of the grid on which the tone is matched


@dataclass(frozen=True)
class CloneRecipe:
    """What lies at `source` lands on `target`."""

    source: Point
    target: Point
    mirror: float | None = None
    """The direction in which the source is reversed, in degrees from the x axis."""
    feather: float = 0.0
    """The width of the soft edge, in pixels."""
    match_tone: bool = False

    @property
    def matrix(self) -> Array:
        """From a point of the stroke to its source. It moves by whole pixels, so that a plain copy stays sharp."""
        matrix = np.eye(3)
        if self.mirror is not None:
            direction = np.array([math.cos(math.radians(self.mirror)), math.sin(math.radians(self.mirror))])
            matrix[:2, :2] -= 2 * np.outer(direction, direction)
        matrix[:2, 2] = np.rint(self.source - matrix[:2, :2] @ self.target)
        return matrix


def cloned(image: Array, area: Area, recipe: CloneRecipe) -> Array:
    """The box of `area` after cloning, in the image's type. Where the source is off the photo, nothing changes."""
    box = area.box.grown(_RIM).intersection(Box.of(image))
    stroke = area.mask(box)
    target = np.atleast_3d(to_float(image[box.slices]))
    source, on_photo = _source_of(image, box, recipe.matrix)
    if recipe.match_tone:
        colours = colour_channels(target)
        source[..., :colours] += _tone_offset((target - source)[..., :colours], stroke, on_photo)
    depth = cv2.distanceTransform((stroke & on_photo).view(np.uint8), cv2.DIST_L2, 5)
    ramp = np.minimum(depth / max(1.0, min(recipe.feather, float(depth.max()))), 1)
    weight = (ramp * ramp * (3 - 2 * ramp))[..., None]
    blended = from_float(weight * source + (1 - weight) * target, image.dtype)
    return blended.reshape(image[box.slices].shape)[area.box.relative_to(box).slices]


def _source_of(image: Array, box: Box, matrix: Array) -> tuple[Array, Mask]:
    """The float pixels that land on `box`, and where they come from inside the photo."""
    corners = mapped(matrix, corners_of(*box))
    near = Box.between(*np.floor(corners.min(axis=0)), *np.ceil(corners.max(axis=0))).grown(2)
    near = near.intersection(Box.of(image))
    if not near.area:
        return np.atleast_3d(to_float(image[box.slices])), np.zeros((box.height, box.width), bool)
    between_centres = (translation(-near.x - 0.5, -near.y - 0.5) @ matrix @ translation(box.x + 0.5, box.y + 0.5))[:2]

    def warped(pixels: Array, interpolation: int, border: int) -> Array:
        flags = interpolation | cv2.WARP_INVERSE_MAP
        return cv2.warpAffine(pixels, between_centres, (box.width, box.height), flags=flags, borderMode=border)

    source = warped(to_float(image[near.slices]), cv2.INTER_CUBIC, cv2.BORDER_REPLICATE)
    on_photo = warped(np.ones((near.height, near.width), np.uint8), cv2.INTER_NEAREST, cv2.BORDER_CONSTANT)
    return np.atleast_3d(source), on_photo.view(bool)


def _tone_offset(mismatch: Array, stroke: Mask, on_photo: Mask) -> Array:
    """The mismatch along the stroke's rim, spread smoothly over the box."""
    around = cv2.dilate(stroke.view(np.uint8), np.ones((2 * _RIM + 1,) * 2, np.uint8)).view(bool)
    rim = around & ~stroke & on_photo & np.isfinite(mismatch).all(axis=2)
    if not rim.any():
        return np.zeros_like(mismatch)
    usual = np.median(mismatch[rim], axis=0)
    deviation = np.abs(mismatch - usual).max(axis=2)
    rim &= deviation <= max(_LEAST_MISMATCH, _OUTLIER * float(np.median(deviation[rim])))
    weighted = np.dstack([np.where(rim[..., None], mismatch - usual, 0), rim]).astype(np.float32)
    shrink = min(1.0, _COARSEST / max(stroke.shape))
    size = max(1, round(stroke.shape[1] * shrink)), max(1, round(stroke.shape[0] * shrink))
    coarse = cv2.resize(weighted, size, interpolation=cv2.INTER_AREA)
    # Blurs of several widths add up to a weight that falls slowly with distance, as a membrane's does.
    spread = np.sum([cv2.GaussianBlur(coarse, (0, 0), sigma) / sigma for sigma in (3, 8, 20)], axis=0)
    offset = spread[..., :-1] / (spread[..., -1:] + 1e-9)
    return np.asarray(usual + np.atleast_3d(cv2.resize(offset, stroke.shape[::-1])))
