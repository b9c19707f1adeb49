"""Random numbers, noise and a sheet to draw shapes on. Lengths are in pixels of the finished picture."""

import cv2
import numpy as np

FINE = 3
"""Shapes are drawn this many times too large, so that a line can be thinner than a pixel."""
SHIFT = 3
"""Bits of a coordinate that OpenCV takes as its fraction."""


def spread(rng, low, high):
    """A number that is as likely to be halved as doubled."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def wander(rng, count, period):
    """Unit noise along a line, which changes over about `period` samples."""
    knots = int(count / period) + 3
    return np.interp(np.arange(count) / period + rng.random(), np.arange(knots), rng.standard_normal(knots))


def clouds(rng, side, period):
    """Unit noise over a square, which changes over about `period` pixels."""
    cells = max(2, round(side / period))
    return cv2.resize(rng.standard_normal((cells, cells), np.float32), (side, side), interpolation=cv2.INTER_CUBIC)


def blur(picture, sigma):
    return cv2.GaussianBlur(picture, (0, 0), sigma)


def moved(picture, offset):
    matrix = np.float32([[1, 0, offset[0]], [0, 1, offset[1]]])
    return cv2.warpAffine(picture, matrix, picture.shape[::-1], borderMode=cv2.BORDER_REPLICATE)


def toward(angle):
    return np.stack([np.cos(angle), np.sin(angle)], -1)


def arc(middle, angle, length, turn):
    """Points a pixel apart along a smooth curve that turns by `turn` radians in all."""
    points = np.cumsum(toward(angle + np.linspace(-turn / 2, turn / 2, max(4, int(length)))), 0)
    return points - points[len(points) // 2] + middle


class Sheet:
    def __init__(self, side):
        self.side = side
        self.ink = np.zeros((side * FINE, side * FINE), np.uint8)

    def polygon(self, corners):
        cv2.fillPoly(self.ink, [np.int32(corners * FINE * 2**SHIFT)], 255, shift=SHIFT)

    def ribbon(self, points, left, right):
        """A line with its own distance to each edge at each point. It breaks where they leave no width."""
        along = np.gradient(cv2.blur(points, (1, 9), borderType=cv2.BORDER_REPLICATE), axis=0)
        normal = along[:, ::-1] * (1, -1) / (np.hypot(*along.T)[:, None] + 1e-6)
        width = np.broadcast_to(left + right, len(points))
        one, other = points + normal * np.c_[left], points - normal * np.c_[right]
        for start, stop in np.flatnonzero(np.diff(np.r_[False, width > 0, False])).reshape(-1, 2):
            self.polygon(np.vstack([one[start:stop], other[start:stop][::-1]]))

    def line(self, points, width):
        cv2.polylines(self.ink, [np.int32(points * FINE * 2**SHIFT)], False, 255, self.pen(width), shift=SHIFT)

    def disc(self, middle, radius, rim=None):
        centre = np.int32(middle * FINE * 2**SHIFT).tolist()
        cv2.circle(self.ink, centre, int(radius * FINE * 2**SHIFT), 255, self.pen(rim) if rim else -1, shift=SHIFT)

    def text(self, words, at, font, size, width):
        cv2.putText(self.ink, words, np.int32(at * FINE).tolist(), font, size * FINE, 255, self.pen(width))

    def pen(self, width):
        return max(1, round(width * FINE))

    def cover(self):
        """How much of each pixel is inked, from 0 to 1."""
        return cv2.resize(self.ink, (self.side, self.side), interpolation=cv2.INTER_AREA).astype(np.float32) / 255
