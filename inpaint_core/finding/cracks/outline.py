"""From a crack's centre line in the working copy to its exact pixels in the photo."""

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask, colour_channels, to_float
from inpaint_core.base.box import Box
from inpaint_core.base.resizing import covered, resized
from inpaint_core.base.threads import each
from inpaint_core.finding.cracks.network import Check, boxes_over, broad_parts, evidence_in, grey_copy

LEAST_EXTENT = 0.55
"""Low, because a rim of crack that is left shows more than a rim of sound pixels that is filled."""
CLOSER = 2.0
"""A large scan is looked at again along its cracks, this many times as close as the working copy."""
WORTH_CLOSER = 1.5
UNSEEN = 4
GAP = 2  # Sound slivers of up to twice this width are no use to a fill, and are taken too.
GLOW_WINDOW = 12
GLOW_SPREAD = 1.8
VISIBLE_GLOW = 0.015
TILE = 256
NOISE_TIMES = 2.0
LOUDEST_GRAIN = 0.04  # Beyond this it is an edge in the picture.


def outlined(crop: Array, grey: Array, white: float, extent: Array, check: Check) -> Mask:
    """The damaged pixels of `crop`. `extent` is their probability in its working copy, `grey`, and 0 off the cracks."""
    if _coarseness(grey, crop) > WORTH_CLOSER:
        grey = grey_copy(crop, min(1, CLOSER / _coarseness(grey, crop)), white)
        extent = _from_closer(grey, extent, check)
    check()
    levels = cv2.convertScaleAbs(_with_glow(grey, extent), alpha=255)
    mask: Mask = resized(levels, crop.shape) > 255 * LEAST_EXTENT
    blur = _coarseness(grey, crop)
    return _trimmed(crop, white, mask, blur, check) if blur > WORTH_CLOSER else mask


def _coarseness(copy: Array, crop: Array) -> float:
    """How many of the photo's pixels lie along one of its copy's."""
    return float(max(crop.shape[:2]) / max(copy.shape))


def _from_closer(grey: Array, extent: Array, check: Check) -> Array:
    rough = resized(extent, grey.shape)
    wanted = rough > LEAST_EXTENT / 2
    fine = evidence_in(grey, [1], check, wanted).extent * wanted
    broad = covered(broad_parts(extent > LEAST_EXTENT), grey.shape)
    unseen = ~dilated(fine > 0.5, UNSEEN)  # A soft crease fades from view as one comes closer.
    closer: Array = np.maximum(fine, rough * (broad | unseen))
    return closer


def _with_glow(grey: Array, extent: Array) -> Array:
    """Lenses and sharpening spread a crack's light, the further the more there is of it. A fill would smear that in."""
    inside = ~dilated(~dilated(extent > LEAST_EXTENT, GAP), GAP)
    around = _mean_outside(grey, inside, GLOW_WINDOW)
    glow = cv2.GaussianBlur(np.abs(grey - around) * inside, (0, 0), GLOW_SPREAD)
    wider: Array = np.maximum(np.maximum(extent, inside * np.float32(0.5)), glow * (LEAST_EXTENT / VISIBLE_GLOW))
    return wider.clip(0, 1)


def _mean_outside(plane: Array, mask: Mask, reach: int) -> Array:
    """Of the pixels nearby that are not masked; 0 where there are none."""
    outside = (~mask).astype(np.float32)
    window = 2 * reach + 1, 2 * reach + 1
    mean: Array = cv2.blur(plane * outside, window) / np.maximum(cv2.blur(outside, window), 1e-3)
    return mean


def _trimmed(crop: Array, white: float, mask: Mask, blur: float, check: Check) -> Mask:
    """A mask whose rim is unsure by `blur` pixels, less the parts of that rim that look like their surroundings."""
    trimmed = np.zeros_like(mask)
    layers = np.atleast_3d(crop)
    margin = round(10 * blur)

    def trim(box: Box) -> None:
        check()
        seen = box.grown(margin).intersection(Box.of(mask))
        colours = np.nan_to_num(to_float(layers[seen.slices][..., : colour_channels(layers)]), posinf=1, neginf=0)
        trimmed[box.slices] = _standing_out(colours / white, mask[seen.slices], blur)[box.relative_to(seen).slices]

    each(trim, boxes_over(mask, TILE, 2 * margin))
    return trimmed


def _standing_out(colours: Array, mask: Mask, blur: float) -> Mask:
    reach = round(5 * blur)
    planes = cv2.split(cv2.GaussianBlur(colours, (0, 0), blur / 4))
    energy = np.mean([np.square(plane - _mean_outside(plane, mask, reach)) for plane in planes], axis=0)
    noise = _mean_outside(np.minimum(energy, LOUDEST_GRAIN**2), mask, reach)
    odd = mask & (energy > NOISE_TIMES**2 * noise + VISIBLE_GLOW**2)
    rim = round(0.5 + blur / 2)
    bridged = ~dilated(~dilated(odd, 3 * rim), 2 * rim)
    deep = ~dilated(~mask, reach)
    return mask & (bridged | deep | ~dilated(odd, reach))
