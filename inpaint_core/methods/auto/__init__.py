"""The default: kriging for thin damage and PatchMatch for thick, unless the surroundings call for the other."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np

from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box
from inpaint_core.methods.auto.indexed import INDEXED
from inpaint_core.methods.auto.surroundings import WINDOW, is_scattered, is_screened, palette_of
from inpaint_core.methods.common.grain import grain_amount
from inpaint_core.methods.contract import Extent, Look, Method, Share
from inpaint_core.methods.kriging import KRIGING, KrigingParameters
from inpaint_core.methods.parameters import number
from inpaint_core.methods.patchmatch import PATCHMATCH, PatchMatchParameters

_CORE_SHARE = 0.9  # of the depth that makes a part thick
_LIMB_REACH = 2.5  # times that depth
_SHALLOWEST_ON_A_SCREEN = 2.5  # Kriging carries the dots across anything thinner.
_LEAST_KNOWN = 0.25  # of a window, for it to say anything
_MARGIN = 16  # pixels


@dataclass(frozen=True)
class AutoParameters:
    grain: float = grain_amount()
    thickness: int = number(20, "Thin up to", "Parts wider than this many pixels get PatchMatch.", 2, 200)


class _Auto(Method):
    def share_out(self, hole: Mask, extent: Extent, settings: Any, look: Look) -> list[Share]:
        # Thin parts go second, so that a crack continues into whatever fills the tear that it meets.
        thin = Share(KRIGING, KrigingParameters(grain=settings.grain), hole, turn=1)
        thick = Share(PATCHMATCH, PatchMatchParameters(), hole)
        radius = settings.thickness / 2
        image, known = look(_window_on_rim(hole))
        if is_scattered(known) and is_scattered(look(Box.of(hole).grown(_MARGIN))[1]):
            return [thin]
        if known.mean() > _LEAST_KNOWN:
            if palette_of(image[known]) is not None:
                return [thick._replace(solver=INDEXED)]
            if _SHALLOWEST_ON_A_SCREEN < extent.depth <= radius and is_screened(image, known):
                return [thick]
        return [thin] if extent.depth <= radius else _by_width(thin, thick, extent, radius)


def _window_on_rim(hole: Mask) -> Box:
    """Round the first pixel of the hole's middle row."""
    rows = np.flatnonzero(hole.any(axis=1))
    y = int(rows[len(rows) // 2])
    return Box(int(hole[y].argmax()), y, 0, 0).grown(WINDOW // 2)


def _by_width(thin: Share, thick: Share, extent: Extent, radius: float) -> list[Share]:
    hole = thick.hole
    depths = cv2.distanceTransform(np.pad(hole, 1).view(np.uint8), cv2.DIST_L2, 3)[1:-1, 1:-1]
    core = depths > _CORE_SHARE * min(radius, extent.depth / 2)
    # A body keeps its limbs and corners: a smooth fill beside a textured one would show.
    body = hole & (cv2.distanceTransform((~core).view(np.uint8), cv2.DIST_L2, 3) <= _LIMB_REACH * radius)
    rest = hole & ~body
    if not core.any() or np.count_nonzero(rest) < 4 * radius:
        return [thick]
    return [thick._replace(hole=body), thin._replace(hole=rest)]


AUTO = _Auto(
    name="auto",
    title="Automatic",
    advice="Best for most repairs: kriging for thin damage, PatchMatch for wide.",
    parameters=AutoParameters,
    uses_source=True,
    uses_guides=True,
    uses_seed=True,
    doubts_rim=True,
)
