"""A distance between a fill and the truth that compares their textures, and so does not reward blur.

Three early layers of a ResNet-18 describe both pictures. Each feature is averaged over cells of 16 pixels, so that the
right texture need not lie in exactly the right place. The cells' Bray-Curtis distances are averaged over the mask.
"""

from collections.abc import Callable
from functools import cache

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, brightness, colour_channels, to_float
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.models.running import BUNDLED, Network

GRAPH = BUNDLED / "perceptual.onnx"
_CELL = 16  # pixels
_TILE = 12 * _CELL
_MOST_TILES = 24  # Of a larger mask, an even sample is scored.
# The network sees grey. It is shown the brightness, and for colour's sake the red and the blue at half size.
_PLANE_WEIGHTS = (0.5, 0.25, 0.25)


class PerceptualDistance:
    """From 0, for the truth itself, to 1. `clean` is H x W x C."""

    def __init__(self, clean: Array, area: Area) -> None:
        self._clean = SparseCopy(clean)
        self._area = area
        self._boxes = _boxes_over(area, Box.of(clean))
        self._clean_features: dict[Box, Array] = {}

    def of(self, result: SparseCopy, check: Callable[[], None]) -> float | None:
        try:
            _network()
        except (InpaintError, ImportError):  # The other scores need no ONNX Runtime.
            return None
        total = weight = 0.0
        for box in self._boxes:
            check()
            if box not in self._clean_features:
                self._clean_features[box] = _features(self._clean, box)
            ours, theirs = _features(result, box), self._clean_features[box]
            distances = np.abs(ours - theirs).sum(axis=-1) / ((ours + theirs).sum(axis=-1) + 1e-6)
            cover = _cell_means(self._area.mask(box).astype(np.float32)[None], _CELL)[..., 0]
            total += float((np.average(distances.mean(axis=1), axis=0, weights=_PLANE_WEIGHTS) * cover).sum())
            weight += float(cover.sum())
        return total / weight


def _boxes_over(area: Area, photo: Box) -> list[Box]:
    """Boxes of whole cells that cover the area. Those at the photo's edge may reach beyond it."""
    boxes = []
    for y in range(0, photo.height, _TILE):
        for x in range(0, photo.width, _TILE):
            used = Box.around(area.mask(Box(x, y, _TILE, _TILE))).moved(x, y)
            if used.area:
                cells = used.x // _CELL, used.y // _CELL, -(-used.right // _CELL), -(-used.bottom // _CELL)
                boxes.append(Box.between(*cells).scaled(_CELL))
    return boxes[:: -(-len(boxes) // _MOST_TILES)]


@cache
def _network() -> Network:
    return Network(GRAPH)


def _features(picture: SparseCopy, box: Box) -> Array:
    """Planes x layers x rows x columns of cells x features. A layer with fewer features is padded with zeros."""
    pixels = _with_context(picture, box)
    half = np.atleast_3d(cv2.resize(pixels, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA))
    planes = brightness(pixels), half[..., 0], half[..., colour_channels(half) - 1]
    rows = len(pixels) // _CELL
    described = []
    for plane in planes:
        layers = _network().run({"grey": np.ascontiguousarray(plane)[None, None]})
        means = [_cell_means(layer[0], layer.shape[2] // rows)[1:-1, 1:-1] for layer in layers]
        most = max(each.shape[2] for each in means)
        described.append([np.pad(each, ((0, 0), (0, 0), (0, most - each.shape[2]))) for each in means])
    return np.array(described)


def _with_context(picture: SparseCopy, box: Box) -> Array:
    """A box and one cell all round it, from 0 to 1."""
    wanted = box.grown(_CELL)
    there = wanted.intersection(Box.of(picture.original))
    margins = (there.y - wanted.y, wanted.bottom - there.bottom), (there.x - wanted.x, wanted.right - there.right)
    pixels: Array = np.nan_to_num(to_float(picture.read(there))).clip(0, 1)
    return np.pad(pixels, (*margins, (0, 0)), "edge")


def _cell_means(maps: Array, side: int) -> Array:
    """From C x H x W to rows x columns x C."""
    channels, height, width = maps.shape
    stacked = cv2.resize(
        maps.reshape(-1, width), (width // side, channels * height // side), interpolation=cv2.INTER_AREA
    )
    return stacked.reshape(channels, height // side, -1).transpose(1, 2, 0)
