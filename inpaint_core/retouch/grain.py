"""Reducing grain: each band of fine detail is kept where it is stronger than grain would be, and dropped elsewhere."""

from dataclasses import dataclass
from typing import ClassVar

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.retouch.detail import FINEST, DetailFilter, blurred

# For each band, the blur that ends it, in pixels, and the grain in it at the full amount, as a share of white.
_LUMA_BANDS = ((1.0, 0.06), (2.0, 0.02), (4.0, 0.006))
_CHROMA_BANDS = ((2.0, 0.028),)
_NEIGHBOURHOOD = 1.25  # times a band's blur


@dataclass(frozen=True)
class Grain(DetailFilter):
    kind: ClassVar[str] = "grain"

    @property
    def reach(self) -> int:
        return 24 if self else 0

    def _shows_at(self, scale: float) -> bool:
        return _LUMA_BANDS[-1][0] * scale >= FINEST

    def _change(self, colours: Array, scale: float) -> Array:
        if colours.shape[2] == 1:
            return -self._grain(colours[..., 0], _LUMA_BANDS, scale)[..., None]
        luma, *chromas = cv2.split(cv2.cvtColor(colours, cv2.COLOR_RGB2YCrCb))
        grain = [self._grain(luma, _LUMA_BANDS, scale), *(self._grain(it, _CHROMA_BANDS, scale) for it in chromas)]
        return cv2.transform(cv2.merge(grain), -np.array([[1, 1.403, 0], [1, -0.714, -0.344], [1, 0, 1.773]]))

    def _grain(self, plane: Array, bands: tuple[tuple[float, float], ...], scale: float) -> Array:
        grain = np.zeros_like(plane)
        finer = plane
        for sigma, strongest in bands:
            if sigma * scale >= FINEST:
                coarser = blurred(plane, sigma * scale)
                band = finer - coarser
                power = blurred(band * band, _NEIGHBOURHOOD * sigma * scale) / (self.amount * strongest + 1e-6) ** 2
                grain += band / (1 + power * power)
                finer = coarser
        return grain
