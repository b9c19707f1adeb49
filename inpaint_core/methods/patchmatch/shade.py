"""Lifting the shade that a thing leaves round its mask, and that a fill would spread over the place where it stood.

Such shade is a hollow in the brightness, whichever way one crosses it. A dark band that runs through the hole is none.
Sizes are in cells, of which the hole is a few deep.
"""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, brightness, colour_channels
from inpaint_core.base.box import Box

_CELLS_DEEP = 8
_SAMPLES = 3  # along a cell, at least
_BLUR = 1.2
_REACH = 20
_NEAR, _SLOPE, _FAR = 2, 4, 5  # from the hole
_FADE = 3  # from the rim
_BLACK = 0.04
_DEEPEST = 0.45  # of the logarithm of brightness. A deeper hollow is a dark thing, and is lifted less and less.
_LEAST_HOLLOW = 0.01
_UNUSUAL = (1.3, 1.9)  # times as deep as the hollows further off: from no lifting to all
_FALLING = (0.6, 0.68)  # of the rim must darken towards the hole: likewise
_SLANT = np.eye(2 * round(_REACH / 2**0.5) + 1, dtype=np.uint8)
_LEVEL = np.ones((1, 2 * _REACH + 1), np.uint8)
_LINES = (_LEVEL, _LEVEL.T, _SLANT, _SLANT[::-1].copy())


def lift_shade(filled: Array, box: Box, image: Array, hole: Mask, depth: float) -> None:
    """Change `filled`, which is `box` of `image` with its `hole` filled."""
    cell = max(1.0, depth / _CELLS_DEEP)
    seen = box.grown(round(_REACH * cell)).intersection(Box.of(image))
    size = round(seen.width / cell), round(seen.height / cell)
    if min(size) < _FAR:
        return
    inner = box.relative_to(seen).slices
    luma = brightness(image[seen.slices]).copy()
    np.copyto(luma[inner], brightness(filled), where=hole[box.slices])
    skip = max(1, int(cell / _SAMPLES))
    tones = np.log(cv2.resize(luma[::skip, ::skip], size, interpolation=cv2.INTER_AREA).clip(0) + _BLACK)
    tones = cv2.GaussianBlur(tones, (0, 0), _BLUR)
    outside = 1 - cv2.resize(hole[seen.slices].view(np.uint8), size, interpolation=cv2.INTER_NEAREST)
    distances = cv2.distanceTransform(outside, cv2.DIST_L2, 3)
    if not (strength := _falls_towards(tones, distances)):
        return
    hollows = _hollows(tones)
    near, far = (hollows[part] for part in ((distances > 0) & (distances < _NEAR), distances > _FAR))
    if far.size and (strength := strength * np.interp(near.mean() / (far.mean() + _LEAST_HOLLOW), _UNUSUAL, (0, 1))):
        lift = cv2.resize(cv2.GaussianBlur(hollows, (0, 0), _BLUR), luma.shape[::-1])[inner]
        depths = cv2.distanceTransform(hole[box.slices].view(np.uint8), cv2.DIST_L2, 3)
        colours = filled[..., : colour_channels(filled)]
        colours += (colours + _BLACK) * np.expm1(strength * lift * (depths / (_FADE * cell)).clip(max=1))[..., None]


def _falls_towards(tones: Array, distances: Array) -> float:
    """From 0 to 1, how surely the surroundings darken towards the hole from most sides."""
    ring = (distances > 1) & (distances < _SLOPE)
    slopes = sum(cv2.Sobel(tones, -1, dx, 1 - dx)[ring] * cv2.Sobel(distances, -1, dx, 1 - dx)[ring] for dx in (0, 1))
    return float(np.interp(np.mean(slopes > 0), _FALLING, (0, 1))) if ring.any() else 0.0


def _hollows(tones: Array) -> Array:
    closings = [cv2.morphologyEx(tones, cv2.MORPH_CLOSE, line, borderType=cv2.BORDER_REPLICATE) for line in _LINES]
    depths = np.minimum.reduce(closings) - tones
    return np.asarray(np.minimum(depths, 2 * _DEEPEST - depths).clip(0))
