"""Things that look like dust but belong to the picture, and of which the training photos have too few."""

import cv2
import numpy as np

from training.drawing.sheet import spread

FINE = 3
SIGNS = list("ABEHIJKLMRSTaeghiijlnorstu01124679..,:-'   ")


def _canvas(tile):
    return np.zeros((FINE * tile.shape[0], FINE * tile.shape[1]), np.uint8)


def _cover(canvas):
    return cv2.resize(canvas, None, fx=1 / FINE, fy=1 / FINE, interpolation=cv2.INTER_AREA).astype(np.float32) / 255


def _ink(rng):
    return rng.choice([rng.uniform(0, 70), rng.uniform(190, 255)])


def _turned(cover, rng):
    angle = rng.choice([0, 0, 90, rng.normal(0, 8), rng.uniform(0, 360)])
    turn = cv2.getRotationMatrix2D((cover.shape[1] / 2, cover.shape[0] / 2), angle, 1)
    return cv2.warpAffine(cover, turn, cover.shape[::-1], flags=cv2.INTER_CUBIC).clip(0, 1)


def lettering(tile, rng):
    canvas = _canvas(tile)
    size = spread(rng, 0.6, 3)
    font = int(rng.integers(8))
    weight = int(rng.integers(1, 4))
    x, y = (rng.uniform(-0.2, 0.6, 2) * canvas.shape[::-1]).astype(int).tolist()
    for line in range(rng.choice([1, 1, 2, 5])):
        words = "".join(rng.choice(SIGNS, rng.integers(3, 25)))
        cv2.putText(canvas, words, (x, y + int((line + 2) * 36 * size)), font, size, 255, weight)
    return tile + _turned(_cover(canvas), rng) * (_ink(rng) - tile)


def beads(tile, rng):
    """Like marks at even steps, in a row or a grid: a necklace, buttons, stitches, a dotted dress."""
    canvas = _canvas(tile)
    radius = FINE * spread(rng, 0.7, 3)
    step = radius * rng.uniform(2.6, 7)
    axes = (round(radius), round(radius * rng.choice([1, 1, 0.5])))
    count = rng.integers(6, 25)
    rows = rng.choice([1, 1, 1, 2, 7])
    headings = rng.normal(0, 0.08 / rows**2) * (np.arange(count) - count / 2)
    points = np.cumsum(step * np.c_[np.cos(headings), np.sin(headings)], axis=0)
    points += rng.uniform(0.25, 0.75, 2) * canvas.shape[::-1] - points.mean(axis=0)
    for row in range(rows):
        for point in (points + rng.normal(0, step / 30, points.shape) + (0, row * step)).astype(int).tolist():
            cv2.ellipse(canvas, point, axes, 0, 0, 360, 255, -1)
    return tile + _turned(_cover(canvas), rng) * rng.uniform(0.5, 1) * (_ink(rng) - tile)


def lights(tile, rng):
    """Lamps and flames, each with its glow, at night."""
    ys, xs = np.indices(tile.shape, np.float32)
    tile = tile * rng.uniform(0.03, 0.5) + rng.uniform(0, 25)
    for _ in range(rng.integers(1, 5)):
        x, y = (rng.random(2) * tile.shape[::-1]).tolist()
        size = spread(rng, 1.2, 6)
        if rng.random() < 0.6:
            tile = tile + rng.uniform(200, 600) / (1 + ((xs - x) ** 2 + (ys - y) ** 2) / size**2)
            continue
        height = size * rng.uniform(4, 9)
        along = ((ys - y) / height).clip(0, 1)
        half_width = 2.6 * size * along * np.sqrt(1 - along)
        flame = (np.abs(xs - x - rng.normal(0, 0.1) * (ys - y)) < half_width).astype(np.float32)
        glow = cv2.blur(cv2.blur(flame, (15, 15)), (21, 21))
        tile = tile + rng.uniform(150, 255) * cv2.blur(flame, (2, 2)) + rng.uniform(40, 200) * glow
    return tile


def eyes(tile, rng):
    """A pair, each with its catchlight, on a patch of skin."""
    radius = FINE * spread(rng, 1.3, 10)
    skin = rng.uniform(90, 225)
    face = np.full_like(_canvas(tile), skin)
    patch = _canvas(tile)
    middle = rng.uniform(0.3, 0.7, 2) * face.shape[::-1]
    glint = rng.uniform(-0.45, 0.45, 2) * radius
    glint_size = radius * rng.uniform(0.12, 0.35, 2)
    opening = rng.uniform(0.6, 1)
    white, iris, lash, shine = rng.uniform((0.6 * skin, 10, 10, 150), (1.15 * skin, 0.5 * skin, 0.5 * skin, 255))

    def oval(canvas, centre, axes, value, start=0, thickness=-1):
        centre, axes = np.rint([centre, axes]).astype(int).tolist()
        cv2.ellipse(canvas, centre, axes, 0, start, 360, value, thickness)

    oval(patch, middle, (11 * radius, 9 * radius), 255)
    for side in (-1, 1):
        centre = middle + np.array([5 * side * radius, 0])
        oval(face, centre, (2.8 * radius, 1.8 * radius), 0.8 * skin)
        oval(face, centre - (0, 2.2 * radius), (3 * radius, radius), (skin + lash) / 2, 200, int(0.8 * radius))
        oval(face, centre, (2.2 * radius, opening * radius), white)
        oval(face, centre, (radius, opening * radius), iris)
        oval(face, centre, (0.45 * radius, 0.45 * radius), 0.4 * iris)
        oval(face, centre, (2.2 * radius, opening * radius), lash, 180, max(1, int(0.35 * radius)))
        oval(face, centre + glint, glint_size, shine)
    drawn = cv2.GaussianBlur(255 * _cover(face), (0, 0), rng.uniform(0.3, 0.8))
    return tile + 0.93 * cv2.blur(_cover(patch), (9, 9)) * (drawn - tile)


def border(tile, rng):
    """The straight edge of a print, a mount or the film's frame, sometimes with a line beside it."""
    canvas = _canvas(tile)
    edge = int(rng.uniform(0.05, 0.6) * len(canvas))
    canvas[:edge] = 255
    tile = tile + _cover(canvas) * (_ink(rng) - tile)
    canvas[:] = 0
    canvas[edge : edge + rng.integers(8)] = 255
    return np.rot90(tile + _cover(canvas) * (_ink(rng) - tile), rng.integers(4))


CHANCES = {lights: 0.05, eyes: 0.1, beads: 0.08, border: 0.04, lettering: 0.16}


def with_decoys(tile, rng):
    for draw, chance in CHANCES.items():
        if rng.random() < chance:
            tile = draw(tile, rng)
    return np.ascontiguousarray(tile.clip(0, 255), np.float32)
