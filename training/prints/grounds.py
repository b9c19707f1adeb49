"""What prints lie on: a scanner's lid, an album's page or a table."""

import cv2
import numpy as np

from training.prints.drawing import flat, noise, paint, pick, polygon, rectangle, tinted, writing

_PAGES = [
    (30, 28, 27),
    (55, 50, 48),
    (236, 226, 190),
    (240, 236, 220),
    (246, 245, 240),
    (125, 100, 78),
    (172, 170, 162),
]


def lid(rng, size):
    level = pick(rng, 262, rng.uniform(232, 255), rng.uniform(232, 255), rng.uniform(170, 235), rng.uniform(0, 45))
    colour = level + rng.normal(0, 2, 3) if rng.random() < 0.93 else rng.uniform(20, 230, 3)
    shading = noise(rng, size, size) * pick(rng, 0.5, 2, 5) + noise(rng, (size[0], 1), (3, 1)) * pick(rng, 0, 0.3, 1)
    return flat(size, colour) + tinted(shading)


def table(rng, size):
    colour = pick(rng, np.array([160, 115, 75]) * rng.uniform(0.4, 1.4), rng.uniform(40, 210) + rng.normal(0, 18, 3))
    cell = pick(rng, (2, 70), (70, 2), (5, 120), (120, 5), (1.5, 1.5), (4, 4))
    grain = noise(rng, size, cell) * rng.uniform(2, 12) + noise(rng, size, np.multiply(cell, 4)) * rng.uniform(0, 8)
    return flat(size, colour) + tinted(grain + noise(rng, size, size) * rng.uniform(2, 18))


def _page(rng, size):
    colour = np.add(pick(rng, *_PAGES, _PAGES[2], rng.uniform(70, 240, 3)), rng.normal(0, 4, 3))
    texture = noise(rng, size, (rng.uniform(1, 4),) * 2) * rng.uniform(0, 3) + noise(rng, size, (90, 90)) * rng.uniform(
        0, 4
    )
    if rng.random() < 0.5:  # The glue of a self-adhesive page is laid in lines or dots.
        across, down = (np.arange(side, dtype=np.float32) * np.float32(rng.uniform(0.5, 2.8)) for side in size)
        waves = np.sin(across + pick(rng, 0, 1) * down[:, None]), np.sin(down[:, None] - pick(rng, 0, 1) * across)
        texture += pick(rng, *waves, waves[0] * waves[1]) * rng.uniform(1, 9)
    yellowing = 1 - cv2.blur(np.pad(np.ones((14, 14), np.float32), 1), (2, 2))
    texture -= cv2.resize(yellowing, size) * pick(rng, 0, rng.uniform(0, 25))
    return flat(size, colour) + tinted(texture, pick(rng, (1, 1, 1), (0.5, 0.8, 1.8)))


def lay_page(rng, ground, box):
    """An album's page over this left, top, right and bottom, with its binding."""
    size = ground.shape[1::-1]
    centre, extent = (box[:2] + box[2:]) / 2, box[2:] - box[:2]
    if rng.random() < 0.6:
        axis, end = rng.integers(2), pick(rng, -1, 1)
        unit = np.eye(2)[axis]
        width = rng.uniform(8, 22)
        middle = centre + end * unit * (extent + width) / 2
        strip = polygon(size, rectangle(middle, unit * width + (1 - unit) * extent))
        paint(ground, pick(rng, rng.uniform(215, 250), rng.uniform(20, 200)) + rng.normal(0, 4, 3), strip)
        holes = np.zeros(size[::-1], np.uint8)
        for place in np.linspace(-0.42, 0.42, pick(rng, 2, 4, 9, 24)):
            hole = (middle + (1 - unit) * extent * place).astype(int).tolist()
            cv2.circle(holes, hole, int(width / 5), 255, pick(rng, 1, -1), cv2.LINE_AA)
        paint(ground, rng.uniform(0, 220), holes * np.float32(rng.uniform(0.2, 1) / 255))
    cover = polygon(size, rectangle(centre, extent, rng.normal(0, 0.5)))
    ground *= tinted(1 - cv2.blur(cover, (4, 4)) * rng.uniform(0, 0.25))
    page = _page(rng, size)
    if rng.random() < 0.45:
        paint(page, 235 if page[0, 0].mean() < 100 else rng.uniform(0, 90, 3), writing(rng, size, rng.integers(1, 8)))
    if rng.random() < 0.4:  # Its rim has browned.
        rim = 1 - cv2.blur(cover, (pick(rng, 3, 7, 15),) * 2)
        page -= tinted(rim * rng.uniform(20, 90), (0.5, 0.8, 1.8))
    paint(ground, page, cover)


def add_scanner_frame(rng, sheet):
    """The dark or light lines that a scanner's own frame leaves along the edges."""
    for turns in rng.permutation(4)[: rng.integers(1, 4)]:
        side = np.rot90(sheet, turns)
        start = pick(rng, 0, 0, rng.integers(side.shape[1]))
        inset = pick(rng, 0, 0, 1, 2)
        band = side[inset : inset + rng.integers(1, 5), start:]
        band += rng.uniform(0.2, 1) * (pick(rng, 10, 10, 120, 255) - band)
