"""Whole drawn scans, and ordinary photos, each with the truth about its prints."""

from functools import partial
from typing import NamedTuple

import cv2
import numpy as np

from training.prints import grounds, layouts
from training.prints.drawing import noise, paint, pick, tinted, writing
from training.prints.paper import any_paper, lay, printed
from training.prints.pictures import ageing, facade, picture

KINDS = {"photo": 0.24, "lid": 0.34, "album": 0.3, "table": 0.08, "film": 0.04}
"""How often each is drawn."""


class Sheet(NamedTuple):
    pixels: np.ndarray
    labels: np.ndarray
    """The number of the print that shows at each pixel, or 0. An ordinary photo is all one print."""
    outlines: list[np.ndarray]


def draw(rng, photos, size, kind=None):
    """`photos` are pyramids."""
    kind = kind or rng.choice(list(KINDS), p=list(KINDS.values()))
    pixels, labels, outlines = _photo(rng, photos, size) if kind == "photo" else _scan(rng, photos, size, kind)
    return Sheet(_scanned(rng, pixels), labels, outlines)


def _photo(rng, photos, size):
    colours = ageing(rng)
    picture_of = partial(picture, rng, pick(rng, *photos), colours=colours, others=photos)
    pixels = printed(rng, any_paper(rng), size, picture_of) if rng.random() < 0.35 else picture_of(size)
    if rng.random() < 0.07:
        pixels = cv2.transform(facade(rng, photos, size), colours)
    if rng.random() < 0.3:
        grounds.add_scanner_frame(rng, pixels)
    if rng.random() < 0.1:
        paint(pixels, pick(rng, 0, 255), writing(rng, size, 3))
    return pixels, np.ones(size[::-1], np.uint8), [np.array([(0, 0), (size[0], 0), size, (0, size[1])], float)]


def _scan(rng, photos, size, kind):
    on_table = kind == "table" or (kind == "album" and rng.random() < 0.1)
    pixels = grounds.table(rng, size) if on_table else grounds.lid(rng, size)
    if kind == "film":
        pixels = pixels * np.float32(0.02) + np.float32(rng.uniform(0, 25))
    box = np.array([0, 0, *size], float)
    if kind == "lid" and rng.random() < 0.15:  # Padded to the size of a page.
        box[2:] *= rng.uniform(0.55, 1, 2)
        pixels[int(box[3]) :] = pixels[:, int(box[2]) :] = pick(rng, 262, 262, 262, 0)
        box += (3, 3, -3, -3)
    if kind == "album":
        box += pick(rng, 0, 1, 1) * np.tile(size, 2) * (0.08, 0.08, -0.35, -0.35) * rng.random(4)
        grounds.lay_page(rng, pixels, np.add(box, (-2, -2, 2, 2)))
        box += rng.uniform(0, 12) * np.array([1, 1, -1, -1])
    outlines = [corners + box[:2] for corners in _layout(rng, kind, box[2:] - box[:2])]
    if kind == "lid" and box[2] == size[0] and rng.random() < 0.12:  # They hang over the edge of the glass.
        shift = rng.uniform(-14, 14, 2)
        outlines = [corners + shift for corners in outlines]
    if on_table:
        frame = np.float32([(0, 0), (size[0], 0), size, (0, size[1])])
        slant = cv2.getPerspectiveTransform(
            frame, np.float32(frame + rng.normal(0, 10 if kind == "table" else 1, (4, 2)))
        )
        outlines = list(cv2.perspectiveTransform(np.array(outlines), slant))
    labels = _lay_all(rng, photos, pixels, outlines, kind)
    if not on_table and rng.random() < 0.35:
        grounds.add_scanner_frame(rng, pixels)
    if on_table:
        pixels *= tinted(1 + 0.07 * noise(rng, size, size))
    return pixels, labels, [corners.clip(0, size) for corners in outlines]


def _layout(rng, kind, room):
    choices = {
        "lid": (
            layouts.scattered,
            layouts.scattered,
            layouts.packed,
            layouts.packed,
            layouts.staggered,
            layouts.single,
        ),
        "album": (layouts.scattered, layouts.packed, layouts.staggered, layouts.staggered),
        "table": (layouts.single, layouts.single, layouts.scattered),
        "film": (layouts.strip,),
    }
    outlines = list(pick(rng, *choices[kind])(rng, room))
    return [outlines[index] for index in rng.permutation(len(outlines))]


def _lay_all(rng, photos, pixels, outlines, kind):
    """Prints on one sheet are often from one film, on one paper, and of one scene."""
    labels = np.zeros(pixels.shape[:2], np.uint8)
    shadow = (pick(rng, 0.02, 0.06, 0.15, 0.35) * rng.uniform(0.5, 1.3), *rng.normal(0, 0.5, 2))
    mixed_paper, mixed_film, mixed_scene = rng.random(3) < (0.3, 0.45, 0.6)
    is_bare = kind == "film" or (kind == "album" and rng.random() < 0.3)
    paper, colours, photo = any_paper(rng), ageing(rng), pick(rng, *photos)
    for number, corners in enumerate(outlines, 1):
        paper = any_paper(rng) if mixed_paper else paper
        paper = paper._replace(border=0, deckle=0, holders=None) if is_bare else paper
        colours = ageing(rng) if mixed_film else colours
        photo = pick(rng, *photos) if mixed_scene else photo
        picture_of = partial(picture, rng, photo, colours=colours, others=photos)
        slices, cover = lay(rng, pixels, corners, paper, picture_of, shadow)
        labels[slices][cover > 0.5] = number
    return labels


def _scanned(rng, pixels):
    size = pixels.shape[1::-1]
    if rng.random() < 0.3:
        pixels = cv2.GaussianBlur(pixels, (0, 0), rng.uniform(0.3, 0.8))
    if rng.random() < 0.5:
        pixels = pixels + tinted(rng.standard_normal(size[::-1], np.float32) * rng.uniform(0.2, 1.6))
    pixels = cv2.convertScaleAbs(cv2.max(pixels, (0, 0, 0, 0)))
    if rng.random() < 0.12:
        pixels = cv2.cvtColor(cv2.cvtColor(pixels, cv2.COLOR_RGB2GRAY), cv2.COLOR_GRAY2RGB)
    if rng.random() < 0.2:
        quality = [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(75, 98))]
        pixels = cv2.imdecode(cv2.imencode(".jpg", pixels, quality)[1], cv2.IMREAD_COLOR)
    return pixels
