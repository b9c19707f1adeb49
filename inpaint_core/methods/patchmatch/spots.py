"""Small one-off things, such as a ball on a lawn. Coarse levels hardly see them, and copy them with their ground."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Mask
from inpaint_core.methods.patchmatch.pyramid import Layer, grown

_WIDEST = np.ones((11, 11), np.uint8)
_RING = 8  # pixels
_USUAL = 98  # the percentile of the ring that says how far the ground itself stands out
_UNUSUAL = 1.7  # times that
_FAINTEST = 20  # of 255
_MOST_SPOTS = 30  # More are a texture.


def find_spots(layer: Layer) -> Mask:
    """What is lighter or darker than its surroundings by far more than anything on the hole's rim does."""
    hole, source, _ = layer.masks
    ring = grown(hole, _RING) & source & ~grown(~source, 1)
    if not ring.any():
        return ring
    # Each way, the hole is given the value that makes nothing beside it stand out.
    shows = source.view(np.uint8) * np.uint8(255)
    spots = np.zeros_like(source)
    luma = layer.features[..., 0] * ~hole  # A fill that is watched has a first sketch there.
    for way in (luma, ~luma):
        heights = np.asarray(cv2.morphologyEx(way | ~shows, cv2.MORPH_TOPHAT, _WIDEST), np.uint8) & shows
        usual = np.searchsorted(np.bincount(heights[ring]).cumsum(), np.count_nonzero(ring) * _USUAL / 100)
        high = heights > max(_FAINTEST, int(_UNUSUAL * usual))
        if high.any():  # The corner of something larger stands out too, but the ground beside it is uneven.
            spots |= high & (cv2.morphologyEx(way - heights, cv2.MORPH_GRADIENT, _WIDEST) < heights // 2)
    spots = grown(spots, 1)
    return spots if cv2.connectedComponents(spots.view(np.uint8))[0] <= _MOST_SPOTS else np.zeros_like(source)
