"""Seeded masks for damaging a clean photo on purpose."""

from collections.abc import Callable

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask

_REFERENCE_AREA = 768 * 512


def _count(mask: Array, on_reference: int) -> int:
    return max(1, round(on_reference * (mask.size / _REFERENCE_AREA) ** 0.5))


def _scratches(mask: Array, random: np.random.Generator) -> None:
    for _ in range(_count(mask, 10)):
        heading = random.uniform(0, 2 * np.pi) + np.cumsum(random.normal(0, 0.12, random.integers(20, 60)))
        path = 8 * np.cumsum(np.c_[np.cos(heading), np.sin(heading)], axis=0)
        points = random.uniform(0, mask.shape[::-1]) + path - path[len(path) // 2]
        cv2.polylines(mask, [points.astype(np.int32)], False, 1, int(random.integers(1, 7)))


def _dust(mask: Array, random: np.random.Generator) -> None:
    for _ in range(_count(mask, 120)):
        cv2.circle(mask, random.integers(mask.shape[::-1]).tolist(), int(random.integers(1, 5)), 1, -1)


def _text(mask: Array, random: np.random.Generator) -> None:
    words = ["lacuna", "summer", "1962", "grandmother", "proof", "sample", "copy", "harbour", "August"]
    middle = np.array(mask.shape[::-1]) // 2
    lines = min(6, 1 + len(mask) // 60)
    for line in range(lines):
        corner = max(2, int(middle[0] - 300 + random.integers(40))), int(middle[1] + 50 * (line - lines / 2) + 30)
        ink = np.zeros((50, 620), np.uint8)
        cv2.putText(ink, " ".join(random.choice(words, 5)), (0, 35), cv2.FONT_HERSHEY_SIMPLEX, 1.0, 255, 2)
        part = mask[max(0, corner[1] - 35) :, corner[0] :][:50, :620]
        part |= ink[: len(part), : part.shape[1]] > 64


def _blocks(mask: Array, random: np.random.Generator) -> None:
    for _ in range(min(_count(mask, 90), 1 + mask.size // 4000)):
        y, x = 8 * random.integers(np.maximum(1, np.array(mask.shape) // 8))
        mask[y : y + 8, x : x + 8 * random.choice([1, 1, 1, 2, 4])] = 1


def _hole(mask: Array, random: np.random.Generator) -> None:
    radius = min(250, np.sqrt(random.uniform(0.01, 0.04) * mask.size / np.pi))
    angle = np.linspace(0, 2 * np.pi, 90, endpoint=False)
    wobble = np.sum(
        [random.uniform(0, 0.3 / k) * np.cos(k * angle + random.uniform(0, 7)) for k in range(2, 7)], axis=0
    )
    stretch = random.uniform(0.7, 1.4)
    outline = radius * (1 + wobble)[:, None] * np.c_[np.cos(angle) * stretch, np.sin(angle) / stretch]
    cv2.fillPoly(mask, [(random.uniform(0.15, 0.85, 2) * mask.shape[::-1] + outline).astype(np.int32)], 1)


DAMAGES: dict[str, Callable[[Array, np.random.Generator], None]] = {
    "scratches": _scratches,
    "dust": _dust,
    "text": _text,
    "blocks": _blocks,
    "hole": _hole,
}


def damage_mask(kind: str, shape: tuple[int, ...], seed: int) -> Mask:
    mask = np.zeros(shape[:2], np.uint8)
    DAMAGES[kind](mask, np.random.default_rng(seed))
    return mask.view(bool)
