"""Ribbons: the narrow bands along guides, drawn before the rest of the hole.

Patches move by whole pixels and do not turn, so an edge made of them wavers. A ribbon is resampled instead: the band
beside the guide is run on into the hole from both ends, back and forth, and the two are blended on the way.
"""

from collections.abc import Sequence
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.methods.patchmatch.edges.sampling import evenly, headings_of, rescaled, sample
from inpaint_core.methods.patchmatch.pyramid import Layer, Masks, patch_centres

_SPACING = 0.6  # Points this close leave no pixel out.
_LONGEST_RUN = 16  # half widths
_NARROWEST = 1.5  # The least half width, in a coarse level's own pixels.
_WIDEST_SETTLED = 5
_FEATHERED = 1.1  # The finished ribbon is this much wider, and fades over its outer half.
_BLEND_RATE = 1.5
_CORNERS = np.array([-1 - 1j, -1 + 1j, 1 - 1j, 1 + 1j], np.complex64)
_FOOTPRINT = 0.5


class _Drawing(NamedTuple):
    places: Array
    """Flat indices."""
    values: Array
    aside: Array
    """The distance from the guide, as a share of the half width."""


class Ribbons:
    """The ribbons of `half` a width along some guides, which are lines of complex points in the crop."""

    def __init__(self, guides: Sequence[Array], source: Mask, half: float) -> None:
        self._half = half
        self._hidden = np.zeros(0, int)
        lines = [line for guide in guides if len(line := evenly(guide, _SPACING)) > 1]
        if not lines:
            return
        self._points = np.concatenate(lines)
        self._headings = np.concatenate([headings_of(line) for line in lines])
        across = self._points[:, None] + self._headings[:, None] * np.array([-1j, 0, 1j]) * half
        shows = sample(source.view(np.uint8), across, cv2.INTER_NEAREST).all(axis=(1, 2))
        # The guides are cut into stretches that show and stretches that do not. For each hidden point, `_ends` has
        # the nearest point that shows before it and after it, and `_runs` how many points show from there on.
        owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
        cuts = np.flatnonzero(np.diff(2 * owners + shows, prepend=-1, append=-1))
        self._hidden = np.flatnonzero(~shows)
        stretch = np.searchsorted(cuts, self._hidden, "right")
        self._ends = np.stack([cuts[stretch - 1] - 1, cuts[stretch]])
        runs = np.pad(np.diff(cuts), 1)[np.stack([stretch - 1, stretch + 1])]
        same_guide = np.append(owners, -1)[self._ends] == owners[self._hidden]
        self._runs = np.minimum(runs * same_guide, int(_LONGEST_RUN * half / _SPACING))

    def settle(self, layer: Layer) -> Array:
        """Draw them into a layer's features, and return the pixels drawn."""
        # Finer levels only polish what they inherit, so they need no ribbon.
        if not len(self._hidden) or self._half > _WIDEST_SETTLED * layer.masks.scale:
            return self._hidden[:0]
        drawing = self._draw(layer.features, layer.masks, self._half, cv2.INTER_LINEAR)
        layer.features.reshape(-1, 4)[drawing.places] = drawing.values + 0.5
        return drawing.places

    def lay_over(self, filled: Array, box: Box, image: Array, masks: Masks) -> None:
        """Blend them into `filled`, which is `box` of `image`."""
        if len(self._hidden):
            drawing = self._draw(image, masks, _FEATHERED * self._half, cv2.INTER_CUBIC)
            ys, xs = np.divmod(drawing.places, image.shape[1])
            at = ys - box.y, xs - box.x
            filled[at] += (drawing.values - filled[at]) * (2 - 2 * drawing.aside[:, None]).clip(0, 1)

    def _draw(self, picture: Array, masks: Masks, half: float, interpolation: int) -> _Drawing:
        half = max(_NARROWEST, half / masks.scale)
        points = rescaled(self._points, 1 / masks.scale)
        places, rows = self._covered(points, masks, half)
        feet = self._hidden[rows]
        ys, xs = np.divmod(places, picture.shape[1])
        aside = ((xs + 1j * ys - points[feet]) / self._headings[feet]).imag
        origins, shares = self._origins(rows, masks.scale)
        origins = points[origins] + 1j * aside * self._headings[origins]
        corners = origins + _CORNERS[:, None, None] * _FOOTPRINT
        readable = patch_centres(masks.source, 1) if interpolation == cv2.INTER_CUBIC else masks.source
        shares *= sample(readable.view(np.uint8), corners, cv2.INTER_NEAREST)[..., 0].all(axis=0)
        total = shares.sum(axis=0)
        drawn = total > 0
        blend = (sample(picture, origins, interpolation) * shares[..., None]).sum(axis=0)
        return _Drawing(places[drawn], blend[drawn] / total[drawn, None], np.abs(aside[drawn]) / half)

    def _covered(self, points: Array, masks: Masks, half: float) -> tuple[Array, Array]:
        """The hole's pixels under a ribbon, each with the hidden point nearest to it."""
        height, width = masks.hole.shape
        steps = np.arange(2 * int(half / _SPACING) + 1)
        outwards = (steps + 1) // 2 * (-1) ** steps * _SPACING
        feet = self._hidden[:: masks.scale]
        cover = (points[feet] + 1j * outwards[:, None] * self._headings[feet]).ravel()
        ys, xs = np.rint(cover.imag).astype(int), np.rint(cover.real).astype(int)
        flat = ys * width + xs
        inside = np.flatnonzero(
            (ys >= 0) & (ys < height) & (xs >= 0) & (xs < width) & masks.hole.take(flat, mode="clip")
        )
        places, first = np.unique(flat[inside], return_index=True)
        return places, inside[first] % len(feet) * masks.scale

    def _origins(self, rows: Array, scale: int) -> tuple[Array, Array]:
        """For some hidden points, the point to copy from beyond either end, and its share of the blend."""
        ends = self._ends[:, rows]
        runs = self._runs[:, rows]
        travelled = np.abs(ends - self._hidden[rows])
        # A coarse pixel on the rim is partly hidden, so the run starts further out.
        skipped = np.minimum(int(_NARROWEST * (scale - 1) / _SPACING), runs - 1)
        length = runs - 1 - skipped
        back = skipped + length - np.abs(travelled % (2 * length).clip(1) - length)
        origins = (ends + back * np.array([[-1], [1]])).clip(0, len(self._points) - 1)
        nearness = travelled[::-1] / travelled.sum(axis=0)
        return origins, (0.5 + _BLEND_RATE * (nearness - 0.5)).clip(1e-4, 1) * (runs > 0)
