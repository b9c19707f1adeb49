"""Synthetic dust, hairs and scratches, as the share of each pixel that they cover."""

import json
from pathlib import Path

import cv2
import numpy as np

from training.drawing.sheet import spread

FINE = 4  # Marks are drawn this many times too large, since many are thinner than a pixel.


def read_outlines(path: Path):
    """Outlines of real marks by kind, each about its own centre, in pixels of a scan 5,000 wide."""
    kinds = json.loads(path.read_text())
    return {kind: [np.array(each) - np.mean(each, axis=0) for each in outlines] for kind, outlines in kinds.items()}


class Dirt:
    """One layer of marks. `scale` is the scan's width as a share of 5,000 pixels."""

    def __init__(self, shape, scale, rng):
        self.shape = shape
        self.scale = scale
        self.rng = rng
        self.canvas = np.zeros((FINE * shape[0], FINE * shape[1]), np.uint8)
        self.faintest = spread(rng, 0.12, 0.7)

    def cover(self):
        cover = cv2.resize(self.canvas, self.shape[::-1], interpolation=cv2.INTER_AREA).astype(np.float32) / 255
        focus = self.rng.uniform(0.25, 0.6) + self.scale * self.rng.exponential(0.7)
        return cv2.GaussianBlur(cover, (0, 0), focus)

    def outline(self, outlines):
        rng = self.rng
        points = outlines[rng.integers(len(outlines))] * rng.uniform(0.75, 1.25, 2) * rng.choice([-1, 1])
        angle = rng.uniform(0, 2 * np.pi)
        turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        points = points @ turn * FINE * self.scale * spread(rng, 0.45, 1.3)
        cv2.fillPoly(self.canvas, [np.rint(points + self._place()).astype(np.int32)], self._opacity())

    def fibre(self):
        rng = self.rng
        steps = int(spread(rng, 4, 70))
        bend = spread(rng, 0.03, 0.4)
        headings = rng.uniform(0, 2 * np.pi) + np.cumsum(rng.normal(rng.normal(0, bend / 2), bend, steps))
        self._stroke(headings, 6 * self.scale, spread(rng, 2, 9) * self.scale, self._opacity(), 0.1)

    def scratches(self, count):
        """Parallel ones, mostly along the film. Some are short dashes, and some run right across."""
        rng = self.rng
        heading = rng.choice([0, np.pi / 2, rng.uniform(0, np.pi)], p=[0.35, 0.35, 0.3])
        scatter = spread(rng, 0.005, 0.1)
        usual = spread(rng, 6, 300)
        flicker = spread(rng, 0.02, 0.5)
        for _ in range(count if usual < 60 else 1 + count // 4):
            length = usual * spread(rng, 0.4, 2.5)
            steps = int(np.clip(length / 4, 3, 60))
            bend = rng.choice([0, 0, rng.normal(0, 0.01)])
            headings = heading + rng.normal(0, scatter) + bend * np.arange(steps)
            width = spread(rng, 0.5, 2) * max(1, 2 * self.scale)
            self._stroke(headings, length / steps, width, 255 * spread(rng, 0.07, 0.8), flicker)

    def _stroke(self, headings, step, width, opacity, flicker):
        points = np.cumsum(FINE * step * np.c_[np.cos(headings), np.sin(headings)], axis=0)
        points = np.rint(points - points.mean(axis=0) + self._place()).astype(int).tolist()
        swell = np.convolve(self.rng.normal(0, flicker, len(points) + 2), np.ones(3), "valid")
        values = np.minimum(255, opacity * np.exp(swell)).tolist()
        for start, end, value in zip(points, points[1:], values, strict=False):
            cv2.line(self.canvas, start, end, value, max(1, round(FINE * width) - 1))

    def _place(self):
        return self.rng.random(2) * self.canvas.shape[::-1]

    def _opacity(self):
        return min(255, 255 * self.rng.uniform(self.faintest, 1.15))


def dirt(shape, scale, amount, outlines, rng):
    """H x W float32 from 0 to 1, with about `amount` marks in a mixture that differs from scan to scan."""
    layer = Dirt(shape, scale, rng)
    shares = rng.dirichlet([5, 2.5, 0.5, 0.12, 0.02, 0.8])
    *counts, fibres = rng.poisson(amount * shares)
    if rng.random() < 0.45:
        for _ in range(1 + int(amount / 40)):
            layer.scratches(int(spread(rng, 1, 12)))
    for kind, count in zip(("Dust", "Dirt", "Short hair", "Long hair", "Scratch"), counts, strict=True):
        for _ in range(count):
            layer.outline(outlines[kind])
    for _ in range(fibres):
        layer.fibre()
    return layer.cover()
