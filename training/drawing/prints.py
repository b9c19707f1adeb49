"""A crop of a sound photo as an old print, and that print as a scan."""

import cv2
import numpy as np

from training.drawing.decoys import adorned, bordered, dusty
from training.drawing.sheet import blur, clouds, spread

SIDE = 128


def cropped(rng, photo):
    """Part of an RGB photo at any scale, a little turned, from 0 to 1."""
    side = int(min(spread(rng, 0.55 * SIDE, 1.15 * min(photo.shape[:2])), *photo.shape[:2]))
    y, x = (rng.integers(length - side + 1) for length in photo.shape[:2])
    method = cv2.INTER_AREA if side > SIDE else cv2.INTER_CUBIC
    crop = cv2.resize(photo[y : y + side, x : x + side], (SIDE, SIDE), interpolation=method)
    turn = cv2.getRotationMatrix2D(
        (SIDE / 2, SIDE / 2), rng.normal(0, 12) + 90 * rng.choice(4, p=(0.85, 0.05, 0.05, 0.05)), 1.1
    )
    crop = cv2.warpAffine(crop, turn, (SIDE, SIDE), flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REFLECT) / np.float32(
        255
    )
    return crop


def scene(rng, photo):
    """A crop of a grey photo, from 0 to 1, perhaps with decoys in it."""
    side = int(min(spread(rng, 0.8 * SIDE, 1.1 * min(photo.shape)), *photo.shape))
    y, x = (rng.integers(length - side + 1) for length in photo.shape)
    shrinking = cv2.INTER_AREA if side > SIDE else cv2.INTER_CUBIC
    crop = cv2.resize(photo[y : y + side, x : x + side], (SIDE, SIDE), interpolation=shrinking) / np.float32(255)
    if rng.random() < 0.6:
        low, high = np.percentile(crop[::2, ::2], (1, 99))
        crop += ((crop - low) / max(high - low, 0.35) - crop) * rng.uniform(0.3, 1.15)
    if rng.random() < 0.15:  # Burnt-out highlights are as white and as ragged as bare paper.
        crop = crop / max(0.3, np.percentile(crop[::2, ::2], rng.uniform(65, 97)))
    if rng.random() < 0.07:
        crop = 1 - crop
    for _ in range(rng.poisson(0.55)):
        crop = adorned(rng, crop)
    return np.float32(crop).clip(0, 1)


def printed(rng, scene):
    """The scene as a soft, flat, grainy print, with its black and its white."""
    picture = scene[:, :: rng.choice([-1, 1])]
    picture = np.ascontiguousarray(np.rot90(picture, rng.integers(4) if rng.random() < 0.3 else 0))
    if rng.random() < 0.45:
        picture = blur(picture, spread(rng, 0.4, 1.6))
    black, white = 0.4 * rng.random() ** 1.8, 1 - 0.42 * rng.random() ** 1.4
    picture = black + (white - black) * picture.clip(0, 1) ** spread(rng, 0.6, 1.6)
    if rng.random() < 0.2:  # The halo that sharpening or development leaves along an edge.
        picture = picture + (picture - blur(picture, rng.uniform(1, 3))) * rng.uniform(0.3, 1.5)
    if rng.random() < 0.12:
        picture = bordered(rng, picture, white)
    picture = picture + clouds(rng, SIDE, spread(rng, 1, 3)) * spread(rng, 0.002, 0.03)
    picture = picture + clouds(rng, SIDE, spread(rng, 5, 30)) * spread(rng, 0.001, 0.02)
    if rng.random() < 0.25:
        picture = dusty(rng, picture)
    return np.float32(picture), black, white


def scanned(rng, picture, sharpen):
    if sharpen:
        picture = picture + (picture - blur(picture, rng.uniform(0.8, 1.6))) * rng.uniform(0.3, 1.4)
    picture = picture + rng.standard_normal(picture.shape, np.float32) * spread(rng, 0.001, 0.015)
    levels = np.uint8((255 * picture + 0.5).clip(0, 255))
    if rng.random() < 0.6:
        stored = cv2.imencode(".jpg", levels, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(45, 96))])[1]
        levels = cv2.imdecode(stored, cv2.IMREAD_GRAYSCALE)
    return levels / np.float32(255)


def magnified(picture, zoom):
    matrix = cv2.getRotationMatrix2D((SIDE / 2, SIDE / 2), 0, zoom)
    return cv2.warpAffine(picture, matrix, (SIDE, SIDE), flags=cv2.INTER_CUBIC)


def grown(picture, side):
    return cv2.dilate(picture, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (side, side)))
