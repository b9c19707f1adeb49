"""A part of the photo as DINOv2 sees it. The last few are remembered, so that only a first click is slow."""

import hashlib
import threading
from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.dinov2.token_graph import Token, TokenGraph
from inpaint_core.finding.objects.picture import Picture
from inpaint_core.finding.objects.prompt import Pixel
from inpaint_core.models import store
from inpaint_core.models.catalogue import DINOV2
from inpaint_core.models.dinov2 import PATCH

_TOKENS = 900
_FEWEST_ACROSS = 6
_REMEMBERED = 8  # Each takes about 10 MB.

_views: dict[tuple[Box, bytes], "View"] = {}
_computing = threading.Lock()


@dataclass(frozen=True, eq=False)
class View:
    picture: Picture
    graph: TokenGraph

    def token_at(self, point: Pixel) -> Token:
        x, y = self.picture.place_of(point)
        return y // PATCH, x // PATCH

    def tokens_under(self, area: Area) -> Mask:
        cover = self.picture.mask_of(area).astype(np.float32)
        return np.asarray(cv2.resize(cover, self.graph.shape[::-1], interpolation=cv2.INTER_AREA) >= 0.5)

    def area_of(self, tokens: Mask) -> Area:
        return self.picture.area_of(tokens.repeat(PATCH, axis=0).repeat(PATCH, axis=1), 0)

    def box_of(self, tokens: Mask) -> Box:
        """Where some tokens lie in the photo."""
        x, y, width, height = self.picture.box
        rows, columns = self.graph.shape
        around = Box.around(tokens)
        left, right = (x + column * width // columns for column in (around.x, around.right))
        top, bottom = (y + row * height // rows for row in (around.y, around.bottom))
        return Box.between(left, top, max(right, left + 1), max(bottom, top + 1))

    def cuts_off(self, tokens: Mask, photo: Box) -> bool:
        """Whether some tokens reach a side of the view beyond which the photo goes on."""
        box = self.picture.box
        open_sides = box.x > photo.x, box.y > photo.y, box.right < photo.right, box.bottom < photo.bottom
        sides = tokens[:, 0], tokens[0], tokens[:, -1], tokens[-1]
        return any(is_open and side.any() for is_open, side in zip(open_sides, sides, strict=True))


def view_of(pixels: Array, box: Box) -> View:
    """Views are known by what they show, so a photo that was changed in place gets new ones."""
    rows = int(np.clip(round((_TOKENS * box.height / box.width) ** 0.5), _FEWEST_ACROSS, _TOKENS // _FEWEST_ACROSS))
    columns = round(_TOKENS / rows)
    picture = Picture.of(pixels, box, columns * PATCH, rows * PATCH)
    key = box, hashlib.sha256(picture.colours.data).digest()
    with _computing:
        view = _views.pop(key, None) or View(picture, TokenGraph(store.load(DINOV2).tokens(picture.colours)))
        _views[key] = view
        if len(_views) > _REMEMBERED:
            del _views[next(iter(_views))]
    return view
