"""Telling the marks in a picture of a mask from its ground. A soft, grey or coloured mark counts whole."""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, colour_channels, convert
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.resizing import resized

_NOISE = 14  # What lossy compression may move a pixel by, out of 255.
_DITHER = 4  # What rounding, or another decoder, may.
_RINGING = 17  # Lossy compression spoils the pixels within a square of this side about an edge.
_CORE = 0.45  # The share of the strongest mark nearby that no ringing reaches.
_RIPPLE = 0.2  # The share that it reaches only in single pixels.


class Marks(NamedTuple):
    mask: Mask
    passed_over: bool = False
    """True if some marks were too faint to tell from noise."""


def drawn_marks(pixels: Array, lossy: bool, invert: bool, name: str) -> Marks:
    """Paint on a transparent layer, or on black, or in colour on another ground. `invert` is for dark on light."""
    layers = _paint_of(np.atleast_3d(pixels))
    ground = _commonest(layers)
    lightest = layers.max(axis=2)
    darkest = _commonest(layers[lightest <= lightest.min() + np.ptp(lightest) * 0.15][None])
    strength = _distance(layers, ground)
    if not strength.any():
        return Marks(np.full(strength.shape, bool(ground.any()) != invert))
    on_dark = ground.max() <= darkest.max() + _NOISE
    coloured = darkest.max() > 2 * _NOISE and np.ptp(layers, axis=2).max() > 2 * _NOISE
    if not (on_dark or coloured or invert):
        strength = _distance(layers, darkest)
    shaded = (strength > _NOISE) & (strength < 0.85 * strength.max()) & ~_flat(strength)
    if np.count_nonzero(shaded) > strength.size / 2:
        raise InpaintError(f"{name} is not a mask: it has neither a plain ground nor this photo under its marks.")
    marks = _whole(strength, lossy)
    return marks._replace(mask=~marks.mask) if invert and on_dark and not coloured else marks


def _paint_of(layers: Array) -> Array:
    """H x W x C uint8 in which the marks show: the alpha of a layer, otherwise the colours."""
    colours = layers[..., : colour_channels(layers)]
    if layers.shape[2] in (2, 4) and np.ptp(alpha := layers[..., -1:]) > 0:
        plain = not np.ptp(colours, axis=(0, 1)).any()
        colours = alpha if plain or alpha.min() < alpha.max() / 2 else colours
    if colours.dtype == np.uint8:
        return colours
    # Labels are small numbers at any depth, and a float's white may be 1 or 255.
    values = np.nan_to_num(colours, posinf=0, neginf=0).clip(0, None)
    return np.asarray(np.ceil(values * np.float32(255 / (values.max() or 1))).clip(0, 255), np.uint8)


