"""A sepia portrait, and damage to lay on it. It is drawn otherwise than what the networks were trained on."""

from itertools import pairwise

import cv2
import numpy as np
import skimage.data

SIZE = 560, 660
MOUTH = np.s_[228:260, 232:310]
EYES = np.s_[150:182, 215:330]
PAPER = np.float32((242, 236, 222))
SHADOW = np.float32((40, 32, 26))


def portrait():
    grey = cv2.cvtColor(skimage.data.astronaut()[:400, 60:400], cv2.COLOR_RGB2GRAY)
    return toned(cv2.resize(grey, SIZE, interpolation=cv2.INTER_CUBIC) * np.float32(0.88 / 255))


def backdrop(tone=0.5):
    return toned(np.full(SIZE[::-1], tone, np.float32) + np.linspace(-0.05, 0.05, SIZE[0], dtype=np.float32))


def toned(grey):
    grain = np.random.default_rng(0).normal(0, 2, (*grey.shape, 1))
    return np.uint8(np.rint(SHADOW + grey[..., None] * (PAPER - SHADOW) + grain).clip(0, 255))


def drawn(draw, softness=0.5):
    """The cover, from 0 to 1, of what `draw(canvas)` draws at four times the size."""
    canvas = np.zeros((4 * SIZE[1], 4 * SIZE[0]), np.uint8)
    draw(canvas)
    return cv2.GaussianBlur(cv2.resize(canvas, SIZE, interpolation=cv2.INTER_AREA) / np.float32(255), (0, 0), softness)


def cracks(*ends, widths=(6, 14)):
    rng = np.random.default_rng(1)

    def draw(canvas):
        for start, end in ends:
            count = int(np.hypot(*np.subtract(end, start)) / 4)
            points = np.linspace(start, end, count) + rng.normal(0, 0.7, (count, 2))
            points = np.int32(4 * (points + cv2.blur(rng.normal(0, 4, (count, 2)), (1, 9)))).tolist()
            for one, other in pairwise(points):
                cv2.line(canvas, one, other, 255, int(rng.integers(*widths)))

    return drawn(draw)


def discs(places, radius, softness=0.6):
    return drawn(
        lambda canvas: [
            cv2.circle(canvas, np.int32(4 * at).tolist(), round(4 * radius), 255, -1) for at in np.array(places)
        ],
        softness,
    )


def covered(image, cover, colour=(250, 248, 240)):
    return np.uint8(np.rint(image + cover[..., None] * (np.float32(colour) - image)))


def gap(one, other, where=np.s_[:]):
    """The mean difference in levels."""
    return np.abs(one.astype(float) - other)[where].mean()
