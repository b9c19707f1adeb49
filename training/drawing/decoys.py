"""Sound things that are easily taken for damage. Each draws on a sheet, about `middle`."""

import string

import cv2
import numpy as np

from training.drawing.sheet import Sheet, arc, blur, clouds, moved, spread, toward, wander


def necklace(rng, sheet, middle, angle):
    radius = spread(rng, 0.6, 3.5)
    step, turn = 2 * radius * rng.uniform(0.8, 1.35), rng.uniform(0.6, 3.4)
    length, rim = rng.uniform(40, 200), rng.choice([0, 0, radius / 2])
    for row in range(1 + rng.poisson(0.4)):
        points = arc(middle - toward(angle + np.pi / 2) * row * 4 * radius, angle, length, turn)
        places = np.arange(0, len(points) - 1, step)
        for bead in np.c_[tuple(np.interp(places, np.arange(len(points)), values) for values in points.T)]:
            sheet.disc(bead + rng.normal(0, 0.12, 2), radius * rng.uniform(0.85, 1.1), rim)


def buttons(rng, sheet, middle, angle):
    radius = spread(rng, 1, 6)
    rim = rng.choice([0, radius / 3])
    for at in arc(middle, angle, rng.uniform(10, 140), rng.normal(0, 0.3))[:: int(radius * rng.uniform(4, 9))]:
        sheet.disc(at, radius, rim)


def piping(rng, sheet, middle, angle):
    """Braid, stripes, spectacles and the rims of things: smooth, and of even width."""
    width, length, turn = spread(rng, 0.7, 4), rng.uniform(30, 200), rng.normal(0, 1.6)
    gap = toward(angle + np.pi / 2) * (width * rng.uniform(1.8, 3.5) + 1)
    for row in range(rng.choice([1, 1, 2, 3, 8])):
        sheet.line(arc(middle + row * gap, angle, length, turn), width)


def rigging(rng, sheet, middle, angle):
    for _ in range(rng.integers(1, 7)):
        heading, length = angle + rng.normal(0, 0.35), rng.uniform(60, 260)
        centre = middle + rng.normal(0, 6, 2) + toward(heading) * length * rng.uniform(0, 0.5)
        sheet.line(arc(centre, heading, length, rng.normal(0, 0.2)), spread(rng, 0.5, 2.2))


def strands(rng, sheet, middle, angle):
    """Hair, grass, and the light on a fold of cloth: smooth strokes that swell once."""
    turn, width = rng.normal(0, 1), spread(rng, 0.5, 4)
    for _ in range(int(spread(rng, 1, 40) / width) + 1):
        points = arc(middle + rng.normal(0, 13, 2), angle + rng.normal(0, 0.2), spread(rng, 12, 80), turn)
        half = width / 2 * np.sin(np.linspace(0.1, 3, len(points)))
        sheet.ribbon(points, half, half)


def lace(rng, sheet, middle, angle):
    step = spread(rng, 5, 18)
    petals = toward(np.linspace(0, 2 * np.pi, rng.integers(2, 7))[1:]) * step * rng.uniform(0.15, 0.35)
    radius, rim = step * rng.uniform(0.1, 0.4), rng.choice([0, rng.uniform(0.5, 1.2)])
    turn, disorder = rng.normal(0, 1.2), rng.uniform(0, 0.2) * step
    for row in range(rng.choice([1, 1, 2, 5])):
        for at in arc(middle + toward(angle + np.pi / 2) * row * step, angle, 110, turn)[:: int(step)]:
            for petal in petals + at + rng.normal(0, disorder, 2):
                sheet.disc(petal, radius, rim)


def writing(rng, sheet, middle, angle):
    if rng.random() < 0.5:
        words = "".join(rng.choice(list(string.ascii_letters + "1920  "), 14))
        sheet.text(words, middle - (50, 0), int(rng.integers(8)), spread(rng, 0.25, 0.8), spread(rng, 0.5, 1.6))
        return
    count, size = 400, spread(rng, 2, 7)
    phase = np.cumsum(0.3 + 0.06 * wander(rng, count, 12))
    height = size * np.exp(0.5 * wander(rng, count, 18)) * np.sin(phase)
    forward = size * (phase / 4 + 0.6 * np.cos(phase + 0.5 * wander(rng, count, 20))) - 0.4 * height
    sheet.line(middle + np.c_[forward - forward.mean(), height], spread(rng, 0.6, 1.8))


