"""A part of the photo as SAM 2.1 sees it. The last few are remembered, so that only a first click is slow."""

import hashlib
import threading
from collections.abc import Sequence
from functools import lru_cache

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.picture import Picture
from inpaint_core.finding.objects.prompt import Pixel, Prompt, holds
from inpaint_core.models import store
from inpaint_core.models.catalogue import SAM2
from inpaint_core.models.sam2 import CELL, SIDE, Hint, Label, Report

_REMEMBERED = 4  # Each takes 20 MB, and up to 16 more for its answers.
_ANSWERS = 16
_FINGERPRINT_SIDE = 512

_views: dict[tuple[Box, int, bytes], "View"] = {}
_listing = threading.Lock()
_studying = threading.Lock()


class View:
    def __init__(self, pixels: Array, box: Box, side: int, report: Report) -> None:
        self.box = box
        self.photo = Box.of(pixels)
        self.cells = side // CELL
        """Along each side of a mask."""
        report(0)
        model = store.load(SAM2)
        self.picture = Picture.of(pixels, box, side, side)
        features = model.encode(self.picture.colours, report)
        self.decode = lru_cache(_ANSWERS)(lambda hints: model.decode(features, hints))

    @property
    def cell_size(self) -> tuple[float, float]:
        """In the photo's pixels."""
        return self.box.width / self.cells, self.box.height / self.cells

    def cell_at(self, point: Pixel) -> tuple[int, int]:
        """Row and column."""
        x, y = self.picture.place_of(point)
        return y // CELL, x // CELL

    def cells_at(self, points: Sequence[Pixel]) -> list[tuple[int, int]]:
        return [self.cell_at(point) for point in points if holds(self.box, point)]

    def cells_under(self, area: Area) -> Mask:
        cells = cv2.resize(area.mask(self.box).view(np.uint8), (self.cells, self.cells))
        return np.asarray(cells > 0)

    def pixel_at(self, row: int, column: int) -> Pixel:
        width, height = self.cell_size
        return self.box.x + int((column + 0.5) * width), self.box.y + int((row + 0.5) * height)

    def hints(self, prompt: Prompt) -> tuple[Hint, ...]:
        places: list[tuple[float, float, Label]] = []
        if prompt.outline:
            box = prompt.outline.box
            places += [(box.x, box.y, Label.TOP_LEFT), (box.right, box.bottom, Label.BOTTOM_RIGHT)]
        for points, label in ((prompt.points, Label.INSIDE), (prompt.not_points, Label.OUTSIDE)):
            places += [(x + 0.5, y + 0.5, label) for x, y in points if holds(self.box, (x, y))]
        left, top, width, height = self.box
        return tuple(Hint((x - left) / width, (y - top) / height, label) for x, y, label in places)


def view_of(pixels: Array, box: Box, report: Report, side: int = SIDE) -> View:
    """Views are known by what they show, so a photo that was changed in place gets new ones."""
    key = box, side, _fingerprint(pixels[box.slices])
    if view := _recalled(key):
        return view
    with _studying:
        view = _recalled(key) or View(pixels, box, side, report)
        with _listing:
            _views[key] = view
            if len(_views) > _REMEMBERED:
                del _views[next(iter(_views))]
    return view


def _recalled(key: tuple[Box, int, bytes]) -> View | None:
    with _listing:
        if key in _views:
            _views[key] = _views.pop(key)
        return _views.get(key)


def _fingerprint(pixels: Array) -> bytes:
    """Of a sample that is finer than a mask's cells. Every pixel would take longer than the click."""
    down, across = (max(1, side // _FINGERPRINT_SIDE) for side in pixels.shape[:2])
    return hashlib.sha256(np.ascontiguousarray(pixels[::down, ::across]).data).digest()
