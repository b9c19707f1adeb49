"""Measuring how a print has faded."""

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import colour_channels, to_float
from inpaint_core.base.checks import checked_image, checked_mask
from inpaint_core.retouch.tone.fade import Fade


def measure_fade(image: ArrayLike, ignore: ArrayLike | None = None) -> Fade:
    """Measure a print's fading, leaving out the pixels where the H x W mask `ignore` is set."""
    pixels = np.atleast_3d(checked_image(image))
    step = max(1, max(pixels.shape) // 256)
    small = np.nan_to_num(to_float(pixels[::step, ::step, : colour_channels(pixels)])).clip(0, 1) * np.ones(3)
    counts = np.ones(small.shape[:2], bool) if ignore is None else ~checked_mask(ignore, pixels.shape)[::step, ::step]
    if not counts.any():
        return Fade()
    colours = small[counts]
    monochrome = bool((colours - colours.mean(axis=1, keepdims=True)).std(axis=0).max() < 0.02)
    low, high = np.percentile(colours, (0.5, 99.5), axis=0)
    if low.max() < 0.1 or (high - low).min() < 0.05:
        return Fade(monochrome=monochrome)
    if monochrome:
        low, high = np.full(3, low.min()), np.full(3, high.max())
    return Fade.of(np.c_[np.eye(3), -low] / (high - low)[:, None], np.array(Fade().curves), monochrome)
