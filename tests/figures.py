"""One scene for all the tests of SAM 2.1, which takes seconds to study each new picture."""

from functools import cache
from typing import NamedTuple

import cv2
import numpy as np
import skimage.data

from tests.wires import sagging, with_wire

SIZE = 480, 640
STRANGER, SUBJECT, LONER, SHADOW, WIRE = (262, 290), (335, 290), (540, 300), (190, 412), (320, 60)
"""Where to click."""


class Park(NamedTuple):
    pixels: np.ndarray
    stranger: np.ndarray
    subject: np.ndarray
    loner: np.ndarray
    shadow: np.ndarray
    wire: np.ndarray


def _person(x, shirt, skin):
    """Colours, black where there is none, and the mask."""
    layer = np.zeros((*SIZE, 3), np.uint8)
    trousers = 45, 55, 110
    for side in (-1, 1):
        cv2.line(layer, (x + 12 * side, 325), (x + 15 * side, 405), trousers, 21)
        cv2.line(layer, (x + 26 * side, 255), (x + 35 * side, 322), skin, 11)
        cv2.line(layer, (x + 22 * side, 250), (x + 30 * side, 280), shirt, 16)
    cv2.rectangle(layer, (x - 23, 241), (x + 23, 322), shirt, -1)
    cv2.line(layer, (x, 225), (x, 238), skin, 13)
    cv2.ellipse(layer, (x, 214), (16, 20), 0, 0, 360, skin, -1)
    cv2.ellipse(layer, (x, 208), (17, 16), 0, 180, 360, (70, 45, 30), -1)
    for side in (-1, 1):
        cv2.circle(layer, (x + 6 * side, 214), 2, (40, 30, 30), -1)
    return layer, layer.any(axis=2)


@cache
def park():
    """A stranger with a shadow, partly behind the subject; a third person apart; and a wire across the sky."""
    grass = cv2.resize(skimage.data.grass(), SIZE[::-1]) * np.float32(0.5) + 90
    pixels = grass[..., None] * np.float32((0.6, 0.95, 0.4))
    pixels[:150] = np.linspace((120, 165, 230), (190, 210, 240), 150)[:, None]
    shadow = cv2.ellipse(np.zeros(SIZE, np.float32), (205, 412), (70, 14), 0, 0, 360, 1, -1)
    pixels *= 1 - 0.55 * cv2.GaussianBlur(shadow, (0, 0), 2)[..., None]
    masks = []
    for layer, mask in (
        _person(STRANGER[0], (240, 200, 30), (150, 95, 60)),
        _person(SUBJECT[0] - 8, (210, 30, 40), (235, 185, 155)),
        _person(LONER[0], (235, 235, 245), (225, 170, 135)),
    ):
        pixels[mask] = layer[mask]
        masks = [*(earlier & ~mask for earlier in masks), mask]
    pixels, cover = with_wire(cv2.GaussianBlur(pixels, (0, 0), 0.5), sagging((0, 30), (639, 50), 20), 2)
    return Park(pixels, *masks, (shadow > 0) & ~masks[0], cover > 0.15)
