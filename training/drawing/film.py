"""Synthetic scans: a clean photo made soft and grainy, then soiled, sharpened and compressed."""

from typing import NamedTuple

import cv2
import numpy as np

from training.drawing.dust import dirt
from training.drawing.dust_decoys import with_decoys
from training.drawing.sheet import spread

LEAST_HARM = 5  # grey levels


class Scan(NamedTuple):
    dirty: np.ndarray
    clean: np.ndarray
    damage: np.ndarray
    """2 x H x W bool: the pixels that light marks spoil, and those that dark ones do."""
    dark: bool
    """Whether most of its marks are dark."""


def random_scale(rng):
    """A scan's width as a share of 5,000 pixels. Small scans are the harder and the commoner."""
    return spread(rng, 0.14, 0.35) if rng.random() < 0.8 else spread(rng, 0.35, 0.65)


def training_tile(photo, side, scale, rng):
    """The busier of two square crops, at about the scan's scale."""
    zoom = max(0.55, spread(rng, 0.6, 1.5) * max(1, scale / 0.35))
    taken = round(side / zoom)
    corners = rng.integers(np.array(photo.shape) - taken + 1, size=(2, 2))
    crops = [photo[y : y + taken, x : x + taken] for y, x in corners]
    crop = max(crops, key=lambda crop: cv2.norm(crop, cv2.medianBlur(crop, 3)))
    tile = cv2.resize(crop, (side, side), interpolation=cv2.INTER_AREA if zoom < 1 else cv2.INTER_CUBIC)
    tile = np.rot90(tile[:, :: rng.choice([1, -1])], rng.integers(4)).astype(np.float32)
    tile = with_decoys(tile, rng)
    return np.ascontiguousarray(np.rot90(tile, rng.choice([0, 0, 0, 1, 3])))


def _developed(picture, rng):
    picture = (picture / 255) ** spread(rng, 0.65, 1.5)
    black = min(rng.exponential(18), 90)
    white = 262 - min(rng.exponential(25), 100)
    picture = black + picture * (white - black)
    if rng.random() < 0.6:
        picture = cv2.GaussianBlur(picture, (0, 0), rng.uniform(0.35, 1.2))
    return picture.clip(0, 255)


def _grain(picture, strength, scale, rng):
    grain = rng.standard_normal(picture.shape, np.float32)
    grain = cv2.GaussianBlur(grain, (0, 0), rng.uniform(0.2, 0.7 + scale))
    grain /= grain.std()
    grain += rng.normal(0, 0.06) * (grain * grain - 1)  # A thin negative's grain is skewed.
    return strength * grain * (1 + rng.uniform(-0.9, 0.5) * (picture / 255 - 0.5) * 2)


def _harm(picture, cover, light, rng):
    if not light:
        return cover * (np.minimum(picture, rng.exponential(15)) - picture)
    if rng.random() < 0.3:  # On a negative, dust adds to the density.
        return np.minimum(cover * rng.uniform(120, 320), 255 - picture)
    return cover * (np.maximum(picture, 255 - rng.exponential(15)) - picture)


def _compressed(picture, quality):
    picture = np.rint(picture).clip(0, 255).astype(np.uint8)
    if quality > 100:
        return picture
    return cv2.imdecode(cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, quality])[1], cv2.IMREAD_GRAYSCALE)


def scanned(picture, scale, amount, outlines, rng):
    """A scan of a float32 grey picture, with about `amount` marks on it."""
    picture = _developed(picture, rng)
    strength = spread(rng, 1, 11) if rng.random() < 0.8 else 0.3
    picture = (picture + _grain(picture, strength, scale, rng)).clip(0, 255)
    sharpening = max(0, rng.uniform(-0.8, 1.1))
    reach = rng.uniform(0.7, 1.4)

    def sharpened(plane):
        return plane + sharpening * (plane - cv2.GaussianBlur(plane, (0, 0), reach))

    clean = sharpened(picture)
    dirty = clean.copy()
    damage = np.zeros((2, *picture.shape), bool)
    main = int(rng.random() < 0.45)
    for kind, share in ((main, 1), (1 - main, 0.3 * (rng.random() < 0.2))):
        if amount * share:
            cover = dirt(picture.shape, scale, amount * share, outlines, rng)
            harm = sharpened(_harm(picture, cover, kind == 0, rng))
            dirty += harm
            damage[kind] = (-harm if kind else harm) > max(LEAST_HARM, 1.2 * strength)
    quality = int(rng.uniform(70, 125))
    return Scan(_compressed(dirty, quality), _compressed(clean, quality), damage, bool(main))
