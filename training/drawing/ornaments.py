"""Small things that people wear, lit and shaded as a camera sees them. Harming one is worse than missing a spot."""

import numpy as np

from training.drawing import decoys, lettering
from training.drawing.sheet import Sheet, arc, blur, clouds, moved, spread, toward, wander


def _hanging(rng, middle, angle):
    """Points a pixel apart: a swag, the two sides of a pendant, or any smooth curve."""
    length, kind = spread(rng, 35, 220), rng.random()
    if kind < 0.45:
        return arc(middle, rng.normal(0, 0.4), length, -rng.uniform(0.8, 3.3))
    if kind < 0.65:
        opening, lean = rng.uniform(0.2, 0.9), rng.normal(-np.pi / 2, 0.15)
        left, right = (arc(0, lean + side * opening, length / 2, -side * rng.uniform(0, 0.7)) for side in (-1, 1))
        return middle + np.vstack([(left - left[0])[::-1], right - right[0]])
    return arc(middle, angle, length, rng.normal(0, 1.1))


def _along(points, step):
    places = np.arange(0, len(points) - 1, step)
    return np.c_[tuple(np.interp(places, np.arange(len(points)), values) for values in points.T)]


def chain(rng, sheet, middle, angle):
    """Fine links, of which some catch the light, perhaps with a locket."""
    points, radius = _hanging(rng, middle, angle), spread(rng, 0.45, 2.2)
    points = points + rng.uniform(0, 0.7) * np.c_[wander(rng, len(points), 14), wander(rng, len(points), 14)]
    twinkle, unlit = rng.uniform(0, 0.3), rng.choice([0, 0, 0.2])
    if rng.random() < 0.6:
        sheet.line(points, radius * rng.uniform(0.5, 1.3))
    for index, link in enumerate(_along(points, radius * rng.uniform(1.8, 3.4))):
        if rng.random() >= unlit:
            open_link = radius > 1.4 and index % 2
            sheet.disc(link + rng.normal(0, 0.15, 2), radius * np.exp(rng.normal(0, twinkle)), 0.7 * open_link)
    if rng.random() < 0.4:
        size = spread(rng, 2, 7)
        sheet.disc(points[len(points) // 2] + (0, size), size, rng.choice([0, 1]))


def beads(rng, sheet, middle, angle):
    points, radius = _hanging(rng, middle, angle), spread(rng, 0.8, 4.5)
    for row in range(1 + rng.poisson(0.3)):
        for bead in _along(points, 2 * radius * rng.uniform(0.85, 1.5)):
            sheet.disc(bead + rng.normal(0, 0.2, 2) + (0, 3 * row * radius), radius * rng.uniform(0.85, 1.1))


def braid(rng, sheet, middle, angle):
    """A twisted cord, a zigzag trim or a row of stitches."""
    points, width, kind = _hanging(rng, middle, angle), spread(rng, 1.5, 8), rng.random()
    for row in range(rng.choice([1, 1, 2, 3])):
        knots = _along(points + row * 2.2 * width * toward(angle + np.pi / 2), width * rng.uniform(0.7, 1.2))
        along = np.gradient(knots, axis=0) if len(knots) > 1 else knots * 0
        across = along[:, ::-1] * (1, -1)
        if kind < 0.3:
            sheet.line(knots + across * 0.5 * (-1) ** np.arange(len(knots))[:, None], max(0.6, width / 3))
            continue
        strands = 0.5 * across + 0.5 * along if kind < 0.8 else 0.27 * along
        for knot, strand in zip(knots, strands, strict=True):
            sheet.line(np.array([knot - strand, knot + strand]), max(0.6, width * (0.45 if kind < 0.8 else 0.25)))


def trim(rng, sheet, middle, angle):
    """Piping and stripes, which follow the folds of the cloth."""
    points, width = _hanging(rng, middle, angle), spread(rng, 0.8, 4.5)
    points = points + rng.uniform(0, 2.5) * np.c_[wander(rng, len(points), 35), wander(rng, len(points), 35)]
    dx, dy = points[-1] - points[0]
    gap = toward(np.arctan2(dy, dx) + np.pi / 2) * (width * rng.uniform(1.7, 3) + 1)
    for row in range(rng.choice([1, 2, 2, 3, 3, 6])):
        sheet.line(points + row * gap, width)


def buttons(rng, sheet, middle, angle):
    """In one row or two, at even steps."""
    radius = spread(rng, 1.3, 7)
    step, rim = min(48, radius * rng.uniform(3.5, 11)), rng.choice([0, 0, radius / 2.5])
    angle = rng.normal(np.pi / 2, 0.2) if rng.random() < 0.7 else angle
    points = _along(arc(middle, angle, step * rng.uniform(2.3, 7), rng.normal(0, 0.3)), step)
    for row in range(rng.choice([1, 1, 1, 2])):
        for at in points + row * 1.3 * step * toward(angle + np.pi / 2):
            sheet.disc(at + rng.normal(0, 0.03 * step, 2), radius, rim)


def spectacles(rng, sheet, middle, angle):
    radius, width, across = spread(rng, 5, 30), spread(rng, 0.6, 2), toward(rng.normal(0, 0.15))
    for side in (-1, 1):
        sheet.disc(middle + side * 1.25 * radius * across, radius, width)
    sheet.line(arc(middle, 0, 0.6 * radius, 1.5), width)


WRITTEN = {lettering.capitals: 0.12, lettering.cursive: 0.07, lettering.typeset: 0.06}
ROUNDED = {chain: 0.17, beads: 0.08, braid: 0.08, buttons: 0.13}
FLAT = {trim: 0.08, spectacles: 0.02, decoys.lace: 0.04, decoys.rigging: 0.05}
UNMARKED = {decoys.strands: 0.05, decoys.collar: 0.02, decoys.blossom: 0.03}
"""Sound, but too like the photos' own things to be told from them."""
KINDS = WRITTEN | ROUNDED | FLAT | UNMARKED


def ornamented(rng, scene):
    """A grey scene, from 0 to 1, with one more ornament; and how far that covers each pixel."""
    side = len(scene)
    sheet = Sheet(side)
    kind = rng.choice(list(KINDS), p=list(KINDS.values()))
    kind(rng, sheet, rng.uniform(0.2, 0.8, 2) * side, rng.uniform(0, 2 * np.pi))
    shape = blur(sheet.cover(), spread(rng, 0.3, 0.9))
    dark = rng.random() < (0.35 if kind in (*WRITTEN, buttons, decoys.rigging, decoys.strands, spectacles) else 0.15)
    tone = rng.uniform(0, 0.25) if dark else rng.uniform(0.65, 1.05)
    opacity = rng.uniform(0.45, 1.25) + rng.uniform(0.03, 0.3) * clouds(rng, side, spread(rng, 8, 40))
    if kind not in WRITTEN:
        light = toward(rng.normal(-np.pi / 2, 0.9)) * spread(rng, 0.6, 2)
        if rng.random() < 0.5:
            scene = scene * (1 - rng.uniform(0.1, 0.6) * blur(moved(shape, -light), 0.9))
        tone = tone + rng.uniform(0, 0.5) * (blur(scene, 4) - scene.mean())
        if kind in ROUNDED:
            dome = blur(shape, spread(rng, 0.6, 2))
            tone = tone + rng.uniform(0, 0.9) * (moved(dome, light) - moved(dome, -light))
    cover = shape * opacity.clip(0, 1)
    return np.float32(scene + (tone - scene) * cover), cover * (kind not in UNMARKED)
