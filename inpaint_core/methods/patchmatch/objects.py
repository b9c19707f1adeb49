"""Keeping a fill from copying an object that merely lies nearby: one whose colours show nowhere on the hole's rim."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Mask
from inpaint_core.methods.patchmatch.levels import WIDELY_SEARCHED
from inpaint_core.methods.patchmatch.pyramid import Layer, grown, patch_centres

_RING = 4
_BIN_SHIFTS = (4, 3, 3)  # Brightness is binned more coarsely than colour, since shade changes it.
_SMALLEST_OBJECT = 5  # pixels
_LEAST_LEFT = 0.5  # of the sources: if more would go, it is the scenery


def without_objects(layers: list[Layer]) -> list[Layer]:
    """The layers with such objects taken out of the sources of those on which a match can jump to them."""
    judged = layers[:WIDELY_SEARCHED]
    objects = _objects(judged[-1]).view(np.uint8) * np.uint8(255)
    if not objects.any():
        return layers
    cleared = []
    for layer in judged:
        source = layer.masks.source & (cv2.resize(objects, layer.valid.shape[::-1], interpolation=cv2.INTER_AREA) == 0)
        valid = patch_centres(source, layer.radius)
        if np.count_nonzero(valid) < _LEAST_LEFT * np.count_nonzero(layer.valid):
            return layers
        cleared.append(layer._replace(masks=layer.masks._replace(source=source), valid=valid))
    return cleared + layers[WIDELY_SEARCHED:]


def _objects(layer: Layer) -> Mask:
    hole, source, _ = layer.masks
    ring = grown(hole, _RING) & source
    bins = np.zeros(hole.shape, np.uint16)
    for plane, shift in zip(layer.features.transpose(2, 0, 1), _BIN_SHIFTS, strict=False):
        bins = bins << 5 | plane >> shift
    seen = np.zeros((32, 32, 32), bool)
    seen.ravel()[bins[ring]] = True
    for axis in range(3):
        seen |= np.roll(seen, 1, axis) | np.roll(seen, -1, axis)
    foreign = source & ~seen.take(bins)
    _, labels, stats, _ = cv2.connectedComponentsWithStats(foreign.view(np.uint8))
    areas = stats[:, cv2.CC_STAT_AREA]
    return grown(
        foreign & ((areas >= _SMALLEST_OBJECT) & (areas < np.count_nonzero(hole))).take(labels.astype(np.intp)), 1
    )
