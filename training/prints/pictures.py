"""What the prints show: parts of photos, aged, and with all that may pass for a print's edge or a scanner's lid."""

import cv2
import numpy as np

from training.prints.drawing import flat, noise, paint, pick, polygon, rectangle, stroke, tinted

_LUMA = np.array([[0.3, 0.59, 0.11]] * 3)


def pyramid(photo):
    """A photo at several sizes, so that a part of any size is quick to take."""
    levels = [photo]
    while min(levels[-1].shape[:2]) > 70:
        levels.append(cv2.resize(levels[-1], None, fx=0.7, fy=0.7, interpolation=cv2.INTER_AREA))
    return levels


def part_of(rng, levels, size):
    if rng.random() < 0.25:
        return cv2.transpose(part_of(rng, levels, size[::-1]))
    share = pick(rng, 1, rng.uniform(0.6, 1), rng.uniform(0.25, 1))
    fits = [share * min(np.divide(level.shape[1::-1], size)) for level in levels]
    index = max(0, sum(fit >= 1 for fit in fits) - 1)
    width, height = np.maximum(np.multiply(size, fits[index]).astype(int), 1)
    top, left = (rng.integers(room + 1) for room in np.subtract(levels[index].shape[:2], (height, width)))
    part = cv2.resize(levels[index][top : top + height, left : left + width], size)
    return np.float32(cv2.flip(part, pick(rng, 1, 1, 0, -1)) if rng.random() < 0.6 else part)


def ageing(rng):
    """A 3 x 4 matrix that changes a picture's colours as a film, a paper and the years do."""
    if rng.random() < 0.35:
        return np.c_[
            (1.3 * np.eye(3) - 0.3 * _LUMA if rng.random() < 0.4 else np.eye(3)) * rng.uniform(0.8, 1.2), [0] * 3
        ]
    kind = rng.random()
    saturation = 0 if kind < 0.3 else rng.uniform(0.3, 1.15)
    mixing = saturation * np.eye(3)[rng.permutation(3) if rng.random() < 0.3 else [0, 1, 2]] + (1 - saturation) * _LUMA
    dark, light = np.zeros(3), np.full(3, rng.uniform(225, 300))
    if kind < 0.6:
        cast = rng.uniform(0, 1) * np.array([1, 0, -1.4]) + rng.normal(0, 0.3, 3) * (saturation > 0)
        dark = pick(rng, 10, 30, rng.uniform(20, 140)) + 15 * cast
        light = rng.uniform(max(dark.mean() + 70, 140), 265) + 20 * cast
    return np.c_[mixing * (light - dark)[:, None] / 255, dark]


def picture(rng, levels, size, colours, others):
    """`others` are photos that may hang on its walls."""
    pixels = part_of(rng, levels, size)
    for trap, chance in ((_sky, 0.3), (_posts, 0.15), (_vignette, 0.08)):
        if rng.random() < chance:
            trap(rng, pixels, size)
    if rng.random() < 0.15:
        _windows(rng, pixels, size, pick(rng, levels, pick(rng, *others)))
    pixels = cv2.transform(pixels, colours)
    if rng.random() < 0.12:
        _fold(rng, pixels, size)
    return pixels.clip(0, 255, out=pixels)


def _sky(rng, pixels, size):
    """A plain sky, wall, floor or darkness, up to a level or a ragged line."""
    if rng.random() < 0.3:
        pixels, size = pixels.transpose(1, 0, 2), size[::-1]
    if rng.random() < 0.3:
        pixels = pixels[::-1]
    colour = pick(rng, rng.uniform(190, 262), rng.uniform(190, 262), rng.uniform(0, 40), rng.uniform(60, 200))
    sky = flat(size, colour + rng.normal(0, pick(rng, 2, 14), 3))
    sky += tinted(noise(rng, size, np.divide(size, (2, 4))) * rng.uniform(1, 9))
    if rng.random() < 0.25:  # Sea or sand, nearly as plain.
        paint(pixels, sky * np.float32(rng.uniform(0.5, 0.9)), np.full(size[::-1], rng.uniform(0.6, 0.92)))
    ragged = noise(rng, (size[0], 1), (rng.uniform(3, 40), 1)) * pick(rng, 0, 0.01, 0.06)
    line = size[1] * (rng.uniform(0.15, 0.7) + ragged + np.linspace(0, rng.normal(0, 0.03), size[0]))
    cover = ((np.float32(line) - np.arange(size[1], dtype=np.float32)[:, None]) / pick(rng, 1, 1, 3, 25)).clip(0, 1)
    if rng.random() < 0.6:  # Figures stand before it.
        cover *= (4 - 6 * noise(rng, size, np.divide(size, (7, 3)))).clip(0, 1)
    paint(pixels, sky, cover)


