"""A faded portrait, and cracks to lay on it. They are drawn otherwise than those that the network was trained on."""

import cv2
import numpy as np
import skimage.data

SIDE = 256
ACROSS = (0, 226), (90, 208), (170, 220), (255, 200)
DOWN = (196, 0), (208, 80), (192, 150), (200, 212)
FACE = np.s_[62:150, 62:142]


def portrait(zoom=1):
    grey = cv2.cvtColor(skimage.data.astronaut()[10 : 10 + SIDE, 120 : 120 + SIDE], cv2.COLOR_RGB2GRAY)
    grey = cv2.resize(cv2.GaussianBlur(grey / 255, (0, 0), 0.6), None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
    grey += np.random.default_rng(0).normal(0, 0.008, grey.shape)
    return np.uint8(np.float32((55, 40, 30)) + grey[..., None] * np.float32((150, 150, 135)))


def line(corners, width, zoom=1, tremble=0.7):
    """A mask along `corners`, which are those of the unzoomed portrait."""
    steps = np.linspace(0, len(corners) - 1, 22 * len(corners))
    points = np.transpose([np.interp(steps, range(len(corners)), values) for values in np.transpose(corners)])
    points += np.random.default_rng(1).normal(0, tremble, points.shape)
    canvas = np.zeros((SIDE * zoom, SIDE * zoom), np.uint8)
    return cv2.polylines(canvas, [np.int32(points * zoom)], False, 1, width) > 0


def cracked(image, mask, tone=245, opacity=0.9):
    cover = opacity * cv2.GaussianBlur(np.float32(mask), (0, 0), 0.5)[..., None]
    return np.uint8(image + cover * (np.float32(tone) - image))
