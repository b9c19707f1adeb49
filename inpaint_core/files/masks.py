"""Reading a mask however another program drew it, and writing one."""

from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels, convert
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import PathLike
from inpaint_core.files.loading import load_photo
from inpaint_core.files.orientation import upright
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import write_photo

_NOISE = 14  # What lossy compression may move a pixel by, out of 255.


class ImportedMask(NamedTuple):
    mask: Mask
    notices: list[str]


def save_mask(mask: Mask, path: PathLike) -> None:
    write_photo(Photo(mask.view(np.uint8) * np.uint8(255)), path)


def load_mask(path: PathLike, photo: Photo, *, invert: bool = False, as_stored: bool = False) -> ImportedMask:
    """A mask for `photo`, True where it is to be filled.

    Where size and content cannot tell whether the mask was drawn before the photo's orientation tag was
    applied, it is taken as upright unless `as_stored`.
    """
    name, drawn = Path(path).name, load_photo(path)
    orientation, size = photo.origin.orientation, photo.pixels.shape[:2]
    candidates = [drawn.pixels] + [upright(drawn.pixels, orientation)] * (orientation != 1)
    fitting = [pixels for pixels in candidates[:: -1 if as_stored else 1] if _same_proportions(pixels.shape, size)]
    if not fitting:
        height, width = drawn.pixels.shape[:2]
        raise InpaintError(
            f"The mask {name} is {width} x {height}, which does not fit the photo's {size[1]} x {size[0]}."
        )
    copies = ((pixels, _painted_over(pixels, photo.pixels)) for pixels in fitting)
    pixels, mask = next(((pixels, mask) for pixels, mask in copies if mask is not None), (fitting[0], None))
    notices = []
    if pixels is not drawn.pixels:
        notices.append("The mask was turned to match the photo's orientation tag.")
    elif mask is None and len(fitting) > 1:
        notices.append("The photo has an orientation tag. The mask was taken as upright, so check where it lies.")
    if mask is None:
        mask = _marked(np.atleast_3d(pixels), name)
    mask = ~mask if invert else mask
    if mask.shape != size:
        notices.append(f"The mask was resized from {mask.shape[1]} x {mask.shape[0]} to {size[1]} x {size[0]}.")
        shrinking = mask.shape[0] > size[0]
        scaled = _resized(mask.view(np.uint8) * np.uint8(255), size)
        mask = scaled > (32 if shrinking else 127)
    if np.count_nonzero(mask) > mask.size / 2:
        notices.append("The mask covers most of the photo. If the damage is drawn in black, invert it.")
    return ImportedMask(mask, notices)


def _same_proportions(shape: tuple[int, ...], other: tuple[int, ...]) -> bool:
    """To within the rounding of the smaller one's sides."""
    (height, width), (long_height, long_width) = sorted([shape[:2], other[:2]])
    if (height, width) != (long_height, long_width) and max(long_height - height, long_width - width) < 3:
        return False  # Nobody scales by a pixel: it is a crop.
    return abs(height * long_width - width * long_height) <= max(long_width, long_height)


def _resized(pixels: Array, size: tuple[int, ...]) -> Array:
    if pixels.shape[:2] == size[:2]:
        return pixels
    return cv2.resize(pixels, size[1::-1], interpolation=cv2.INTER_AREA if len(pixels) > size[0] else cv2.INTER_LINEAR)


def _colours(pixels: Array) -> Array:
    layers = convert(np.atleast_3d(pixels), np.uint8)
    return np.ascontiguousarray(layers[..., :3] if colour_channels(layers) == 3 else layers[..., [0, 0, 0]])


def _distance(a: Array, b: Array) -> Array:
    red, green, blue = cv2.split(cv2.absdiff(a, b))
    return cv2.max(cv2.max(red, green), blue)


def _painted_over(pixels: Array, photo: Array) -> Mask | None:
    """The paint on a copy of the photo, or what was erased from it; None if it is no copy."""
    layers, own = np.atleast_3d(pixels), np.atleast_3d(photo)
    copy = _colours(pixels)
    sample = copy[:: 1 + len(copy) // 200, :: 1 + copy.shape[1] // 200].max(axis=2).astype(int)
    if np.mean((sample > sample.min() + _NOISE) & (sample < sample.max() - _NOISE)) < 0.03 and _is_grey(copy):
        return None  # Two tones make a plain mask, even where they agree with a dark photo.
    difference = _distance(copy, _resized(_colours(photo), copy.shape))
    if np.count_nonzero(difference <= _NOISE) < 0.4 * difference.size:
        return None
    if layers.shape[2] in (2, 4):
        erased: Mask = convert(layers[..., -1], np.uint8) < 128
        if own.shape[2] in (2, 4):
            erased &= _resized(convert(own[..., -1], np.uint8), erased.shape) >= 128
        if erased.any():
            return erased if np.count_nonzero(erased) < erased.size / 2 else None
    exact = np.count_nonzero(difference) < difference.size * 0.6 and not np.median(difference[::4, ::4])
    changed = difference > (3 * _NOISE if difference.max() > 4 * _NOISE else _NOISE)
    if not changed.any():
        return difference > 0 if exact else changed
    paint = np.median(copy[changed], axis=0).astype(np.uint8)
    off_paint = _distance(copy, np.broadcast_to(paint, copy.shape).copy())
    # Paint is what changed towards its colour, with whatever it encloses that had that colour already.
    painted = (difference > (0 if exact and not np.median(off_paint[changed]) else _NOISE)) & (off_paint < 4 * _NOISE)
    painted |= changed & (off_paint < difference)
    count, labels = cv2.connectedComponents(painted.view(np.uint8))
    painted = (np.bincount(labels[changed & painted], minlength=count) > 0)[np.asarray(labels, np.int32)]
    closed = cv2.morphologyEx(painted.view(np.uint8), cv2.MORPH_CLOSE, np.ones((7, 7), np.uint8)).view(bool)
    mask: Mask = painted | (closed & (off_paint <= _NOISE))
    return mask


def _is_grey(colours: Array) -> bool:
    return bool(_distance(colours, np.roll(colours, 1, axis=2)).max() <= _NOISE)


def _marked(layers: Array, name: str) -> Mask:
    """Paint on a transparent layer, or else the lighter of two tones."""
    if layers.shape[2] in (2, 4) and np.ptp(alpha := layers[..., -1]) > 0 and alpha.min() < alpha.max() / 2:
        return np.asarray(alpha > alpha.max() / 8)
    tones = np.nan_to_num(layers[..., : colour_channels(layers)]).max(axis=2)
    low, high = float(tones.min()), float(tones.max())
    if low == high or (layers.dtype.kind == "u" and high <= 8):
        return np.asarray(tones > 0)
    if low > high / 2 and layers.shape[2] >= 3:  # Coloured paint on white.
        tones = layers[..., :3].min(axis=2)
        low = float(tones.min())
    between = np.count_nonzero((tones > low + (high - low) * 0.15) & (tones < high - (high - low) * 0.15))
    if between > tones.size / 2:
        raise InpaintError(f"{name} is not a mask: it is neither two-toned nor a painted copy of this photo.")
    return np.asarray(tones > (low + high) / 2)
