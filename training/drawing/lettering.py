"""Captions and handwriting. Each kind draws on a sheet, about `middle`."""

import string
from contextlib import suppress
from functools import cache

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont

from training.drawing.sheet import FINE, spread, toward, wander

FONTS = (
    *("DejaVuSerif.ttf", "DejaVuSans.ttf", "Z003-MediumItalic.otf", "NimbusRoman-Italic.otf", "C059-Bold.otf"),
    *("NimbusMonoPS-Regular.otf", "URWGothic-Book.otf", "NimbusSansNarrow-Regular.otf", "URWBookman-Light.otf"),
)
"""Those that are not installed are passed over."""
GLYPHS = (
    *("719 46", "17", "13 28", "179", "3179 45", "317 45", "1739", "7193", "71539", "183", "17593", "19 37", "15 358"),
    *("17 39 46", "17 349", "28", "729 46", "1379", "138", "7136459", "71364", "~32478 ", "~324789", "~2478962"),
    *(
        "~3215987",
        "~14789 63",
        "~12357 79",
        "~1235 5987",
        "17 ~12687",
        "17 ~1235 ~45987",
        "~2478654",
        "146 39",
        "~3874",
    ),
)
"""Strokes through the keys of a telephone, so that 1 is top left. Those with a tilde are rounded."""


def _placed(points, middle, angle):
    return middle + points @ toward(np.array([angle, angle + np.pi / 2]))


def _level(rng, angle):
    """Most writing runs along the foot of a print."""
    return angle if rng.random() < 0.2 else rng.normal(0, 0.07)


def _rounded(points):
    for _ in range(2):
        cut = np.stack([0.75 * points[:-1] + 0.25 * points[1:], 0.25 * points[:-1] + 0.75 * points[1:]], 1)
        points = np.vstack([points[:1], cut.reshape(-1, 2), points[-1:]])
    return points


def capitals(rng, sheet, middle, angle):
    """As a photographer letters a negative."""
    height, angle = spread(rng, 5, 34), _level(rng, angle)
    width, pen = height * rng.uniform(0.4, 0.8), max(0.6, height * spread(rng, 0.05, 0.18))
    step, slant, tremor = width * rng.uniform(1.2, 1.7) + pen / 2, rng.normal(0.1, 0.15), rng.uniform(0.01, 0.06)
    for row in range(rng.choice([1, 1, 2, 3])):
        count = int(rng.uniform(60, 220) / step) + 3
        for left in (np.arange(count) - count / 2) * step:
            if rng.random() < 0.13:
                sheet.disc(_placed(np.array([left, (1.6 * row + 0.5) * height]), middle, angle), 0.6 * pen)
                continue
            for stroke in rng.choice(GLYPHS).split():
                keys = np.array([int(key) - 1 for key in stroke.lstrip("~")])
                points = np.c_[keys % 3 * width, (keys // 3 - 1) * height] / 2
                points += rng.normal(0, tremor * height, points.shape)
                points = _rounded(points) if stroke[0] == "~" else points
                points[:, 0] += left - slant * points[:, 1]
                sheet.line(
                    _placed(points + np.array([0, 1.6 * row * height]), middle, angle), pen * rng.uniform(0.85, 1.15)
                )


def cursive(rng, sheet, middle, angle):
    size, angle, slant = spread(rng, 2, 9), _level(rng, angle), rng.uniform(0, 0.8)
    pen = max(0.6, size * spread(rng, 0.15, 0.45))
    for row in range(rng.choice([1, 1, 2, 3])):
        phase = np.cumsum(0.35 + 0.07 * wander(rng, 300, 12))
        height = size * np.exp(0.55 * wander(rng, 300, 14)) * np.sin(phase + 0.4 * wander(rng, 300, 9))
        forward = size * (phase / 3.5 + 0.6 * np.cos(phase + 0.6 * wander(rng, 300, 15))) - slant * height
        points = _placed(np.c_[forward - forward.mean(), height + 5 * row * size], middle, angle)
        for word in np.split(points, np.sort(rng.integers(20, 280, 3))):
            if len(word) > 16:
                sheet.line(word[7:-7], pen)


@cache
def _font(name, size):
    with suppress(OSError):
        return ImageFont.truetype(name, size)
    return ImageFont.load_default(size)


def typeset(rng, sheet, middle, angle):
    size = int(spread(rng, 4, 20)) * 2 * FINE
    signs = list(rng.choice([string.ascii_uppercase, string.ascii_lowercase + "AMST"]) + "1920..,    ")
    lines = ["".join(rng.choice(signs, int(rng.uniform(80, 220) * FINE / size) + 2)) for _ in range(rng.integers(1, 3))]
    page = Image.new("L", sheet.ink.shape)
    font = _font(rng.choice(FONTS), size)
    ImageDraw.Draw(page).multiline_text(tuple(middle * FINE), "\n".join(lines), 255, font, "mm")
    turn = cv2.getRotationMatrix2D(tuple(middle * FINE), np.degrees(_level(rng, angle)), 1)
    sheet.ink |= cv2.warpAffine(np.asarray(page), turn, page.size)
