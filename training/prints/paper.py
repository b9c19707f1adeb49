"""A print as a thing: its border, the cut of its edge, its shadow, and the corners that hold it."""

from typing import NamedTuple

import cv2
import numpy as np

from training.prints.drawing import flat, noise, paint, pick, polygon, tinted, writing


class Paper(NamedTuple):
    border: float
    """A share of the shorter side, as are the next two."""
    foot: float
    rounding: float
    deckle: float
    """Pixels."""
    colour: np.ndarray
    holders: float | None
    """The level of its photo corners."""


def any_paper(rng):
    border = 0 if rng.random() < 0.58 else pick(rng, rng.uniform(0.02, 0.07), rng.uniform(0.03, 0.11))
    colour = pick(rng, rng.uniform(235, 254), rng.uniform(195, 245)) + pick(rng, 0, 4, 14) * rng.random() * np.array(
        [0.7, 0, -1.6]
    )
    return Paper(
        border,
        rng.uniform(0.15, 0.3) if border and rng.random() < 0.15 else border,
        rng.uniform(0.02, 0.09) if rng.random() < 0.17 else 0,
        rng.uniform(0.5, 1.5) if border and rng.random() < 0.35 else 0,
        colour + rng.normal(0, 1.5, 3),
        pick(rng, 20, 40, 235, 150) if rng.random() < 0.1 else None,
    )


def printed(rng, paper, size, picture_of):
    """`picture_of` makes a picture of a given size."""
    border, foot = (round(share * min(size)) for share in (paper.border, paper.foot))
    if not border:
        return picture_of(size)
    pixels = flat(size, paper.colour) + tinted(noise(rng, size, (50, 50)) * rng.uniform(0, 2.5))
    if foot > border and rng.random() < 0.6:
        paint(pixels, 50, writing(rng, size, 6))
    inner = pixels[border:-foot, border:-border]
    inner[:] = np.minimum(picture_of(inner.shape[1::-1]), np.float32(paper.colour.max() + 4))
    return pixels


def _cut(rng, paper, size):
    """How much of each pixel of its rectangle the paper covers."""
    across, down = (side / 2 - np.abs(np.arange(side, dtype=np.float32) - (side - 1) / 2) for side in size)
    radius = paper.rounding * min(size) + 3
    depth = radius - np.hypot((radius - across).clip(0), (radius - down[:, None]).clip(0))
    if not paper.rounding:
        depth = np.minimum(across, down[:, None])
    if paper.deckle:
        depth = depth - paper.deckle * (0.5 + 0.5 * noise(rng, size, (2, 2))).clip(0, 1.5)
    if rng.random() < 0.04:  # A corner is torn off.
        depth = np.minimum(
            depth, np.add.outer(np.arange(size[1]), np.arange(size[0])) - rng.uniform(0.1, 0.25) * min(size)
        )
    return np.float32(depth + 0.5).clip(0, 1)


def lay(rng, sheet, corners, paper, picture_of, shadow):
    """Put a print on the sheet. Returns the slices of the sheet around it, and how much of each pixel it covers."""
    size = tuple(max(12, round(np.linalg.norm(corners[0] - corners[other]))) for other in (1, 3))
    first = (corners.min(0) - 6).clip(0, np.subtract(sheet.shape[1::-1], 2)).astype(int)
    last = np.maximum(corners.max(0) + 7, first + 2).astype(int)
    slices = np.s_[first[1] : last[1], first[0] : last[0]]
    part = sheet[slices]
    extent = part.shape[1::-1]
    own = np.float32([(0, 0), (size[0], 0), size, (0, size[1])])
    warp = cv2.getPerspectiveTransform(own - 0.5, np.float32(corners - first - 0.5))
    cover = cv2.warpPerspective(_cut(rng, paper, size), warp, extent)
    move = np.float32([[1, 0, shadow[1]], [0, 1, shadow[2]]])
    shade = cv2.warpAffine(cv2.GaussianBlur(cover, (0, 0), pick(rng, 0.4, 0.6, 0.6, 1.4)), move, extent)
    part *= tinted(1 - shadow[0] * shade * (1 + 0.4 * noise(rng, extent, (60, 60))))
    pixels = printed(rng, paper, size, picture_of)
    if rng.random() < 0.2:  # A cut edge catches the light.
        pixels[pick(rng, np.s_[0], np.s_[-1], np.s_[:, 0], np.s_[:, -1])] += rng.uniform(10, 70)
    paint(part, cv2.warpPerspective(pixels, warp, extent, borderMode=cv2.BORDER_REPLICATE), cover)
    if paper.holders is not None:
        _hold(rng, part, corners - first, paper.holders, rng.uniform(0.1, 0.2) * min(size))
    return slices, cover


def _hold(rng, part, corners, level, length):
    opacity = pick(rng, 1, 1, 0.3)
    for index, corner in enumerate(corners):
        one, other = (step / np.linalg.norm(step) for step in corners[[index - 1, index - 3]] - corner)
        tip = corner - 1.3 * (one + other)
        paint(part, level, opacity * polygon(part.shape[1::-1], [tip, tip + length * one, tip + length * other]))
