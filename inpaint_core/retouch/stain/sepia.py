"""On a monochrome print any stray colour is stain, which shows its thickness at every pixel."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels
from inpaint_core.base.resizing import covered
from inpaint_core.retouch.hue import LUMA, ToneLine
from inpaint_core.retouch.stain.dye import Dye
from inpaint_core.retouch.stain.outline import depth_in, spread
from inpaint_core.retouch.thumbnail import Thumbnail

_SIDE = 192
_LEAST_CLEAN = 0.05  # of the photo
_LEAST_CAST = 0.04
_ONE_HUE = 0.035  # How far from its hue the colours of a print that has yellowed all over may lie.
_SMOOTHING = 0.7  # pixels
_FEATHER = 3  # pixels


def monochrome_line(pixels: Array, mask: Mask) -> ToneLine | None:
    """The clean colours of an H x W x C print, if it is monochrome and was scanned in colour."""
    if colour_channels(pixels) == 1:
        return None
    colours, clean = Thumbnail.of(pixels, side=_SIDE)
    stained = covered(mask, clean.shape)
    if (clean & ~stained).mean() > _LEAST_CLEAN:
        clean &= ~stained
    if not clean.any():
        return None
    line = ToneLine.of(colours, clean)
    if line.lightest - line.darkest < 0.2:  # A plain background says nothing about what stands before it.
        return None
    return line if line.is_surely_monochrome or (line.is_sepia and _has_one_hue(colours[clean], line)) else None


def _has_one_hue(colours: Array, line: ToneLine) -> bool:
    if np.ptp(line.cast) < _LEAST_CAST:
        return False
    chroma = colours - (colours @ LUMA)[:, None]
    along = (chroma @ line.cast / (line.cast @ line.cast)).clip(0)
    return bool(np.percentile(np.linalg.norm(chroma - np.outer(along, line.cast), axis=1), 97) < _ONE_HUE)


def evened(colours: Array, mask: Mask, amount: Array, dye: Dye, line: ToneLine) -> tuple[Array, Array]:
    """A truer amount, and the stray colour that is left even then."""
    stray = _stray(dye.lifted(colours, amount), line)
    # The print's own tint wanders, and the mask's inside should wander with what is around it.
    wander = spread(stray, ~mask) if not mask.all() else np.zeros_like(stray)
    noise = np.square(stray - wander)[~mask].sum(axis=1).mean() if not mask.all() else 1e-3
    wander_doubt = np.square(wander).sum(axis=2).mean()
    feather = np.minimum(depth_in(mask) / _FEATHER, 1)
    for _ in range(2):
        slope = (_stray(dye.lifted(colours, amount + 0.02), line) - stray) / 0.02
        doubt = (noise + wander_doubt + 1e-5) / (0.3 * amount.max() + 1e-3) ** 2
        missed = ((wander - stray) * slope).sum(axis=2) / (np.square(slope).sum(axis=2) + doubt)
        amount = amount + feather * cv2.GaussianBlur(missed, (0, 0), _SMOOTHING).clip(-amount.max(), amount.max())
        stray = _stray(dye.lifted(colours, amount), line)
    return amount, feather[..., None] * cv2.GaussianBlur(stray - wander, (0, 0), _SMOOTHING)


def _stray(colours: Array, line: ToneLine) -> Array:
    luma = cv2.transform(colours, LUMA[None])
    usual = line.chroma_at(np.linspace(0, 1, 256)).astype(np.float32)
    stray: Array = colours - luma[..., None] - usual.take(cv2.convertScaleAbs(luma, alpha=255).astype(np.intp), axis=0)
    return stray
