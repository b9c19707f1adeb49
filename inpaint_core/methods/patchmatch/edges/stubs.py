"""Stubs: the visible ends of the edges that run into a hole."""

from functools import cache
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.patchmatch.edges.sampling import sample
from inpaint_core.methods.patchmatch.pyramid import grown

STEP = 2  # pixels between the points of a stub
_ALONG = np.arange(0, 48, STEP, dtype=np.float32)
NEARNESS = 1 / (1 + _ALONG / 16)
"""How much each point counts: the edge may change further from the hole."""
_ASIDE = 10
_STANDOFF = 2  # Stubs start this far from the hole, where the blur no longer sees it.
REACH = int(_ALONG[-1]) + _ASIDE
_FARTHEST_START = 12
_MOST_STUBS = 64
_LEAST_STEP = 4.0  # of 255, across two pixels
_FAN = np.exp(1j * np.radians(np.arange(-75, 76, 6))).astype(np.complex64)
_FAN_ALONG = np.arange(1, 20, 3, dtype=np.float32)
_FADED = 0.45  # A stub ends where it keeps less than this of its contrast.
_SHORTEST = 4  # points
_SIDES = np.array([-3, -1.5, 1.5, 3], np.float32)


class Stubs(NamedTuple):
    """Each array has a row for each stub."""

    points: Array
    """Along the edge, away from the hole."""
    weights: Array
    """How clearly the edge shows at each point, up to 1; 0 beyond its end."""
    headings: Array
    """Away from the hole."""
    profiles: Array
    """The colours at a few places across the edge."""

    @property
    def steps(self) -> Array:
        """The change of colour across the edge."""
        return np.asarray(self.profiles[:, 2] - self.profiles[:, 1])


def smoothed(features: Array, source: Mask) -> Array:
    """The picture that edges are traced on. Its fourth channel is 1 where it shows."""
    picture: Array = features.astype(np.float32)
    fill_smoothly(picture, ~source)
    picture = cv2.GaussianBlur(picture, (5, 5), 0.8)
    picture[..., 3] = source
    return picture


def find_stubs(picture: Array, hole: Mask, source: Mask) -> Stubs:
    starts, outwards = _crossings(picture, hole, source)
    return _traced(picture, starts, _headings(picture, starts, outwards))


def step_across(picture: Array, points: Array, normals: Array) -> Array:
    """The change of colour across the points, or zero where that is hidden."""
    before, after = sample(picture, points - normals), sample(picture, points + normals)
    return np.asarray((after - before) * (before[..., 3:] + after[..., 3:] > 1.5))


def _lengths(colours: Array) -> Array:
    return np.asarray(np.sqrt(np.einsum("...c,...c", colours[..., :3], colours[..., :3])))


def _crossings(picture: Array, hole: Mask, source: Mask) -> tuple[Array, Array]:
    """The strongest peaks of the gradient on a path round the hole, and the way out at each."""
    hidden = grown(~source & grown(hole, _FARTHEST_START), _STANDOFF + 1)
    paths, _ = cv2.findContours(hidden.view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)
    rings = [path.reshape(-1, 2).astype(np.float32).view(np.complex64)[:, 0] for path in paths]
    points = np.concatenate(rings)
    tangents = np.concatenate([np.roll(ring, -5) - np.roll(ring, 5) for ring in rings])
    strength = np.hypot(*(_lengths(step_across(picture, points, np.array(way, np.complex64))) for way in (1, 1j)))
    peaks = np.flatnonzero(
        (strength > np.roll(strength, 1))
        & (strength >= np.roll(strength, -1))
        & (strength > _LEAST_STEP)
        & (tangents != 0)
    )
    peaks = peaks[np.argsort(-strength[peaks], kind="stable")[:_MOST_STUBS]]
    return points[peaks], 1j * tangents[peaks] / np.abs(tangents[peaks])


def _headings(picture: Array, starts: Array, outwards: Array) -> Array:
    """Of a fan of rays from each start, the one with the greatest mean step across it."""
    rays = outwards[:, None] * _FAN
    steps = step_across(picture, starts[:, None] + rays * _FAN_ALONG[:, None, None], 1j * rays)
    return np.asarray(rays[np.arange(len(rays)), _lengths(steps.sum(axis=0)).argmax(axis=1)])


@cache
def _arcs() -> tuple[Array, Array]:
    """Gentle arcs as their distance beside a ray at each point, and as templates that favour the near end."""
    shift, slope, bend = (
        each.reshape(-1, 1)
        for each in np.meshgrid((-1, 0, 1), np.linspace(-0.12, 0.12, 9), np.linspace(-0.007, 0.007, 11))
    )
    arcs = (shift + slope * _ALONG + bend * _ALONG * (_ALONG - _FAN_ALONG[-1])).clip(2 - _ASIDE, _ASIDE - 2)
    templates = (1 - np.abs(np.arange(-_ASIDE, _ASIDE + 1) - arcs[..., None])).clip(0) * NEARNESS[:, None]
    return arcs, templates.reshape(len(arcs), -1).T.astype(np.float32)


def _traced(picture: Array, starts: Array, headings: Array) -> Stubs:
    """Follow each edge along the arc that fits it best, to a fraction of a pixel, for as long as it shows."""
    grid = (_ALONG[:, None] + 1j * np.arange(-_ASIDE - 1, _ASIDE + 2)).astype(np.complex64)
    strips = sample(picture, starts[:, None, None] + headings[:, None, None] * grid)
    contrast = (strips[:, : len(_FAN_ALONG), _ASIDE + 2] - strips[:, : len(_FAN_ALONG), _ASIDE]).sum(axis=1)
    contrast[:, 3] = 0
    tones = (
        strips.reshape(len(starts), grid.size, 4) @ (contrast / (_lengths(contrast)[:, None] + 1e-6))[..., None]
    ).reshape(strips.shape[:3])
    ridges = (tones[..., 2:] - tones[..., :-2]) * (strips[..., 2:, 3] + strips[..., :-2, 3] > 1.5)
    arcs, templates = _arcs()
    course = arcs[(ridges.reshape(len(starts), len(templates)) @ templates).argmax(axis=1)]
    beside = np.rint(course).astype(int)[..., None] + np.arange(-2, 3)
    near = np.take_along_axis(ridges, beside + _ASIDE, 2)
    height = np.maximum(np.maximum(near[..., 1], near[..., 2]), near[..., 3])
    crest = (near - height[..., None] / 2).clip(0) + 1e-6
    aside = np.einsum("...i,...i", crest, beside) / np.einsum("...i->...", crest)
    share = height / (height[:, :6].mean(axis=1, keepdims=True).clip(_LEAST_STEP))
    counts = np.cumsum(share.clip(max=2 * _FADED) - _FADED, axis=1).argmax(axis=1) + 1
    weights = share.clip(0, 1) * (np.arange(len(_ALONG)) < counts[:, None])
    points = starts[:, None] + headings[:, None] * (_ALONG + 1j * aside)
    profiles = sample(picture, points[:, 1:7, None] + 1j * headings[:, None, None] * _SIDES).mean(axis=1)[..., :3]
    kept = counts >= _SHORTEST
    return Stubs(points[kept], weights[kept], headings[kept], profiles[kept])