def _posts(rng, pixels, size):
    for _ in range(rng.integers(1, 4)):
        post = rectangle(rng.uniform(0.1, 0.9, 2) * size, (rng.uniform(1, 9), rng.uniform(0.7, 3) * max(size)))
        post = rectangle(post.mean(0), np.ptp(post, axis=0), pick(rng, 0, 0, 90) + rng.normal(0, 2))
        cover = polygon(size, post) * (3 - 4 * noise(rng, size, np.divide(size, 4))).clip(0, 1)
        paint(pixels, pixels * np.float32(0.3) + np.float32(rng.uniform(0, 180)), cover)


def _vignette(rng, pixels, size):
    """A figure or a thing before a studio's plain ground."""
    across, down = (np.linspace(-1, 1, side, dtype=np.float32) + np.float32(rng.normal(0, 0.15)) for side in size)
    radius = np.hypot(across, down[:, None]) + noise(rng, size, np.divide(size, 4)) * pick(rng, 0, 0.1, 0.2)
    cover = ((radius - rng.uniform(0.2, 0.9)) * pick(rng, 3, 8, 60)).clip(0, 1)
    paint(pixels, pick(rng, 255, rng.uniform(190, 250), rng.uniform(0, 30), rng.uniform(40, 230, 3)), cover)


def _windows(rng, pixels, size, levels):
    """Doors, windows and pictures, which belong to the scene."""
    extent = rng.uniform(0.12, 0.45, 2) * size
    first = rng.uniform(0.15, 0.7, 2) * size
    frame, rim = rng.uniform(0, 255) + rng.normal(0, 12, 3), pick(rng, 0, 2, 4, 7)
    degrees = rng.normal(0, 1.5)
    for place in range(pick(rng, 1, 1, 2, 3)):
        centre = np.add(first, (1.4 * place * extent[0], 0))
        view = part_of(rng, levels, size) * np.float32(rng.uniform(0.15, 1))
        paint(pixels, frame, polygon(size, rectangle(centre, extent + rim, degrees)))
        paint(pixels, view, polygon(size, rectangle(centre, extent, degrees)))


def facade(rng, photos, size):
    """A wall of windows or paintings, which goes on beyond the photo and has things before it."""
    wall = cv2.blur(part_of(rng, pick(rng, *photos), size), (pick(rng, 3, 60),) * 2)
    paint(wall, rng.uniform(40, 230) + rng.normal(0, 35, 3), np.full(size[::-1], rng.uniform(0.4, 0.85)))
    step = rng.uniform(0.16, 0.36) * max(size) * rng.uniform(0.8, 1.25, 2)
    down, across = np.indices(size[::-1], np.float32)
    depth = 1 + rng.normal(0, 0.12) * down / size[1] + rng.normal(0, 0.08) * across / size[0]
    share, phase = rng.uniform(0.45, 0.85, 2), rng.uniform(0.3, 0.7, 2)
    insets = [
        (share[axis] / 2 - np.abs((place / depth / step[axis] + phase[axis]) % 1 - 0.5)) * step[axis]
        for axis, place in enumerate((across, down))
    ]
    inset = np.minimum(*insets)
    paint(wall, rng.uniform(20, 240) + rng.normal(0, 20, 3), (inset + rng.uniform(0, 4)).clip(0, 1))
    paint(wall, part_of(rng, pick(rng, *photos), size) * np.float32(rng.uniform(0.2, 1)), inset.clip(0, 1))
    before = (30 * (noise(rng, size, np.divide(size, 2)) + 2.5 * down / size[1] - 2.5)).clip(0, 1)
    paint(wall, part_of(rng, pick(rng, *photos), size), before)
    return wall


def _fold(rng, pixels, size):
    ends = np.array([(rng.uniform(0.3, 0.7), 0), (rng.uniform(0.3, 0.7), 1)])
    ends[1, 0] = pick(rng, ends[1, 0], ends[0, 0])
    points = np.linspace(*ends[:, :: pick(rng, 1, -1)] * size, 24) + rng.normal(0, rng.uniform(0.3, 1.2), (24, 2))
    cover = stroke(size, points, pick(rng, 1, 1, 2, 3)) * (0.7 + 0.4 * noise(rng, size, (9, 9))).clip(0, 1)
    paint(pixels, rng.uniform(200, 255), cover)
