"""Laying a guide that was drawn by hand onto the edge that it means."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.methods.patchmatch.edges.sampling import evenly, headings_of, rescaled, sample
from inpaint_core.methods.patchmatch.pyramid import Layer

_OVERRUN = 24  # A guide is taken to go on this far beyond its ends, in case it was drawn only to the rim.
_ROUNDING = 2.0  # of corners, which would tear a ribbon
_SLACK = 3  # How far beside its edge a guide may lie.
_PROFILE = 4  # The half width of the part of an edge that is compared.
_NEAR = 48  # points from the hole
_SMOOTHING = 5  # points
_LEAST_ENERGY = 20.0


def snapped(guide: Array, layer: Layer) -> Array:
    """An N x 2 guide as complex points, moved sideways so that the edge looks alike all along it."""
    scale = layer.masks.scale
    points = evenly(_extended(rescaled(guide @ (1, 1j), 1 / scale)), 1)
    height, width = layer.valid.shape
    inside = np.flatnonzero((points.real >= 0) & (points.real < width) & (points.imag >= 0) & (points.imag < height))
    points = points[inside.min(initial=len(points)) : inside.max(initial=0) + 1]
    if len(points) > _SMOOTHING:
        inner = cv2.GaussianBlur(points.view(float).reshape(-1, 2), (1, 0), 0.1, sigmaY=_ROUNDING).view(complex)[:, 0]
        points[_OVERRUN // 2 : -_OVERRUN // 2] = inner[_OVERRUN // 2 : -_OVERRUN // 2]
        normals = 1j * headings_of(points)
        points += normals * _misses(layer, points, normals)
    return rescaled(points, scale)


def _extended(line: Array) -> Array:
    line = line[np.append(True, np.abs(np.diff(line)) > 1e-6)]
    if len(line) > 1:
        for end, inner in ((0, 1), (-1, -2)):
            heading = line[end] - line[inner]
            line[end] += _OVERRUN * heading / abs(heading)
    return np.asarray(line)


def _misses(layer: Layer, points: Array, normals: Array) -> Array:
    """How far beside each point the edge lies. It is measured near the hole, and interpolated in it."""
    reach = _SLACK + _PROFILE + 1
    across = points[:, None] + normals[:, None] * np.arange(-reach, reach + 1)
    shows = sample(layer.masks.source.view(np.uint8), across, cv2.INTER_NEAREST).all(axis=(1, 2))
    in_hole = sample(layer.masks.hole.view(np.uint8), points, cv2.INTER_NEAREST)
    distances = cv2.distanceTransform(1 - in_hole, cv2.DIST_L1, 3)[:, 0]
    rows = np.flatnonzero(shows & (distances < _NEAR))
    if len(rows) < _SMOOTHING:
        return np.zeros(len(points))
    strips = sample(layer.features, across[rows])[..., :3].astype(np.float32)
    slopes = cv2.blur(strips[:, 2:] - strips[:, :-2], (1, _SMOOTHING))
    windows = np.lib.stride_tricks.sliding_window_view(slopes, 2 * _PROFILE + 1, axis=1)
    # The model is the profile nearest to the hole, centred on its contrast.
    nearest = distances[rows].argmin()
    energy = np.square(slopes[nearest]).sum(axis=1)
    if energy.sum() < _LEAST_ENERGY:
        return np.zeros(len(points))
    middle = np.clip(round(np.average(np.arange(len(energy)), weights=energy)) - _PROFILE, 0, 2 * _SLACK)
    fits = np.einsum("rsct,ct->rs", windows, windows[nearest, middle])
    crests = (fits - fits.max(axis=1, keepdims=True) / 2).clip(0) + 1e-6
    misses = crests @ np.arange(-_SLACK, _SLACK + 1) / crests.sum(axis=1)
    knots = []
    values = []
    for stretch in np.split(np.arange(len(rows)), np.flatnonzero(np.diff(rows) > 1) + 1):
        if len(stretch) >= _SMOOTHING:
            ends = rows[stretch[[0, -1]]]
            knots += list(ends)
            values += list(np.polyval(np.polyfit(rows[stretch], misses[stretch], 1), ends))
    return np.asarray(np.interp(np.arange(len(points)), knots or [0], values or [0]))
