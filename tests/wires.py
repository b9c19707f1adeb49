"""Wires drawn on photos."""

import cv2
import numpy as np


def sagging(start, end, sag):
    """Points along a wire that hangs `sag` pixels at its middle."""
    shares = np.linspace(0, 1, 200)[:, None]
    return np.add(start, shares * np.subtract(end, start)) + 4 * shares * (1 - shares) * (0, sag)


def with_wire(photo, path, width, tone=35):
    """The photo with a wire as soft as a lens leaves it, and how much of each pixel that covers."""
    normals = np.gradient(path, axis=0)[:, ::-1] * (1, -1)
    normals *= width / 2 / np.hypot(*normals.T)[:, None]
    fine = 4 if photo.size < 1e7 else 1
    banks = (np.vstack([path + normals, (path - normals)[::-1]]) + 0.5) * fine - 0.5
    cover = np.zeros(np.multiply(photo.shape[:2], fine), np.uint8)
    cv2.fillPoly(cover, [np.int32(banks * 16)], 255, shift=4)
    cover = cv2.resize(cover, photo.shape[1::-1], interpolation=cv2.INTER_AREA) / np.float32(255)
    cover = cv2.GaussianBlur(cover, (0, 0), 0.6)
    return np.uint8(photo + cover[..., None] * (np.float32(tone) - photo) + 0.5), cover
