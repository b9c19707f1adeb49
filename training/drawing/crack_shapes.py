"""The outlines of damage. Each kind draws on a sheet, through `middle`, at about the given width."""

import numpy as np

from training.drawing.sheet import arc, spread, toward, wander


def course(rng, start, angle, length, roughness):
    """A crack's centre line: it bends, changes direction at kinks, and trembles."""
    count = max(5, int(length))
    kinks = np.cumsum(rng.random(count) < 1 / spread(rng, 8, 60))
    heading = angle + wander(rng, count, 90) * rng.uniform(0, 0.35)
    heading += roughness * 0.35 * rng.standard_normal(kinks[-1] + 1)[kinks]
    heading += roughness * (0.3 * wander(rng, count, 12) + 0.5 * wander(rng, count, rng.uniform(1.5, 4)))
    return start + np.cumsum(toward(heading), 0)


def split(rng, sheet, points, width):
    """Open the emulsion along a line: it swells, chips, narrows to its ends, and may close here and there."""
    count = len(points)
    swell = wander(rng, count, spread(rng, 12, 50)) * rng.uniform(0.1, 0.55)
    swell += np.maximum(wander(rng, count, spread(rng, 4, 14)) - 1.2, 0) * rng.uniform(0, 1.3)
    ends = np.minimum(np.arange(count) / spread(rng, 1, 40), np.arange(count)[::-1] / spread(rng, 1, 40))
    half = width / 2 * np.exp(np.minimum(swell, 1.3)) * np.clip(ends, 0.15, 1)
    if rng.random() < 0.3 and width < 3:
        half *= wander(rng, count, spread(rng, 2, 9)) > rng.uniform(-1.3, -0.2)
    ragged, period = rng.uniform(0.12, 0.55) / max(1, width / 3) ** 0.5, rng.uniform(1.2, 4)
    sheet.ribbon(points, *(half * np.exp(ragged * wander(rng, count, period)) for _ in range(2)))


def branches(rng, sheet, points, width, roughness, depth=0):
    for _ in range(rng.poisson(len(points) / 170) if depth < 2 else 0):
        at = rng.integers(len(points) - 4)
        dx, dy = points[at + 4] - points[at]
        angle = np.arctan2(dy, dx) + rng.choice([-1, 1]) * rng.uniform(0.15, 1.5)
        branch = course(rng, points[at], angle, len(points) * rng.uniform(0.06, 0.45), roughness)
        narrower = min(width, 3) * rng.uniform(0.35, 0.9)
        split(rng, sheet, branch, narrower)
        branches(rng, sheet, branch, narrower, roughness, depth + 1)


def crumbs(rng, sheet, points, width):
    """Short hairlines and chips that run beside a crack."""
    dx, dy = points[-1] - points[0]
    for _ in range(rng.integers(2, 12)):
        start = points[rng.integers(len(points))] + rng.normal(0, 1.5 + width / 2, 2)
        hairline = course(rng, start, np.arctan2(dy, dx) + rng.normal(0, 0.2), spread(rng, 4, 40), 0.5)
        split(rng, sheet, hairline, spread(rng, 0.3, 1.4))


def chip(rng, sheet, middle, angle, radius):
    """An angular patch with ragged sides."""
    count = rng.integers(4, 10)
    turns = (np.arange(count) + rng.uniform(-0.4, 0.4, count)) * 2 * np.pi / count
    corners = toward(turns) * radius * rng.uniform(0.45, 1.2, (count, 1)) * (1, rng.uniform(0.3, 1))
    places = np.linspace(0, count, int(radius * 6) + 12)
    outline = np.c_[tuple(np.interp(places, np.arange(count), values, period=count) for values in corners.T)]
    for period, size in (2, 0.45), (7, min(1.5, radius / 8)):
        outline += np.c_[wander(rng, len(places), period), wander(rng, len(places), period)] * size
    sheet.polygon(middle + outline @ toward(np.array([angle, angle + np.pi / 2])))


