"""The photos' faces at every size, from a portrait's to a crowd's, and where their eyes, nostrils and mouths are."""

import json
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from training.drawing.sheet import blur, spread

LANDMARKS = json.loads((Path(__file__).parent / "faces.json").read_text())
"""By photo, model-labelled: x and y of two eyes, the nostrils and the mouth, in thousandths of the longer side."""
PARTS = (0.27, 0.14), (0.27, 0.14), (0.3, 0.11), (0.43, 0.17)
"""Half the width and height of each, in distances between the eyes."""


class Face(NamedTuple):
    photo: np.ndarray
    points: np.ndarray


def faces_in(photos):
    """`photos` are by name."""
    return [
        Face(photo, np.reshape(points, (4, 2)) * max(photo.shape) / 1000)
        for name, photo in photos.items()
        for points in LANDMARKS.get(name, ())
    ]


def peopled(rng, crop, faces):
    """An RGB crop from 0 to 1 with one large face or several small ones, and the cover of their features."""
    side = len(crop)
    size = spread(rng, 6, 150)
    cover = np.zeros((side, side), np.float32)
    for _ in range(int(np.clip(45 / size, 1, 5))):
        picture, head, parts = _placed(rng, faces[rng.integers(len(faces))], size * spread(rng, 0.85, 1.2), side)
        picture = picture ** spread(rng, 0.45, 1.3)
        crop, cover = crop + head[..., None] * (picture - crop), np.maximum(cover * (1 - head), parts)
    return np.float32(crop), cover


def _placed(rng, face, size, side):
    left, right, _, mouth = face.points
    own = max(np.linalg.norm(right - left), 0.85 * np.linalg.norm(mouth - (left + right) / 2))
    size = min(size, 2.5 * own)
    shrink = min(1, 1.3 * size / own)
    x, y = np.int32(face.points.mean(axis=0) - 3 * own).clip(0)
    photo = face.photo[y : y + int(6 * own), x : x + int(6 * own)]
    photo = cv2.resize(photo, None, fx=shrink, fy=shrink, interpolation=cv2.INTER_AREA)
    points = (face.points - (x, y)) * shrink
    turn = cv2.getRotationMatrix2D((0, 0), rng.normal(0, 9), size / own / shrink)[:, :2]
    turn = turn @ (np.eye(2) + rng.normal(0, 0.07, (2, 2))) * (rng.choice([-1, 1]), 1)
    anchor = points[rng.integers(4)] if size > 45 else points.mean(axis=0)
    matrix = np.c_[turn, rng.uniform(0.15, 0.85, 2) * side - turn @ anchor]
    picture = cv2.warpAffine(photo, matrix, (side, side), flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE)
    points = points @ turn.T + matrix[:, 2]
    tilt = np.degrees(np.arctan2(*(points[1] - points[0])[::-1]))
    head, parts = np.zeros((2, side, side), np.float32)
    cv2.ellipse(head, (points.mean(axis=0), rng.uniform(0.9, 1.5) * size * np.array([2.7, 3.8]), tilt), 1, -1)
    for point, half in zip(points, PARTS, strict=True):
        cv2.ellipse(parts, (point, 2 * size * np.array(half) + 1, tilt), 1, -1)
    return picture / np.float32(255), blur(head, min(6, size / 6)), parts
