"""Synthetic stains and the masks that people paint over them. `size` is a stain's rough radius in pixels."""

import cv2
import numpy as np


def clouds(random, shape, grain):
    """Smooth noise from about -1 to 1."""
    cells = [int(length / grain) + 2 for length in shape]
    return cv2.resize(random.uniform(-1, 1, cells).astype(np.float32), shape[::-1], interpolation=cv2.INTER_CUBIC)


def distance_inside(area):
    return cv2.distanceTransform(area.astype(np.uint8), cv2.DIST_L2, 5).clip(0, 1e4)


def _centre(random, shape):
    return random.uniform(0.25, 0.75, 2) * shape[::-1]


def _puddle(random, shape, size):
    angles = np.linspace(0, 2 * np.pi, 120)
    waves = np.arange(2, random.choice([6, 9, 25]))[:, None]
    heights = random.uniform(0, random.uniform(0.15, 0.5) / waves)
    radii = size * (1 + (heights * np.cos(waves * angles + random.uniform(0, 7, waves.shape))).sum(axis=0))
    outline = radii[:, None] * np.c_[np.cos(angles), np.sin(angles)] * np.exp(random.uniform(-0.3, 0.3, 2))
    area = cv2.fillPoly(np.zeros(shape, np.uint8), [(_centre(random, shape) + outline).astype(np.int32)], 1) > 0
    if random.random() < 0.25:  # It has crept along the fibres.
        depth = distance_inside(area) - distance_inside(~area)
        return depth + size * (0.6 * clouds(random, shape, 0.6 * size) + 0.1 * clouds(random, shape, 0.15 * size)) > 0
    return area


def _dried(random, area, size, body, tide):
    """An area's amount of dye: cloudy within, and gathered at the edge."""
    uneven = 1 + random.uniform(0.05, 0.3) * clouds(random, area.shape, size * random.uniform(0.5, 1.6))
    tide = tide * (1 + random.uniform(-0.3, 0.5) * clouds(random, area.shape, size))
    return area * (body * uneven + tide * np.exp(-distance_inside(area) / random.uniform(1.2, 5.5)))


def tea(random, shape, size):
    return _dried(random, _puddle(random, shape, size), size, 1, random.uniform(0, 1.2))


def water(random, shape, size):
    """Pale within, and often with the tide lines of a second wetting."""
    area = _puddle(random, shape, size)
    amount = _dried(random, area, size, random.uniform(0.05, 0.6), random.uniform(0.7, 1.8))
    if random.random() < 0.5:
        inner = distance_inside(area) > size * (0.35 + 0.25 * clouds(random, shape, 0.6 * size))
        amount += _dried(random, inner, size, random.uniform(0, 0.3), random.uniform(0.3, 1))
    return amount


def tape(random, shape, size):
    amount = np.zeros(shape, np.float32)
    for _ in range(random.choice([1, 1, 2])):
        angle = random.choice([0, 90, random.uniform(0, 180)]) + random.normal(0, 4)
        corners = cv2.boxPoints((_centre(random, shape), size * random.uniform((1.5, 0.5), (5, 1.4)), angle))
        area = cv2.fillPoly(np.zeros(shape, np.uint8), [corners.astype(np.int32)], 1) > 0
        amount += _dried(random, area, size, random.uniform(0.7, 1), random.uniform(-0.3, 0.6))
    return amount


def foxing(random, shape, size):
    amount = np.zeros(shape, np.float32)
    places = _centre(random, shape) + random.normal(0, 0.7 * size, (random.integers(3, 30), 2))
    for place in places.astype(int).tolist():
        radii = (random.uniform(1.5, 3 + size * random.uniform(0, 0.2)) * random.uniform(0.7, 1.3, 2)).astype(int)
        cv2.ellipse(amount, place, radii.tolist(), random.uniform(0, 180), 0, 360, random.uniform(0.5, 1.8), -1)
    return cv2.GaussianBlur(amount * (1 + 0.3 * clouds(random, shape, 4)), (0, 0), random.uniform(0.5, 2.5))


def yellowing(random, shape, size):
    """With no edge to speak of."""
    amount = _dried(random, _puddle(random, shape, 0.8 * size), size / 2, 1.2, 0)
    return cv2.GaussianBlur(amount, (0, 0), size * random.uniform(0.04, 0.2))


KINDS = {tea: 0.42, water: 0.18, tape: 0.15, foxing: 0.15, yellowing: 0.1}


def dye_of(random):
    """Each channel's loss of log light under one unit of stain. Most are yellow or brown; a few are grey or bleach."""
    red = random.uniform(0.05, 0.6)
    brown = np.array([red, red + (1 - red) * random.uniform(0.15, 0.65), 1])
    dye = brown if random.random() < 0.87 else random.uniform(0.5, 1, 3) * random.choice([0.7, 0.7, -0.45])
    return (dye * np.exp(random.uniform(np.log(0.14), np.log(0.8)))).astype(np.float32)


def stained(photo, amount, dye, veil=0.0):
    """A float photo under a stain, which also scatters `veil` of its own colour back from the shadows."""
    passed = np.exp(-amount[..., None] * dye)
    return (photo * passed + veil * amount[..., None] * np.exp(-2 * abs(dye))).clip(0, 1)


def brushed(random, amount, size):
    """A mask that covers the stain with an uneven margin, and perhaps the gaps in it too."""
    area = (amount > 0.04).astype(np.uint8)
    style = random.random()
    if style < 0.22 and area.any():
        cv2.fillConvexPoly(area, cv2.convexHull(cv2.findNonZero(area)), 1)
    elif style < 0.28:
        cv2.rectangle(area, cv2.boundingRect(area), 1, -1)
    unevenness = random.uniform(0.2, 0.8) * clouds(random, amount.shape, size * random.uniform(0.3, 1))
    return distance_inside(1 - area) <= np.maximum(random.uniform(3, 6 + 0.3 * size) * (1 + unevenness), 1)
