"""Foxing, mould, ink, fly specks, flecks of bare paper, and fields of hairlines."""

import numpy as np

from training.drawing import crack_shapes
from training.drawing.sheet import Sheet, arc, blur, clouds, moved, spread, toward

KINDS = {"fleck": 0.22, "pale": 0.24, "ink": 0.14, "grime": 0.15, "foxing": 0.13, "mould": 0.06, "pit": 0.06}
"""Each kind, with its share."""
SOFT = "pale", "grime", "foxing", "mould"
BROWN = np.float32((0.45, -0.6))
"""Red and blue less green, for each unit of grey that foxing takes away."""


def _outlines(rng, side, size, soft):
    sheet = Sheet(side)
    crowded = rng.random() < 0.2
    middle, heading, dashes = rng.uniform(0, side, 2), rng.uniform(0, np.pi), rng.choice([0.05, 0.15, 0.7])
    for _ in range(int(spread(rng, 1, 22 / size + 2)) * (1 + crowded)):
        at = rng.normal(middle, 25) if crowded else rng.uniform(0, side, 2)
        radius = size * spread(rng, 0.5, 1.6)
        if radius < 2.2 and rng.random() < dashes:
            points = arc(at, heading + rng.normal(0, 0.6), radius * rng.uniform(3, 7), rng.normal(0, 1))
            crack_shapes.split(rng, sheet, points, 1.4 * radius)
        elif rng.random() < (0.55 if soft or radius < 1.6 else 0.2):
            sheet.disc(at, radius)
            sheet.disc(at + rng.normal(0, radius / 2, 2), radius * rng.uniform(0.4, 0.9))
        else:
            crack_shapes.chip(rng, sheet, at, rng.uniform(0, 2 * np.pi), 1.5 * radius)
    return sheet.cover()


def spotted(rng, grey, white):
    """A grey print with spots of one kind; the hue that they add, as red and blue less green; and their cover."""
    side = len(grey)
    kind = rng.choice(list(KINDS), p=list(KINDS.values()))
    size = spread(rng, 0.8, 3.2) if rng.random() < 0.78 else spread(rng, 3, 8)
    outlines = _outlines(rng, side, size, kind in SOFT)
    shape = blur(outlines, spread(rng, 0.5, 0.7 + size / 2.5) if kind in SOFT else spread(rng, 0.35, 1))
    mottle = 1 + rng.uniform(0, 0.3) * clouds(rng, side, 3)
    amount = (shape * mottle * np.exp(0.35 * clouds(rng, side, 20))).clip(0, 1.3)
    paper, hue = rng.uniform(max(white, 0.75), 1.05), BROWN * rng.normal(0, 0.15) + rng.normal(0, 0.05, 2)
    if kind in ("fleck", "pit"):
        change = (paper - grey) * (amount * rng.uniform(0.35, 1.4)).clip(0, 1)
    elif kind in ("pale", "mould"):
        change = (paper + 0.15 - grey) * amount * spread(rng, 0.07, 0.45)
    elif kind == "ink":
        change = -grey * (amount * rng.uniform(0.35, 1.1)).clip(0, 0.95)
    else:
        change = -grey * amount * spread(rng, 0.06, 0.4)
    if kind == "foxing":
        hue = BROWN * spread(rng, 0.4, 2) + rng.normal(0, 0.1, 2)
        change -= grey * rng.uniform(0, 0.4) * (blur(outlines, size / 2) - 0.75).clip(0) * 4 * (rng.random() < 0.4)
    elif kind in ("mould", "pit"):
        ring = blur(moved(shape, rng.normal(0, 0.9, 2)), 0.6 + size / 4)
        change -= grey * rng.uniform(0.1, 0.7) * (ring - shape).clip(0)
        shape = np.maximum(shape, ring)
    return np.float32(grey + change), np.float32(np.abs(change)[..., None] * hue), shape


def crazed(rng, grey, white):
    """A grey print with a field of hairlines, and their cover."""
    side = len(grey)
    sheet, angle = Sheet(side), rng.uniform(0, np.pi)
    middle, reach = rng.uniform(0, side, 2), spread(rng, 15, 80)
    scatter, roughness, usual = rng.choice([0.15, 0.5, 2]), rng.uniform(0.3, 1), spread(rng, 10, 70)
    for _ in range(int(spread(rng, 1, 700 / usual))):
        heading = angle + rng.normal(0, scatter) + np.pi / 2 * (rng.random() < 0.15)
        points = crack_shapes.course(rng, rng.normal(middle, reach), heading, usual * spread(rng, 0.5, 2), roughness)
        crack_shapes.split(rng, sheet, points, spread(rng, 0.45, 1.6))
    lines = blur(sheet.cover(), spread(rng, 0.4, 1.1))
    amount = lines * (1 + rng.uniform(0.1, 0.5) * clouds(rng, side, 6)).clip(0) * spread(rng, 0.12, 0.7)
    look = rng.random()
    if look < 0.5:
        return grey + (max(white, 0.8) + 0.1 - grey) * amount.clip(0, 1), lines
    if look < 0.65:
        return grey * (1 - 0.7 * amount.clip(0, 1)), lines
    offset = toward(angle + np.pi / 2 * rng.choice([-1, 1])) * rng.uniform(0.6, 1.3)
    relief = 0.5 * moved(amount, offset) - moved(amount, -offset) * grey * rng.uniform(0.3, 1)
    return grey + relief, np.maximum(moved(lines, offset), moved(lines, -offset))
