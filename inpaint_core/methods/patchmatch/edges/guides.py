"""The guides of one fill: the user's, or else those that can be found."""

from collections.abc import Callable

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.methods.contract import Crop
from inpaint_core.methods.patchmatch.edges.drawn import snapped
from inpaint_core.methods.patchmatch.edges.pairing import find_edges
from inpaint_core.methods.patchmatch.edges.repeating import has_gaps_elsewhere
from inpaint_core.methods.patchmatch.edges.ribbons import Ribbons
from inpaint_core.methods.patchmatch.edges.sampling import LARGEST_SIDE
from inpaint_core.methods.patchmatch.pyramid import Layer
from inpaint_core.methods.patchmatch.repeats import Repeats

_DEEPEST = 75  # Edges are judged on the finest layer on which the hole is no deeper.
_FOUND_HALF_WIDTH = 2.5  # of a ribbon, in that layer's pixels
_DRAWN_HALF_WIDTH = 5.0  # One guide may stand for both edges of a pole.


def ribbons_for(
    crop: Crop, layers: list[Layer], look: bool, repeats: Callable[[], Repeats]
) -> tuple[Ribbons, list[Array]]:
    """The ribbons to draw, and those of their guides that were found, as N x 2 arrays. `look` allows finding any."""
    layer = next((each for each in layers[::-1] if crop.extent.depth <= _DEEPEST * each.masks.scale), layers[0])
    scale = layer.masks.scale
    if max(crop.hole.shape) > LARGEST_SIDE:
        return Ribbons([], crop.source, 0), []
    if crop.guides:
        return Ribbons([snapped(guide, layer) for guide in crop.guides], crop.source, _DRAWN_HALF_WIDTH * scale), []

    def doubted(line: Array) -> bool:
        if any(np.abs(line.real - seam).max() < _FOUND_HALF_WIDTH * scale for seam in crop.seams):
            return True
        # Whole tiles carry their own edges, with the joints that a ribbon would lose.
        return repeats().tiled or has_gaps_elsewhere(line, layer, repeats(), layers[0].masks.scale)

    found = find_edges(layer, doubted) if look else []
    return Ribbons(found, crop.source, _FOUND_HALF_WIDTH * scale), [np.c_[line.real, line.imag] for line in found]
