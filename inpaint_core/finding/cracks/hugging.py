"""From a crack's centre line in the working copy to its exact pixels in the photo."""

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask, colour_channels, to_float
from inpaint_core.base.box import Box
from inpaint_core.base.threads import each
from inpaint_core.finding.cracks.looking import Check, boxes_over, grey_copy, look_along, probability, resized

LEAST_EXTENT = 0.3
"""Low, because a rim of crack that is left shows more than a rim of sound pixels that is filled."""
CLOSER = 2.0
"""A large scan is looked at again along its cracks, this many times as close as the working copy."""
WORTH_CLOSER = 1.5
BROAD = 4  # Damage that reaches this far from its rim in the working copy is too wide to be judged from closer.
TILE = 256
NOISE_TIMES = 2.0
SLIGHTEST = 0.012


def hugged(crop: Array, zoom: float, white: float, extent: Array, check: Check) -> Mask:
    """The damaged pixels of `crop`. `extent` is their probability in a copy of it at `zoom`, and 0 off the cracks."""
    if zoom * WORTH_CLOSER < 1:
        zoom = min(1, zoom * CLOSER)
        extent = _from_closer(grey_copy(crop, zoom, white), extent, check)
    levels = resized(cv2.convertScaleAbs(extent, alpha=255), crop.shape)
    mask: Mask = levels > 255 * LEAST_EXTENT
    return _trimmed(crop, white, mask, 1 / zoom, check) if zoom * WORTH_CLOSER < 1 else mask


def _from_closer(grey: Array, extent: Array, check: Check) -> Array:
    rough = resized(extent, grey.shape)
    wanted = rough > LEAST_EXTENT / 2
    fine = probability(look_along(grey, wanted, check).extent) * wanted
    broad = dilated(~dilated(extent < LEAST_EXTENT, BROAD), BROAD).astype(np.float32)
    unseen = ~dilated(fine > 0.5, BROAD)  # A soft crease fades from view as one comes closer.
    closer: Array = np.maximum(fine, rough * np.maximum(resized(broad, grey.shape), unseen))
    return closer


def _trimmed(crop: Array, white: float, mask: Mask, blur: float, check: Check) -> Mask:
    """A mask whose rim is unsure by `blur` pixels, less the parts of that rim that look like their surroundings."""
    trimmed = np.zeros_like(mask)
    layers = np.atleast_3d(crop)
    margin = round(8 * blur)

    def trim(box: Box) -> None:
        check()
        seen = box.grown(margin).intersection(Box.of(mask))
        colours = np.nan_to_num(to_float(layers[seen.slices][..., : colour_channels(layers)]), posinf=1, neginf=0)
        trimmed[box.slices] = _standing_out(colours / white, mask[seen.slices], blur)[box.relative_to(seen).slices]

    each(trim, boxes_over(mask, TILE, 2 * margin))
    return trimmed


def _standing_out(colours: Array, mask: Mask, blur: float) -> Mask:
    outside = (~mask).astype(np.float32)
    window = (2 * round(3 * blur) + 1,) * 2
    share = cv2.blur(outside, window)

    def around(plane: Array) -> Array:
        mean: Array = cv2.blur(plane * outside, window) / np.maximum(share, 1e-3)
        return mean

    planes = cv2.split(cv2.GaussianBlur(colours, (0, 0), blur / 4))
    energy = np.mean([np.square(plane - around(plane)) for plane in planes], axis=0)
    odd = mask & ((energy > NOISE_TIMES**2 * around(energy) + SLIGHTEST**2) | (share < 0.1))
    rim = round(0.5 + blur / 2)
    bridged = ~dilated(~dilated(odd, 2 * rim), rim)
    return mask & (bridged | ~dilated(odd, round(3 * blur)))