def _commonest(layers: Array) -> Array:
    sample = layers.reshape(-1, layers.shape[2])
    sample = sample[:: 1 + len(sample) // 50_000 | 1]
    colours, counts = np.unique(sample, axis=0, return_counts=True)
    return np.asarray(colours[counts.argmax()])


def _square(side: int) -> Array:
    return np.ones((side, side), np.uint8)


def _opened(mask: Mask, side: int = 3) -> Mask:
    return cv2.morphologyEx(mask.view(np.uint8), cv2.MORPH_OPEN, _square(side)).view(bool)


def _flat(strength: Array) -> Mask:
    return np.asarray(cv2.morphologyEx(strength, cv2.MORPH_GRADIENT, _square(3)) == 0)


def _whole(strength: Array, lossy: bool) -> Marks:
    """`strength` is how far each pixel is from the ground."""
    nearby = cv2.dilate(strength, _square(_RINGING))
    floor = _noise_in(strength, nearby, lossy)
    core = strength > np.maximum(nearby * np.float32(_CORE), floor)
    if not lossy:
        # Thin ripples beside a mark are ringing, in a mask that was once a JPEG. A thin label is of one value.
        faint = strength > floor
        return _with_leftovers(core | (faint if floor == 0 else _opened(faint)), strength, floor)
    return _with_leftovers(core | _opened(strength > np.maximum(nearby * np.float32(_RIPPLE), floor)), strength, floor)


def _noise_in(strength: Array, nearby: Array, lossy: bool) -> int:
    """The strength up to which a pixel is taken for ground."""
    if lossy:
        return min(_NOISE, int(strength.max()) // 2)
    faint = (strength > 0) & (strength <= _NOISE)
    # Noise is speckled: it has peaks that are higher than all their neighbours. Labels and soft edges have none.
    ring = _square(3)
    ring[1, 1] = 0
    specks = np.count_nonzero(faint & (strength > cv2.dilate(strength, ring)))
    apart = faint & (nearby <= _NOISE)
    speckled = specks > 0.005 * np.count_nonzero(faint) or np.count_nonzero(apart) > strength.size / 4
    if not speckled or strength.max() <= 2:
        return 0
    ground = strength[nearby <= 3 * _NOISE]
    return min(max(_DITHER, 2 * int(np.percentile(ground, 90)) if ground.size else 0), int(strength.max()) // 2)


def _with_leftovers(mask: Mask, strength: Array, floor: int) -> Marks:
    if floor <= _DITHER:
        return Marks(mask)
    near = cv2.dilate(mask.view(np.uint8), _square(_RINGING)).view(bool)
    return Marks(mask, bool(_opened((strength > floor // 2) & ~near, 5).any()))


def _colours(pixels: Array) -> Array:
    layers = convert(np.atleast_3d(pixels), np.uint8)
    return np.ascontiguousarray(layers[..., :3] if colour_channels(layers) == 3 else layers[..., [0, 0, 0]])


def _distance(pixels: Array, other: Array) -> Array:
    """The largest difference in any channel, from a picture or from one colour."""
    difference = cv2.absdiff(np.ascontiguousarray(pixels), np.broadcast_to(other, pixels.shape).copy())
    largest, *rest = cv2.split(difference)
    for plane in rest:
        largest = cv2.max(largest, plane)
    return largest


def marks_on_copy(pixels: Array, photo: Array) -> Marks | None:
    """The paint on a copy of the photo, and what was erased from it; None if it is no copy."""
    copy = _colours(pixels)
    sample = copy[:: 1 + len(copy) // 200, :: 1 + copy.shape[1] // 200].max(axis=2).astype(int)
    two_toned = np.mean((sample > sample.min() + _NOISE) & (sample < sample.max() - _NOISE)) < 0.03
    if two_toned and _distance(copy, np.roll(copy, 1, axis=2)).max() <= _NOISE:
        return None  # Black and white make a plain mask, even where they agree with a dark photo.
    difference = _distance(copy, resized(_colours(photo), copy.shape))
    alike = difference <= _NOISE
    if np.count_nonzero(alike) < 0.4 * difference.size or _is_plain(copy, alike, difference):
        return None
    erased = _erased(np.atleast_3d(pixels), np.atleast_3d(photo))
    if np.count_nonzero(erased > 127) > erased.size / 2:
        return None  # It is a cut-out, and what is left of it is the mark.
    difference[erased > _DITHER] = 0
    marks = _painted(copy, difference)
    return marks._replace(mask=marks.mask | (erased > _DITHER))


def _is_plain(copy: Array, alike: Mask, difference: Array) -> bool:
    """Whether it resembles the photo only by a ground of one colour, as labels on black do a photo of the night."""
    ground = _distance(copy, _commonest(copy)) == 0
    return bool(ground[alike].mean() > 0.95 and np.count_nonzero(difference[ground]) > ground.sum() / 2)


def _erased(layers: Array, own: Array) -> Array:
    """How much less opaque than the photo each pixel is."""
    if layers.shape[2] not in (2, 4):
        return np.zeros(layers.shape[:2], np.uint8)
    alpha = convert(layers[..., -1], np.uint8)
    before = resized(convert(own[..., -1], np.uint8), alpha.shape) if own.shape[2] in (2, 4) else np.uint8(255)
    return np.asarray(np.maximum(before, alpha) - alpha)


def _painted(copy: Array, difference: Array) -> Marks:
    changed = difference > (3 * _NOISE if difference.max() > 4 * _NOISE else _NOISE)
    near = cv2.dilate(changed.view(np.uint8), _square(_RINGING)).view(bool)
    rest = difference[~near] if not near.all() else difference
    exact = np.count_nonzero(difference) < 0.6 * difference.size and np.count_nonzero(rest == 1) < 0.01 * rest.size
    noise = 0 if exact else max(_DITHER, 2 * int(np.percentile(rest, 90)))
    if exact:
        painted = difference > 0
    else:
        # Compression or scaling has changed single pixels at every sharp edge, but paint is broad or bold.
        bold = _opened(difference > 3 * _NOISE + noise, 2) | (difference > 6 * _NOISE + noise)
        painted = bold | _opened(difference > np.where(near, noise + _NOISE, noise), 5)
    if changed.any():
        painted |= _main_paint(copy, difference, changed, 0 if exact else _NOISE)
    return _with_leftovers(painted, difference, noise)


def _main_paint(copy: Array, difference: Array, changed: Mask, noise: int) -> Mask:
    """What changed towards the commonest paint, with whatever that encloses that had its colour already."""
    off_paint = _distance(copy, np.median(copy[changed], axis=0).astype(np.uint8))
    painted = ((difference > noise) & (off_paint < 4 * _NOISE)) | (changed & (off_paint < difference))
    count, labels = cv2.connectedComponents(painted.view(np.uint8))
    painted = (np.bincount(labels[changed & painted], minlength=count) > 0)[np.asarray(labels, np.int32)]
    closed = cv2.morphologyEx(painted.view(np.uint8), cv2.MORPH_CLOSE, _square(7)).view(bool)
    return np.asarray(painted | (closed & (off_paint <= _NOISE)))