def crack(rng, sheet, middle, angle, width):
    roughness = rng.uniform(0.12, 1) ** 1.3
    points = course(rng, 0, angle, sheet.side * rng.uniform(0.25, 2), roughness)
    points += middle - points[len(points) // 2]
    split(rng, sheet, points, width)
    branches(rng, sheet, points, width, roughness)
    if rng.random() < 0.3:
        crumbs(rng, sheet, points, width)
    if rng.random() < 0.15:
        chip(rng, sheet, points[rng.integers(len(points))], angle, spread(rng, 3, 14))


def fold(rng, sheet, middle, angle, width):
    """Dead straight and right across, but frayed, which an edge in the scene is not."""
    if rng.random() < 0.7:
        angle = rng.integers(4) * np.pi / 2 + rng.normal(0, 0.025)
    points = arc(middle, angle, 2.5 * sheet.side, 0)
    points += toward(angle + np.pi / 2) * wander(rng, len(points), spread(rng, 2, 14))[:, None] * rng.uniform(0, 0.6)
    split(rng, sheet, points, width)
    for _ in range(rng.poisson(0.9)):
        crumbs(rng, sheet, points, width)


def scratch(rng, sheet, middle, angle, width):
    for _ in range(1 + rng.poisson(0.5)):
        length = sheet.side * rng.uniform(0.5, 2)
        points = arc(middle + rng.normal(0, 8, 2), angle + rng.normal(0, 0.1), length, rng.normal(0, 0.5))
        split(rng, sheet, points, min(width, rng.uniform(0.4, 1.2)))


def crazing(rng, sheet, middle, angle, width):
    """A net of short cracks, most of them along or across one direction."""
    reach, roughness = rng.uniform(0.1, 0.3) * sheet.side, rng.uniform(0.3, 1)
    for _ in range(rng.integers(4, 16)):
        heading = angle + rng.choice([0, 0, np.pi / 2]) + rng.normal(0, 0.25)
        length = spread(rng, 12, 80)
        start = middle + rng.normal(0, reach, 2) - toward(heading) * length / 2
        split(rng, sheet, course(rng, start, heading, length, roughness), min(width, 2.2) * rng.uniform(0.5, 1.1))


def shatter(rng, sheet, middle, angle, width):
    """Where a print was bent to and fro: a dense band of cracks that fork like feathers, with chips between."""
    reach, roughness = spread(rng, 4, 24), rng.uniform(0.3, 1)
    for _ in range(int(spread(rng, 5, 30))):
        heading = angle + rng.normal(0, rng.choice([0.15, 0.15, 0.8]))
        length = spread(rng, 15, 130)
        place = toward(angle) * rng.normal(0, 0.3 * sheet.side) + toward(angle + np.pi / 2) * rng.normal(0, reach)
        points = course(rng, middle + place - toward(heading) * length / 2, heading, length, roughness)
        split(rng, sheet, points, spread(rng, 0.5, 2.6))
        branches(rng, sheet, points, 1.5, roughness)
        if rng.random() < 0.15:
            chip(rng, sheet, points[rng.integers(len(points))], heading, spread(rng, 2, 7))


def flake(rng, sheet, middle, angle, width):
    radius = spread(rng, 6, 48)
    chip(rng, sheet, middle, angle, radius)
    for _ in range(rng.poisson(1.5)):
        heading = angle + rng.integers(2) * np.pi + rng.normal(0, 0.6)
        split(rng, sheet, course(rng, middle, heading, radius + spread(rng, 8, 90), 0.6), min(width, 3))
    for _ in range(rng.poisson(1)):
        chip(rng, sheet, middle + rng.normal(0, radius * 0.7, 2), angle, radius * rng.uniform(0.1, 0.4))


def tear(rng, sheet, middle, angle, width):
    points = course(rng, 0, angle, 2.2 * sheet.side, rng.uniform(0.15, 0.7))
    split(rng, sheet, points + middle - points[len(points) // 2], spread(rng, 3.5, 22))


KINDS = {crack: 0.46, fold: 0.14, scratch: 0.05, crazing: 0.06, shatter: 0.09, flake: 0.09, tear: 0.11}
"""Each kind, with its share."""
