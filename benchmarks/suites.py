"""The four suites behind the README's table: undamaged photos, each with masks seeded by its name.

They draw from NumPy's legacy generator, whose numbers never change, so that figures stay comparable.
"""

import zlib
from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from benchmarks.common import Case, photos_in, read_rgb

STRIDE = 8  # pixels between the points of a scratch, and along a lost block
LARGE_RADIUS = 250


def draw_scratches(canvas, random):
    """Ten that wander, 1 to 7 pixels wide, and sixty specks."""
    size = canvas.shape[::-1]
    for _ in range(10):
        first_heading = random.uniform(0, 2 * np.pi)
        turns = random.normal(0, 0.12, random.randint(20, 60))
        headings = first_heading + turns.cumsum()
        moves = STRIDE * np.column_stack([np.cos(headings), np.sin(headings)])
        path = random.uniform(0, size) + moves.cumsum(axis=0)
        cv2.polylines(canvas, [path.astype(np.int32)], False, 1, random.randint(1, 7))
    for _ in range(60):
        cv2.circle(canvas, [random.randint(side) for side in size], random.randint(1, 5), 1, cv2.FILLED)


def draw_blocks(canvas, random):
    """Ninety runs of one, two or four."""
    for _ in range(90):
        top, left = (STRIDE * random.randint(side // STRIDE) for side in canvas.shape)
        run = random.choice([1, 1, 1, 2, 4])
        canvas[top : top + STRIDE, left : left + run * STRIDE] = 1


def draw_hole(canvas, random, radius=None):
    """A stretched disc with a wavy outline. Without a radius it covers 1 to 4 % of the photo."""
    radius = radius or (random.uniform(0.01, 0.04) * canvas.size / np.pi) ** 0.5
    angles = np.arange(90) * (2 * np.pi / 90)
    waves = np.zeros_like(angles)
    for harmonic in range(2, 7):
        height = random.uniform(0, 0.3 / harmonic)
        waves += height * np.cos(harmonic * angles + random.uniform(0, 7))
    stretch = random.uniform(0.7, 1.4)
    centre_x, centre_y = random.uniform(0.15, 0.85, 2) * canvas.shape[::-1]
    xs = centre_x + radius * (1 + waves) * np.cos(angles) * stretch
    ys = centre_y + radius * (1 + waves) * np.sin(angles) / stretch
    cv2.fillPoly(canvas, [np.column_stack([xs, ys]).astype(np.int32)], 1)


class Suite(NamedTuple):
    draw: Callable
    tries: tuple[int, ...]
    """For each mask of a photo, how many are drawn. The one over the most varied pixels is kept."""
    wide: bool = False


SUITES = {
    "scratches": Suite(draw_scratches, (1,)),
    "blocks": Suite(draw_blocks, (1,)),
    "holes": Suite(draw_hole, (1, 1, 1), wide=True),
    # A camera photo is mostly sky, where any method does well.
    "large": Suite(lambda canvas, random: draw_hole(canvas, random, LARGE_RADIUS), (1, 8), wide=True),
}


def drawn(draw, shape, random):
    canvas = np.zeros(shape[:2], np.uint8)
    draw(canvas, random)
    return canvas.view(bool)


def cases_of(suite, folder):
    for path in photos_in([folder]):
        truth = read_rgb(path)
        for number, tries in enumerate(SUITES[suite].tries):
            name = f"{path.stem}-{number}"
            random = np.random.RandomState(zlib.crc32(f"{suite}/{name}".encode()))
            masks = (drawn(SUITES[suite].draw, truth.shape, random) for _ in range(tries))
            yield Case(name, truth, max(masks, key=lambda mask, truth=truth: truth[mask].std(axis=0).sum()))
