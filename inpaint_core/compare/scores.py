"""Scores against a clean version: MSE, PSNR and SSIM, overall and inside the mask, and a perceptual distance."""

import math
from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, colour_channels, convert, white_of
from inpaint_core.base.box import Box
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.base.threads import spans
from inpaint_core.compare.perceptual import PerceptualDistance

BLUR_WARNING = "PSNR and SSIM favour blur on wide holes. Perceptual compares textures, and lower is better."
_RADIUS = 3  # SSIM's window is 7 x 7 and uniform, as scikit-image's is by default.
_K1 = 0.01  # SSIM's two constants
_K2 = 0.03
_TILE = 384


class Scores(NamedTuple):
    """MSE is in the photo's own units: 0 to 255 for 8 bits."""

    mse: float
    psnr: float
    ssim: float
    mse_mask: float
    psnr_mask: float
    ssim_mask: float
    perceptual: float | None
    """Inside the mask; lower is better. None on a computer that cannot run networks."""


def matched(clean: Array, image: Array, what: str = "the clean version") -> Array:
    """Another version of an image, in the image's type and channels."""
    if clean.shape[:2] != image.shape[:2]:
        sizes = [f"{pixels.shape[1]} x {pixels.shape[0]}" for pixels in (clean, image)]
        raise InpaintError(f"The size of {what}, {sizes[0]}, differs from the photo's, {sizes[1]}.")
    layers = convert(np.atleast_3d(clean), image.dtype)
    wanted = np.atleast_3d(image)
    if layers.shape == wanted.shape:
        return layers
    colour, alpha = np.split(layers, [colour_channels(layers)], axis=2)
    if colour.shape[2] != colour_channels(wanted):
        colour = np.atleast_3d(cv2.cvtColor(colour, cv2.COLOR_GRAY2RGB if colour.shape[2] == 1 else cv2.COLOR_RGB2GRAY))
    if wanted.shape[2] in (1, 3):
        return colour
    return np.dstack([colour, alpha if alpha.size else np.full_like(colour[..., :1], white_of(image.dtype))])


class Truth:
    """Scores fills of one mask. The tiles that no fill can change are measured once."""

    def __init__(self, clean: Array, image: Array, area: Area, check: Callable[[], None] = lambda: None) -> None:
        self.clean = matched(clean, image)
        self._area = area
        self._photo = Box.of(image)
        self._white = white_of(image.dtype)
        self._inner = self._photo.grown(-_RADIUS) if min(image.shape[:2]) > 2 * _RADIUS else self._photo
        self._perceptual = PerceptualDistance(self.clean, area)
        self._touched = []
        self._untouched = []
        self._fixed = np.zeros(4)
        untouched = SparseCopy(image)
        for top, bottom in spans(0, self._photo.height, _TILE):
            for left, right in spans(0, self._photo.width, _TILE):
                check()
                tile = Box.between(left, top, right, bottom)
                if area.mask(tile.grown(_RADIUS)).any():
                    self._touched.append(tile)
                    continue
                self._untouched.append(tile)
                if clean is image:
                    self._fixed[1] += tile.intersection(self._inner).area
                else:
                    self._fixed += self._sums(untouched, tile)

    def score(self, result: SparseCopy, check: Callable[[], None] = lambda: None, *, outside: bool = False) -> Scores:
        """A result from `outside` may differ from the photo anywhere."""
        sums = np.zeros(4) if outside else self._fixed.copy()
        for tile in self._touched + self._untouched if outside else self._touched:
            check()
            sums += self._sums(result, tile)
        mse = sums[0] / self._photo.area
        ssim = sums[1] / self._inner.area
        mse_mask, ssim_mask = sums[2:] / self._area.count
        figures = mse, self._psnr(mse), ssim, mse_mask, self._psnr(mse_mask), ssim_mask
        return Scores._make([*map(float, figures), self._perceptual.of(result, check)])

    def errors(self, result: SparseCopy) -> Array:
        """For each pixel of the mask, the mean absolute error over its channels, where 1 is white."""
        gaps = result.values_at(self._area).astype(np.float32) - self.clean[self._area.points()]
        return np.asarray(np.abs(gaps).mean(axis=1) / self._white)

    def _psnr(self, mse: float) -> float:
        return 10 * math.log10(self._white**2 / mse) if mse else math.inf

    def _sums(self, result: SparseCopy, tile: Box) -> Array:
        """Squared error and SSIM over the tile, then over its masked pixels."""
        wide = tile.grown(_RADIUS).intersection(self._photo)
        a = result.read(wide).astype(np.float64)
        b = self.clean[wide.slices].astype(np.float64)
        squares = np.square(a - b).mean(axis=2)
        similarity = _ssim_map(a, b, self._white).mean(axis=2)
        own = tile.relative_to(wide).slices
        mask = self._area.mask(tile)
        inner = tile.intersection(self._inner).relative_to(wide).slices
        return np.array(
            [squares[own].sum(), similarity[inner].sum(), squares[own][mask].sum(), similarity[own][mask].sum()]
        )


def _ssim_map(a: Array, b: Array, white: float) -> Array:
    side = 2 * _RADIUS + 1
    ma, mb, squares, product = (
        np.atleast_3d(cv2.blur(plane, (side, side), borderType=cv2.BORDER_REFLECT))
        for plane in (a, b, a * a + b * b, a * b)
    )
    unbias = side**2 / (side**2 - 1)
    c1 = (_K1 * white) ** 2
    c2 = (_K2 * white) ** 2
    means = ma * mb
    mean_squares = ma * ma + mb * mb
    structure = (2 * unbias * (product - means) + c2) / (unbias * (squares - mean_squares) + c2)
    return np.asarray((2 * means + c1) / (mean_squares + c1) * structure)
