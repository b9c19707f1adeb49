"""The pyramid that PatchMatch works through."""

from collections.abc import Generator
from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.methods.common.patches.sources import clearance_in, fitting_radius
from inpaint_core.methods.common.patches.vector import with_slack
from inpaint_core.methods.contract import Crop
from inpaint_core.methods.patchmatch.features import Palette
from inpaint_core.methods.patchmatch.guides import lanes_of
from inpaint_core.methods.patchmatch.kernels import USAGE_CELL, Field, SearchSpace

_FEWEST_SOURCES = 700  # With fewer, even plain background has no whole patch, and the subject gets copied.
_DISCOUNTS = (1 + np.arange(256, dtype=np.float32) / 10) ** np.float32(-0.6)
WIDELY_SEARCHED = 2
"""On this many of the coarsest levels a match may jump anywhere."""


@dataclass(frozen=True, eq=False)
class Level:
    features: Array
    hole: Mask
    source: Mask
    places: Array
    """The hole's pixels, as flat indices."""
    space: SearchSpace
    scale: int

    def new_field(self) -> Field:
        (height, width), size = self.hole.shape, self.hole.size
        picture, pixels = with_slack(self.features.shape)
        picture[...] = self.features
        usage = np.zeros((height // USAGE_CELL + 1) * (width // USAGE_CELL + 1), np.int32)
        return Field(
            pixels, np.zeros(size, np.int32), np.zeros(size, np.float32), np.zeros((size, 4), np.float32), usage
        )

    def picture(self, field: Field) -> Array:
        picture: Array = field.pixels[: self.features.size].reshape(self.features.shape)
        return picture


def halved(plane: Array) -> Array:
    even = plane
    if len(plane) % 2 or plane.shape[1] % 2:
        even = cv2.copyMakeBorder(plane, 0, len(plane) % 2, 0, plane.shape[1] % 2, cv2.BORDER_REPLICATE)
    half = cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return half.reshape(*half.shape[:2], *plane.shape[2:])


def build_levels(crop: Crop, palette: Palette, count: int, radius: int) -> Generator[None, None, list[Level]]:
    """Coarsest first. There are fewer than `count` if the sources would run out."""
    valid = _centres(crop.source, radius)
    if np.count_nonzero(valid) < np.count_nonzero(crop.source) / 50:
        radius = fitting_radius(clearance_in(crop.source), radius)
        valid = _centres(crop.source, radius)
    layers = [(palette.features(crop.image, crop.hole), crop.hole, crop.source, valid)]
    while len(layers) < count:
        yield
        features, hole, source, _ = layers[-1]
        source = halved(source.view(np.uint8) * np.uint8(255)) == 255
        valid = _centres(source, radius)
        if np.count_nonzero(valid) < (50 if crop.steered else _FEWEST_SOURCES):
            break
        layers.append((halved(features), halved(hole.view(np.uint8) * np.uint8(255)) > 0, source, valid))
    levels = []
    for rank, (features, hole, source, valid) in enumerate(reversed(layers)):
        scale = 1 << (len(layers) - 1 - rank)
        space = _space(crop, hole, valid, scale, radius, rank)
        levels.append(Level(features, hole, source, np.flatnonzero(hole), space, scale))
        yield
    return levels


def _centres(area: Mask, radius: int) -> Mask:
    square = np.ones((2 * radius + 1,) * 2, np.uint8)
    return cv2.erode(area.view(np.uint8), square, borderType=cv2.BORDER_CONSTANT, borderValue=0).view(bool)


def _space(crop: Crop, hole: Mask, valid: Mask, scale: int, radius: int, rank: int) -> SearchSpace:
    square = (2 * radius + 1,) * 2
    box = Box.around(hole).grown(2 * radius + 1).intersection(Box.of(hole))
    near = hole[box.slices].view(np.uint8)
    depths = cv2.distanceTransform(near, cv2.DIST_L2, 3)
    overlapping = np.zeros_like(hole)
    overlapping[box.slices] = cv2.dilate(near, np.ones(square, np.uint8)).view(bool)
    if radius:
        overlapping[:radius] = overlapping[-radius:] = overlapping[:, :radius] = overlapping[:, -radius:] = False
    targets, inside = np.flatnonzero(overlapping), overlapping[box.slices]

    # A known pixel weighs 8 in a match, one on the rim 3, and a deeper one 1.
    weights = np.where(near, np.where(depths < 1.5, np.uint8(3), np.uint8(1)), np.uint8(8))
    certainty, certainty_buffer = with_slack((*hole.shape, 4))
    certainty[box.slices] = cv2.merge([weights] * 4)
    depth: Array = depths[inside]
    lanes, lane_sources, lane_starts = lanes_of(crop.guides, valid, scale, radius)
    if len(lanes):
        depth[lanes[targets] > 0] *= 0.25
    return SearchSpace(
        width=hole.shape[1],
        radius=radius,
        valid=valid.ravel(),
        sources=np.flatnonzero(valid) if rank < WIDELY_SEARCHED else np.array([valid.argmax()]),
        targets=targets,
        trust=np.exp2(-1.1 * np.minimum(depth, 60)),
        certainty=certainty_buffer,
        masses=cv2.boxFilter(weights, cv2.CV_32F, square, normalize=False)[inside],
        lanes=lanes,
        lane_sources=lane_sources,
        lane_starts=lane_starts,
        span=max(crop.extent.span, 16.0) / scale,
        # A painted source is copied as it is.
        most_bias=0.0 if crop.steered else 12.0,
        discounts=_DISCOUNTS if rank in (1, 2) else np.ones_like(_DISCOUNTS),
    )
