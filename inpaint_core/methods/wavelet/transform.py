"""A crop as wavelet subbands, each level with its own mask."""

from typing import NamedTuple

import numpy as np
import pywt

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.methods.contract import Crop

DETAILS = ("LH", "HL", "HH")
SUBBANDS = ("LL", *DETAILS)
_MODE = "periodization"  # Exactly halves each level. The crop is padded, so that nothing real wraps round.


class Level(NamedTuple):
    bands: dict[str, Array]
    """LH, HL and HH, and on the coarsest level LL too."""
    unknown: Mask
    source: Mask
    scale: int
    around_hole: Box
    """The unknown coefficients with some of their surroundings."""


class Transform:
    def __init__(self, crop: Crop, name: str, depth: int) -> None:
        self._crop = crop
        self._wavelet = pywt.Wavelet(name)
        self._block = 1 << depth
        self._pad = (self._wavelet.dec_len - 2) * self._block
        padding = [(self._pad, self._pad + -side % self._block) for side in crop.hole.shape]
        approximation = np.pad(crop.image, [*padding, (0, 0)], "symmetric")
        unknown = np.pad(crop.hole, padding, "symmetric")
        source = np.pad(crop.source, padding)
        barred = ~source
        self.levels: list[Level] = []
        """Coarsest first."""
        for level in range(1, depth + 1):
            approximation, details = pywt.dwt2(approximation, self._wavelet, _MODE, axes=(0, 1))
            unknown, barred, source = map(self._touched, (unknown, barred, source))
            bands = dict(zip(DETAILS, map(np.ascontiguousarray, details), strict=True))
            allowed = source & ~unknown if barred.all() else ~barred
            hole = Box.around(unknown)
            around = hole.grown(max(hole.width, hole.height) // 4 + 2).intersection(Box.of(unknown))
            self.levels.insert(0, Level(bands, unknown, allowed, 1 << level, around))
        self.levels[0].bands["LL"] = np.ascontiguousarray(approximation)

    def _touched(self, mask: Mask) -> Mask:
        """The coefficients that have any pixel of `mask` in their support."""
        taps = ((np.abs(self._wavelet.dec_lo) + np.abs(self._wavelet.dec_hi)) > 0).astype(float)
        touched: Mask = pywt.dwt2(mask.astype(np.float32), pywt.Wavelet("support", [taps] * 4), _MODE)[0] > 0
        return np.ascontiguousarray(touched)

    def in_crop(self, box: Box, level: Level) -> Box:
        return box.scaled(level.scale).moved(-self._pad, -self._pad)

    def show(self, box: Box) -> None:
        """Transform back the part of the hole that lies in `box` of the crop."""
        box = box.intersection(Box.of(self._crop.hole))
        if not box.area:
            return
        block = self._block
        wide = box.moved(self._pad, self._pad).grown(self._pad)
        blocks = Box.between(wide.x // block, wide.y // block, -(-wide.right // block), -(-wide.bottom // block))
        picture = self.levels[0].bands["LL"][blocks.slices]
        for level in self.levels:
            part = blocks.scaled(block // level.scale).slices
            details = [level.bands[name][part] for name in DETAILS]
            picture = pywt.idwt2((picture, details), self._wavelet, _MODE, axes=(0, 1))
        inside = box.moved(self._pad, self._pad).relative_to(blocks.scaled(block))
        np.copyto(self._crop.image[box.slices], picture[inside.slices], where=self._crop.hole[box.slices][..., None])
