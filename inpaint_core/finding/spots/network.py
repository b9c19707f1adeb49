"""Showing a print to the network that `training/finish.py` trains. It tells damage from the picture's own details."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.resizing import resized, zoomed_shape
from inpaint_core.finding.spots.features import features
from inpaint_core.finding.spots.measures import chance
from inpaint_core.finding.viewing import small_view
from inpaint_core.models.running import BUNDLED, Network

WORKING_SIDE = 780
"""The working copy has as many pixels as a square of this side, whatever the scanner's resolution."""
MOST_ZOOM = 1.5
AFAR = 0.55
"""Of the working copy. At this size the network sees a whole necklace, or a whole face."""
STRIDE = 16  # The network takes sides that are multiples of this.


class Odds(NamedTuple):
    """Maps of log-odds, the size of the working copy."""

    spots: Array
    lines: Array
    """Cracks and hairlines."""
    ornaments: Array
    """Lettering, chains, beads, braid, buttons and lace."""
    faces: Array
    """Eyes, nostrils and mouths."""


@dataclass(frozen=True, eq=False)
class Survey:
    view: Array
    """The working copy, as 8-bit RGB."""
    near: Odds
    far: Odds

    @cached_property
    def grey(self) -> Array:
        """From 0 to 1."""
        return cv2.cvtColor(self.view, cv2.COLOR_RGB2GRAY) / np.float32(255)

    @cached_property
    def ornaments(self) -> Array:
        """The chance that a pixel is part of one."""
        return chance(np.maximum(self.near.ornaments, self.far.ornaments))

    @cached_property
    def features(self) -> Array:
        """The chance that a pixel is part of an eye, the nostrils or a mouth."""
        return chance(np.maximum(self.near.faces, self.far.faces))


@cache
def _network() -> Network:
    return Network(BUNDLED / "finish.onnx")


def working_copy(pixels: Array) -> Array:
    zoom = min(MOST_ZOOM, WORKING_SIDE / float(np.sqrt(pixels.shape[0] * pixels.shape[1])))
    view = small_view(pixels, zoomed_shape(pixels, zoom)[::-1])
    return view if view.shape[2] == 3 else cv2.cvtColor(view, cv2.COLOR_GRAY2RGB)


def surveyed(pixels: Array, check: Callable[[], object]) -> Survey:
    view = working_copy(pixels)
    near = odds_in(view)
    check()
    # Shown a mirror image, the network makes other mistakes.
    far = odds_in(cv2.flip(resized(view, zoomed_shape(view, AFAR)), 1))
    check()
    return Survey(view, near, Odds(*(resized(cv2.flip(plane, 1), view.shape) for plane in far)))


def odds_in(view: Array) -> Odds:
    height, width = view.shape[:2]
    padded = cv2.copyMakeBorder(view, 0, -height % STRIDE, 0, -width % STRIDE, cv2.BORDER_REPLICATE)
    return Odds(*np.ascontiguousarray(_network().run({"features": features(padded)[None]})[0][0, :, :height, :width]))
