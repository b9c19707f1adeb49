"""Telling one-off things from the ground by their colours, where no model has outlined them.

The ground shows on several sides of a hole, or runs on out of sight. A thing's colours show on one side at most.
"""

from dataclasses import replace
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.methods.common.behind import with_ground_behind
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.contract import Crop
from inpaint_core.methods.patchmatch.levels import WIDELY_SEARCHED
from inpaint_core.methods.patchmatch.pyramid import Layer, grown, patch_centres
from inpaint_core.methods.patchmatch.spots import find_spots

_DEEPEST_FOR_SPOTS = 45  # Spots are looked for on the finest layer on which the hole is no deeper.
_SQUARE = np.ones((3, 3), np.uint8)
_RING = 4
_BIN_SHIFTS = (4, 3, 3)  # Brightness is binned more coarsely than colour, since shade changes it.
_BINS = (16, 32, 32)
_ONE_SIDED = 0.6  # the length of the mean of the directions in which a colour lies from the hole
_SMALLEST_OBJECT = 5  # pixels
_LARGEST_OBJECT = 6  # times the hole
_MOST_AT_BORDER = 0.25  # of an object's outline
_LEAST_CONTACT = 0.08  # of the ring
_LEAST_DENT = 0.2  # of an object's contact
_LEAST_DISTINCT = 35  # of 255
_LEAST_LEFT = 0.5  # of the sources: if more would go, it is the scenery


class Objects(NamedTuple):
    apart: Mask
    beside: Mask
    """Those that touch the hole and end there."""


def find_objects(layers: list[Layer], depth: float) -> Objects:
    """On the finest layer on which a match can jump to them. The hole is `depth` deep."""
    layer = layers[:WIDELY_SEARCHED][-1]
    finer = next((each for each in layers[::-1] if depth <= _DEEPEST_FOR_SPOTS * each.masks.scale), layer)
    hole, source, _ = layer.masks
    ring = grown(hole, _RING) & source
    foreign, one_sided = _strange_colours(layer, ring)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(foreign.view(np.uint8))
    areas = stats[:, cv2.CC_STAT_AREA]
    sized = (areas >= _SMALLEST_OBJECT) & (areas < _LARGEST_OBJECT * np.count_nonzero(hole))
    apart = foreign & sized.take(labels.astype(np.intp))
    return Objects(grown(apart, 1) | _resized(find_spots(finer), hole), _beside(layer, ring, one_sided))


def _beside(layer: Layer, ring: Mask, one_sided: Mask) -> Mask:
    """A mask that was drawn round a thing has a dent where it meets it. One that cuts across a thing has none."""
    hole = layer.masks.hole
    dented = one_sided & _hull(hole)
    if np.count_nonzero(dented) < _LEAST_DENT * _LEAST_CONTACT * np.count_nonzero(ring):
        return np.zeros_like(hole)
    solid = cv2.morphologyEx(one_sided.view(np.uint8), cv2.MORPH_OPEN, _SQUARE)
    count, labels, stats, _ = cv2.connectedComponentsWithStats(solid)
    at_border = np.bincount(np.concatenate([labels[0], labels[-1], labels[:, 0], labels[:, -1]]), minlength=count)
    outlines = 2 * (stats[:, cv2.CC_STAT_WIDTH] + stats[:, cv2.CC_STAT_HEIGHT])
    contact, dents = (np.bincount(labels[part], minlength=count) for part in (ring, dented))
    beside = (contact > _LEAST_CONTACT * np.count_nonzero(ring)) & (dents >= _LEAST_DENT * contact)
    beside &= stats[:, cv2.CC_STAT_AREA] < _LARGEST_OBJECT * np.count_nonzero(hole)
    beside &= at_border < _MOST_AT_BORDER * outlines
    for label in np.flatnonzero(beside):
        beside[label] = label > 0 and _distinctness(layer, labels == label) > _LEAST_DISTINCT
    return grown(beside.take(labels.astype(np.intp)), 2)


def _strange_colours(layer: Layer, ring: Mask) -> tuple[Mask, Mask]:
    """The source's pixels whose colours are nowhere on the ring; and those too whose colours are on one side only."""
    hole, source, _ = layer.masks
    luma, blue, red = (layer.features[..., channel] >> shift for channel, shift in enumerate(_BIN_SHIFTS))
    bins = ((luma.astype(np.uint16) * _BINS[1] + blue) * _BINS[2] + red).astype(np.intp)
    near = Box.around(hole).grown(_RING + 1).intersection(Box.of(hole)).slices
    nearness = cv2.blur(hole[near].astype(np.float32), (2 * _RING + 1,) * 2)
    ways = np.exp(1j * np.arctan2(*(cv2.Sobel(nearness, -1, dx, 1 - dx)[ring[near]] for dx in (0, 1))))
    on_ring = bins[near][ring[near]]
    sums = np.stack([np.bincount(on_ring, part, np.prod(_BINS)) for part in (abs(ways), ways.real, ways.imag)])
    planes = cv2.boxFilter(sums.astype(np.float32).reshape(-1, _BINS[2]), -1, (3, 3), normalize=False)
    counts, across, down = cv2.boxFilter(planes.reshape(3 * _BINS[0], -1), -1, (1, 3), normalize=False).reshape(3, -1)
    unseen = counts < 0.5
    return source & unseen.take(bins), source & (unseen | (across**2 + down**2 > (_ONE_SIDED * counts) ** 2)).take(bins)


def _distinctness(layer: Layer, thing: Mask) -> float:
    """The step in colour across most of its outline. A patch of ground fades into the rest."""
    sound = layer.masks.source
    outline = thing & grown(~thing & sound, 1) & ~grown(~sound, 1)
    steps = cv2.morphologyEx(layer.features, cv2.MORPH_GRADIENT, _SQUARE)[outline, :3].astype(np.float32)
    return float(np.percentile(np.linalg.norm(steps, axis=1), 30)) if len(steps) else 0.0


def _hull(hole: Mask) -> Mask:
    points = np.concatenate(cv2.findContours(hole.view(np.uint8), cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0])
    return cv2.fillConvexPoly(np.zeros(hole.shape, np.uint8), cv2.convexHull(points), 1).view(bool)


def _resized(mask: Mask, like: Array) -> Mask:
    return cv2.resize(mask.view(np.uint8) * np.uint8(255), like.shape[1::-1], interpolation=cv2.INTER_AREA) > 0


def with_objects_hidden(crop: Crop, objects: Mask) -> Crop | None:
    """The crop with the ground behind them still to be filled, if enough is left to fill it from."""
    things = _resized(objects, crop.hole) & crop.source
    source = crop.source & ~things
    if np.count_nonzero(source) < _LEAST_LEFT * np.count_nonzero(crop.source):
        return None
    hole = with_ground_behind(crop.hole, things, crop.extent.depth)
    fill_smoothly(crop.image, hole | things)
    return replace(crop, hole=hole, source=source)


def without_objects(layers: list[Layer], objects: Mask) -> list[Layer]:
    """The layers with the objects taken out of the sources of those on which a match can jump to them."""
    if not objects.any():
        return layers[:]
    cleared = []
    for layer in layers[:WIDELY_SEARCHED]:
        source = layer.masks.source & ~_resized(objects, layer.valid)
        valid = patch_centres(source, layer.radius)
        if np.count_nonzero(valid) < _LEAST_LEFT * np.count_nonzero(layer.valid):
            return layers[:]
        cleared.append(layer._replace(masks=layer.masks._replace(source=source), valid=valid))
    return cleared + layers[WIDELY_SEARCHED:]
