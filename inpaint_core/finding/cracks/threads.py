"""Threads and hairs, which are so smooth that the network sees them only in parts."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array

SCALES = 1.0, 2.0, 3.5
"""About half a thread's width, in pixels of the working copy."""
FAINTEST = 0.003
"""The least curvature that counts, however fine the grain."""
PLAIN = 4.0
"""A thread's curvature, as a multiple of the usual."""


def thread_chances(grey: Array) -> tuple[Array, Array]:
    """From 0 to 1, how much each pixel is like the middle of a dark thread, and of a light one."""
    dark, light = np.zeros((2, *grey.shape), np.float32)
    for scale in SCALES:
        soft = cv2.GaussianBlur(grey, (0, 0), scale)
        xx, yy, xy = (cv2.Sobel(soft, -1, *order, scale=scale**2 / 4) for order in ((2, 0), (0, 2), (1, 1)))
        slope = np.hypot(*(cv2.Sobel(soft, -1, *order, scale=scale / 8) for order in ((1, 0), (0, 1))))
        # A blob curves both ways, and the side of an edge slopes as much as it curves.
        across = np.minimum(np.hypot(xx - yy, 2 * xy), np.abs(xx + yy))
        strength = (across - 1.5 * slope) / max(FAINTEST, PLAIN * float(np.median(across)))
        dark, light = np.maximum(dark, strength * (xx + yy > 0)), np.maximum(light, strength * (xx + yy < 0))
    return dark**2 / (1 + dark**2), light**2 / (1 + light**2)


def thread_extent(grey: Array, dark: bool) -> Array:
    """1 on the pixels that a thread nearby would cover, and else 0."""
    disc = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (13, 13))
    depth = cv2.morphologyEx(
        cv2.GaussianBlur(grey, (0, 0), 0.7), cv2.MORPH_BLACKHAT if dark else cv2.MORPH_TOPHAT, disc
    )
    return np.asarray(depth > 0.35 * cv2.dilate(depth, disc), np.float32)