def collar(rng, sheet, middle, angle):
    """Collars, cuffs and handkerchiefs: bright patches with clean sides."""
    length, width = spread(rng, 10, 80), spread(rng, 2, 14)
    for side in range(rng.integers(1, 3)):
        points = arc(middle + side * toward(angle) * length * 0.8, angle + side * 1.2, length, rng.normal(0, 0.6))
        half = width * np.interp(np.linspace(0, 1, len(points)), [0, rng.uniform(0.1, 0.9), 1], [0.05, 1, 0.05])
        sheet.ribbon(points, half, 0 * half)


def blossom(rng, sheet, middle, angle):
    """Flowers, bows and ribbons: lobes about one point."""
    size = spread(rng, 6, 45)
    for _ in range(rng.integers(3, 9)):
        points = arc(0, rng.uniform(0, 2 * np.pi), size * rng.uniform(0.5, 1.2), rng.normal(0, 0.8))
        half = size * rng.uniform(0.06, 0.3) * np.sin(np.linspace(0.05, 3.1, len(points))) ** rng.uniform(0.5, 1.5)
        sheet.ribbon(points - points[0] + middle, half, half)


def teeth(rng, sheet, middle, angle):
    """A smile, or the scallops of a hem."""
    size = spread(rng, 1.5, 7)
    points = arc(middle, rng.normal(0, 0.3), size * rng.uniform(6, 12), rng.uniform(-1.4, 0))
    half = size / 2 * np.sin(np.linspace(0.15, 3, len(points)))
    sheet.ribbon(points, half, half * (0.3 + np.abs(np.sin(np.arange(len(points)) * 2.5 / size))))


KINDS = {
    necklace: 0.16,
    buttons: 0.06,
    piping: 0.11,
    rigging: 0.16,
    strands: 0.14,
    lace: 0.07,
    writing: 0.06,
    collar: 0.09,
    blossom: 0.1,
    teeth: 0.05,
}
"""Each kind, with its share."""


def adorned(rng, scene):
    """The scene, from 0 to 1, with one such thing in it, lit as the scene is."""
    side = len(scene)
    sheet = Sheet(side)
    kind = rng.choice(list(KINDS), p=list(KINDS.values()))
    kind(rng, sheet, rng.uniform(0.2, 0.8, 2) * side, rng.uniform(0, 2 * np.pi))
    shape = blur(sheet.cover(), spread(rng, 0.3, 0.9))
    if kind is teeth:
        scene = scene * (1 - rng.uniform(0.4, 0.8) * (3 * blur(shape, rng.uniform(1, 3))).clip(0, 1))
    elif rng.random() < 0.4:
        scene = scene * (1 - rng.uniform(0.1, 0.6) * blur(moved(shape, rng.normal(0, 1.2, 2)), 1))
    dark = rng.random() < (0.5 if kind in (rigging, writing, strands) else 0.15)
    tone = rng.uniform(0, 0.2) if dark else rng.uniform(0.6, 1) + 0.3 * (blur(scene, 5) - scene.mean())
    light = (rng.uniform(0.5, 1.1) + 0.15 * clouds(rng, side, 30)).clip(0, 1)
    if kind is blossom:
        tone = tone + rng.uniform(0.03, 0.15) * clouds(rng, side, spread(rng, 4, 14))
    if kind is necklace:
        light *= (1 + rng.uniform(0, 0.35) * clouds(rng, side, 3)).clip(0, 1)
    return scene + (tone - scene) * shape * light


def bordered(rng, picture, white):
    """The print's margin, its plain or deckled edge, and the mount or scanner lid behind it."""
    side = len(picture)
    angle = rng.integers(4) * np.pi / 2 + rng.normal(0, 0.025)
    y, x = np.mgrid[:side, :side].astype(np.float32) - side / 2
    along, out = y * np.cos(angle) - x * np.sin(angle), x * np.cos(angle) + y * np.sin(angle)
    if rng.random() < 0.3:
        out = np.maximum(out, along)
    out = out - rng.uniform(0.1, 0.48) * side
    for layer in range(rng.integers(1, 4)):
        tone = rng.uniform(white - 0.05, 1) if rng.random() < (0.4 if layer else 0.8) else rng.random()
        waves = np.sin(along / rng.uniform(1, 3)) if layer and rng.random() < 0.2 else 0
        picture = picture + (tone - picture) * (out + waves + rng.uniform(0, 0.3) * clouds(rng, side, 6)).clip(0, 1)
        out = out - spread(rng, 1.2, 22)
    return picture


def dusty(rng, picture):
    """Specks are the dust finder's job. Taking them here would take the glint in an eye too."""
    specks = np.zeros_like(picture)
    for at in rng.integers(len(picture), size=(rng.integers(1, 14), 2)).tolist():
        cv2.circle(specks, at, int(rng.choice([0, 0, 1, 1, 2])), rng.uniform(0.2, 1), -1)
    return picture + (float(rng.random() < 0.8) - picture) * blur(specks, 0.6)
