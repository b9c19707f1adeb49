"""The pyramid that PatchMatch works through: four bytes a pixel, brightness, two of colour and one of texture."""

from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.arrays import Array, Mask, colour_channels
from inpaint_core.box import Box
from inpaint_core.method import Crop
from inpaint_core.methods.patchmatch.guides import lanes_of
from inpaint_core.methods.patchmatch.kernels import USAGE_CELL, Field, Ground
from inpaint_core.methods.patchmatch.tune import P
from inpaint_core.patches.sources import byte_scale, fitting_radius, room_in
from inpaint_core.patches.vector import LANES, with_slack


@dataclass(frozen=True, eq=False)
class Level:
    features: Array
    hole: Mask
    source: Mask
    places: Array
    """The hole's pixels."""
    ground: Ground
    scale: int

    def new_field(self) -> Field:
        height, width = self.hole.shape
        pixels = np.empty(self.features.size + LANES, np.uint8)
        pixels[: self.features.size] = self.features.ravel()
        size, cells = height * width, (height // USAGE_CELL + 1) * (width // USAGE_CELL + 1)
        planes = np.zeros(size, np.int32), np.zeros(size, np.float32), np.zeros(size, np.float32)
        return Field(pixels, *planes, np.zeros((size, 3), np.float32), np.zeros(cells, np.int32))

    def picture(self, field: Field) -> Array:
        picture: Array = field.pixels[: self.features.size].reshape(self.features.shape)
        return picture


class Palette:
    """The linear map between a crop's colours and the first three bytes of its features."""

    def __init__(self, image: Array) -> None:
        gain, bias = byte_scale(image)
        k = P["chroma"]
        luma = np.array([0.299, 0.587, 0.114])
        mix = np.array([luma, k * 0.564 * ((0, 0, 1) - luma), k * 0.713 * ((1, 0, 0) - luma)])
        self.mix = np.zeros((3, image.shape[2]))
        if colour_channels(image) == 3:
            self.mix[:, :3] = gain * mix
        else:
            self.mix[0, 0] = gain
        self.zero = np.array([bias, 128, 128])
        self.unmix = np.linalg.pinv(self.mix)


def features_of(crop: Crop, palette: Palette) -> Array:
    """Texture, the local mean gradient, keeps coarse levels from taking a smooth area for a busy one."""
    matrix = np.zeros((4, crop.image.shape[2] + 1), np.float32)
    matrix[:3, :-1], matrix[:3, -1] = palette.mix, palette.zero
    features = cv2.convertScaleAbs(cv2.transform(crop.image, matrix))
    alpha = crop.image[..., -1] if crop.image.shape[2] in (2, 4) else None
    if alpha is not None and np.ptp(alpha[~crop.hole]) > 0.02:
        return cv2.insertChannel(cv2.convertScaleAbs(alpha, alpha=255), features, 3)
    luma = cv2.extractChannel(features, 0)
    gradient = cv2.morphologyEx(luma, cv2.MORPH_GRADIENT, np.ones((2, 2), np.uint8))
    sound = cv2.erode((~crop.hole).view(np.uint8), np.ones((3, 3), np.uint8))
    total, count = (cv2.boxFilter(plane, cv2.CV_16U, (5, 5), normalize=False) for plane in (gradient * sound, sound))
    return cv2.insertChannel(cv2.divide(total, count, scale=P["tex"], dtype=cv2.CV_8U), features, 3)


def build_levels(crop: Crop, palette: Palette, count: int, radius: int) -> list[Level]:
    """Coarsest first. There are fewer than `count` if the sources would run out."""
    features, hole, source = features_of(crop, palette), crop.hole, crop.source
    layers = []
    for shrink in range(count):
        valid = _centres(source, radius)
        if not shrink and np.count_nonzero(valid) < np.count_nonzero(source) / 50:
            radius = fitting_radius(room_in(source), radius)
            valid = _centres(source, radius)
        if shrink and np.count_nonzero(valid) < 50:
            break
        layers.append((features, hole, source, valid))
        features, hole = _halved(features), _halved(hole.view(np.uint8) * np.uint8(255)) > 0
        source = _halved(source.view(np.uint8) * np.uint8(255)) == 255
    return [_level(crop, *layer, 1 << shrink, radius, len(layers) - shrink) for shrink, layer in enumerate(layers)][::-1]


def _halved(plane: Array) -> Array:
    even = cv2.copyMakeBorder(plane, 0, len(plane) % 2, 0, plane.shape[1] % 2, cv2.BORDER_REPLICATE)
    return cv2.resize(even, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)


def _centres(area: Mask, radius: int) -> Mask:
    square = np.ones((2 * radius + 1,) * 2, np.uint8)
    return cv2.erode(area.view(np.uint8), square, borderType=cv2.BORDER_CONSTANT, borderValue=0).view(bool)


def _level(crop: Crop, features: Array, hole: Mask, source: Mask, valid: Mask, scale: int, radius: int, rank: int) -> Level:
    width = hole.shape[1]
    box = Box.around(hole).grown(2 * radius + 1).intersection(Box.of(hole))
    near = hole[box.slices].view(np.uint8)
    ys, xs = np.divmod(np.flatnonzero(cv2.dilate(near, np.ones((2 * radius + 1,) * 2, np.uint8)).view(bool)), box.width)
    depths = cv2.distanceTransform(near, cv2.DIST_L2, 3)
    sureness = cv2.convertScaleAbs(np.maximum(1, P["cw"] * P["cd"] ** -np.minimum(depths, 8)))
    certainty, buffer = with_slack(features.shape)
    certainty[box.slices] = cv2.merge([sureness] * 4)
    masses = cv2.boxFilter(sureness, cv2.CV_32F, (2 * radius + 1,) * 2, normalize=False)[ys, xs]
    depth = depths[ys, xs]
    ys, xs = ys + box.y, xs + box.x
    whole = (ys >= radius) & (ys < len(hole) - radius) & (xs >= radius) & (xs < width - radius)
    targets, depth = (ys * width + xs)[whole], depth[whole]
    lanes, lane_sources, lane_starts = lanes_of(crop.guides, valid, scale, radius)
    if len(lanes):
        depth[lanes[targets] > 0] *= 0.25
    sources = np.flatnonzero(valid) if rank <= 2 else np.array([valid.argmax()])
    ground = Ground(
        width=width,
        radius=radius,
        valid=valid.ravel(),
        sources=sources,
        targets=targets,
        trust=((P["base"] if rank <= 2 else P["fine_base"]) ** -np.minimum(depth, 60)).astype(np.float32),
        certainty=buffer,
        masses=masses[whole],
        lanes=lanes,
        lane_sources=lane_sources,
        lane_starts=lane_starts,
        span=max(crop.extent.span, 16.0) / scale,
        most_bias=0.0 if crop.steered else float(P["bias"]),
    )
    return Level(features, hole, source, np.flatnonzero(hole), ground, scale)
