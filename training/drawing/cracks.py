"""How damage looks on a grey print whose tones run from `black` to `white`."""

import cv2
import numpy as np

from training.drawing import crack_shapes as shapes
from training.drawing.sheet import Sheet, blur, clouds, moved, spread, toward

SOFT_SHARE = 0.27


def damaged(rng, picture, black, white, soft):
    """The print with one more piece of damage, and how far that covers each pixel, shadow included.

    Only if `soft` may it have a wide shadow or a glow.
    """
    side = len(picture)
    kind = rng.choice(list(shapes.KINDS), p=list(shapes.KINDS.values()))
    sheet = Sheet(side)
    angle = rng.uniform(0, 2 * np.pi) if rng.random() < 0.75 else rng.integers(4) * np.pi / 2 + rng.normal(0, 0.12)
    width = spread(rng, 0.35, 4)
    kind(rng, sheet, rng.uniform(0.1, 0.9, 2) * side, angle, width)
    shape = sheet.cover()
    across = toward(angle + rng.choice([-1, 1]) * np.pi / 2 + rng.normal(0, 0.4))
    broad = kind in (shapes.flake, shapes.tear)
    if rng.random() < 0.3:
        picture = picture + sheen(rng, shape, across)
    if kind is shapes.shatter:
        return bared(rng, picture, shape, across, white, broad=rng.random() < 0.6)
    if soft and kind is not shapes.scratch and rng.random() < SOFT_SHARE:
        return lifted(rng, picture, shape, across, black, white, kind)
    look = rng.random()
    if look < 0.12 and not broad and kind is not shapes.scratch:
        return creased(rng, picture, shape, across)
    if look < 0.23 and kind not in (shapes.flake, shapes.scratch):
        return dirty(rng, picture, shape, across, black)
    return bared(rng, picture, shape, across, white, broad)


def sheen(rng, shape, across):
    """The broad light or shade of bent paper, which is not to be filled."""
    band = blur(moved(shape, across * rng.uniform(0, 6)), rng.uniform(2, 6))
    return band / (band.max() + 1e-6) * rng.uniform(-0.1, 0.13)


def patchy(rng, side, mean):
    """A strength that comes and goes along a crack."""
    return mean * (1 + rng.uniform(0.1, 0.4) * clouds(rng, side, 22) + rng.uniform(0, 0.35) * clouds(rng, side, 2.6))


def bared(rng, picture, shape, across, white, broad):
    """The paper shows through, perhaps yellowed, with a shadow beside it or dirt inside."""
    side, cover = len(picture), shape
    if rng.random() < 0.45:
        shadow = blur(moved(shape, across * rng.uniform(0, 2.4)), rng.uniform(0.4, 1.2))
        depth = patchy(rng, side, rng.uniform(0.1, 0.6)).clip(0, 0.85)
        cover = np.maximum(shape, shadow * np.minimum(depth * picture / 0.1, 1))
        picture = picture * (1 - shadow * depth)
    tone = rng.uniform(white - 0.04, 1.05) if rng.random() < 0.8 else white * rng.uniform(0.7, 1)
    paper = tone + spread(rng, 0.003, 0.05) * clouds(rng, side, 2.5) + rng.uniform(0, 0.05) * clouds(rng, side, 14)
    opacity = patchy(rng, side, rng.uniform(0.9, 2.5) if broad else spread(rng, 0.22, 1.6)).clip(0.06, 1)
    picture = picture + (paper - picture) * shape * opacity
    if broad and rng.random() < 0.3:  # Paper tears in layers, and the deeper one has another tone.
        deeper = np.minimum(shape, moved(shape, across * rng.uniform(2, 9)))
        picture = picture * (1 - deeper * rng.uniform(0.05, 0.3))
    if rng.random() < (0.4 if broad else 0.12):
        seam = np.maximum(shape - moved(shape, across * rng.uniform(0.8, 2)), 0)
        seam = moved(seam, across * rng.uniform(0, 3)) * shape
        picture = picture * (1 - seam * patchy(rng, side, rng.uniform(0.2, 0.7)).clip(0, 0.9))
    return picture, cover


def dirty(rng, picture, shape, across, black):
    """Dirt or the dark behind shows through, perhaps with a lit lip."""
    side, cover = len(picture), shape
    if rng.random() < 0.45:
        lip = moved(shape, across * rng.uniform(0.8, 2))
        picture = picture + (1 - picture) * lip * patchy(rng, side, rng.uniform(0.1, 0.5)).clip(0, 1)
        cover = np.maximum(shape, lip)
    opacity = patchy(rng, side, spread(rng, 0.25, 1.1)).clip(0.06, 1)
    return picture + (rng.uniform(0, black + 0.1) - picture) * shape * opacity, cover


def lifted(rng, picture, shape, across, black, white, kind):
    """One side stands proud and casts a soft shadow, or the emulsion is rubbed pale on both sides."""
    side = len(picture)
    reach = rng.uniform(0.9, 2.4)
    shaded = rng.random() < 0.6
    fringe = blur(moved(shape, across * reach * rng.uniform(0.5, 2 if shaded else 0.6)), reach)
    fringe = (fringe / (0.7 * fringe.max() + 1e-6)).clip(0, 1)
    strength = patchy(rng, side, spread(rng, 0.1, 0.45) if shaded else spread(rng, 0.06, 0.25)).clip(0, 0.8)
    picture = picture + ((0 if shaded else white) - picture) * fringe * strength
    if shaded and kind is not shapes.flake and rng.random() < 0.55:
        picture, cover = dirty(rng, picture, blur(shape, rng.uniform(0.3, 0.9)), -across, black)
    else:
        picture, cover = bared(rng, picture, shape, across, white, kind in (shapes.flake, shapes.tear))
    return picture, np.maximum(cover, (fringe - 0.1).clip(0))


def creased(rng, picture, shape, across):
    """The emulsion is bent but whole: a ridge that is lit on one side and shaded on the other."""
    side = len(picture)
    ridge = blur(shape, rng.uniform(0.5, 1.3))
    ridge /= ridge.max() + 1e-6
    offset = across * rng.uniform(0.6, 1.5)
    lit, shaded = moved(ridge, offset), moved(ridge, -offset)
    strength = patchy(rng, side, spread(rng, 0.08, 0.35)).clip(0)
    picture = picture + strength * (lit * rng.uniform(0.2, 1) - shaded * picture * rng.uniform(0.4, 1.8))
    return picture, cv2.max(lit, shaded)
