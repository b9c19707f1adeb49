"""Drawn papers and screens. Each takes an H x W x 3 photo from 0 to 1, and gives it back with a pattern."""

import cv2
import numpy as np


def _clouds(random, shape, cells):
    return cv2.resize(random.standard_normal((cells, cells), np.float32), shape[1::-1], interpolation=cv2.INTER_CUBIC)


def _phases(random, shape, period, angles, buckle=0.6):
    """For each direction, the phase of a wave on paper that does not lie flat."""
    y, x = np.indices(shape[:2], np.float32) + buckle * np.array([_clouds(random, shape, 3) for _ in range(2)])
    return [np.float32(2 * np.pi / period) * (x * float(np.cos(a)) + y * float(np.sin(a))) for a in np.radians(angles)]


def honeycomb(photo, random):
    """Each dimple throws some of the lamp back, which lightens the shadows most."""
    phases = _phases(random, photo.shape, random.uniform(6, 14), random.uniform(0, 60) + np.array([0, 60, 120]))
    glints = np.exp(sum(np.cos(phase) for phase in phases) - 3)
    return photo + random.uniform(0.12, 0.3) * (glints - glints.mean())[..., None] * (1.1 - photo)


def linen(photo, random):
    """Threads of uneven thickness, nearly level and upright, which shade the picture."""
    warp, weft = _phases(random, photo.shape, 2 * random.uniform(5, 10), random.uniform(-2, 2) + np.array([0, 90]))
    threads = abs(np.sin(warp)) + abs(np.sin(weft)) - 4 / np.pi + 0.3 * np.sin(warp) * np.sin(weft)
    uneven = 1 + 0.15 * _clouds(random, photo.shape, 16)
    return photo * (1 + random.uniform(0.08, 0.16) * threads * uneven)[..., None]


def _ink(random, cover, period, angle):
    across, down = _phases(random, cover.shape, period, [angle, angle + 90])
    spot = np.cos(across) + np.cos(down)
    levels = np.linspace(0, 1, 33)
    threshold = np.interp(spot, np.quantile(spot[::3, ::3], levels), levels).astype(np.float32)
    return (0.5 + 5 * (cover - threshold)).clip(0, 1)


def magazine(photo, random):
    """A screen for each of three inks."""
    period, turn = random.uniform(4.5, 8), random.uniform(-4, 4)
    inks = [_ink(random, 1 - photo[..., channel], period, turn + angle) for channel, angle in enumerate((15, 75, 45))]
    return cv2.GaussianBlur(1 - np.dstack(inks), (0, 0), random.uniform(0.8, 1.3))


def scanned(values, random):
    return np.rint(255 * values + random.standard_normal(values.shape, np.float32)).clip(0, 255).astype(np.uint8)
