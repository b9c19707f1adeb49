"""The default: PatchMatch where the mask is thick, kriging where it is thin."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np

from inpaint_core.base.arrays import Mask
from inpaint_core.methods.common.grain import grain_amount
from inpaint_core.methods.contract import Extent, Method, Share
from inpaint_core.methods.kriging import KRIGING, KrigingParameters
from inpaint_core.methods.parameters import number
from inpaint_core.methods.patchmatch import PATCHMATCH, PatchMatchParameters


@dataclass(frozen=True)
class AutoParameters:
    grain: float = grain_amount()
    thickness: int = number(20, "Thin up to", "Parts wider than this many pixels get PatchMatch.", 2, 200)


class _Auto(Method):
    def share_out(self, hole: Mask, extent: Extent, settings: Any) -> list[Share]:
        # Thin parts go second, so that a crack continues into whatever fills the tear that it meets.
        thin = Share(KRIGING, KrigingParameters(grain=settings.grain), hole, turn=1)
        thick = Share(PATCHMATCH, PatchMatchParameters(), hole)
        radius = settings.thickness / 2
        if extent.depth <= radius:
            return [thin]
        padded = np.pad(hole, 1).view(np.uint8)
        core = cv2.distanceTransform(padded, cv2.DIST_L2, 3)[1:-1, 1:-1] > min(radius, extent.depth / 2) * 0.9
        # A body keeps its limbs and corners: a smooth fill beside a textured one would show.
        body = hole & (cv2.distanceTransform((~core).view(np.uint8), cv2.DIST_L2, 3) <= 2.5 * radius)
        rest = hole & ~body
        if not core.any() or np.count_nonzero(rest) < 2 * settings.thickness:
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
)
