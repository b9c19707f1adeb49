"""Joining the fill to the photo. Patches only resemble what crosses the rim, and kriging continues it exactly."""

from collections.abc import Generator

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask, bordered, copy_where
from inpaint_core.base.box import Box
from inpaint_core.base.threads import each_in_turns, spans
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.methods.kriging import guide_of
from inpaint_core.methods.kriging.cells import count_votes, cover
from inpaint_core.methods.kriging.predict import MARGIN, predict_cells

_DEPTH = 5  # pixels into the hole
_FADE = 24
_BLUR = 1.1  # What is finer than this stays the patches' own, so the band keeps its grain.
_TILE = 192
_CONTEXT = 24


def join_to_photo(filled: Array, box: Box, image: Array, hole: Mask) -> Generator[None]:
    """Change `filled`, which is `box` of `image` with its `hole` filled, near the rim."""
    changes: list[tuple[Box, Array]] = []

    def work(tile: Box) -> None:
        seen = tile.grown(_CONTEXT).intersection(Box.of(image))
        unknown = np.ascontiguousarray(hole[seen.slices])
        if unknown.any() and not unknown.all():
            picture = image[seen.slices].copy()
            shared = seen.intersection(box)
            copy_where(
                picture[shared.relative_to(seen).slices], filled[shared.relative_to(box).slices], hole[shared.slices]
            )
            changes.append((tile, _change(picture, unknown)[tile.relative_to(seen).slices]))

    rows, columns = _even_spans(box.y, box.bottom), _even_spans(box.x, box.right)
    yield from each_in_turns(
        work, [Box.between(left, top, right, bottom) for top, bottom in rows for left, right in columns]
    )
    for tile, change in changes:
        filled[tile.relative_to(box).slices] += change


def _even_spans(start: int, stop: int) -> list[tuple[int, int]]:
    count = -(-(stop - start) // _TILE)
    return spans(start, stop, -(-(stop - start) // count))


def _change(picture: Array, hole: Mask) -> Array:
    depths = cv2.distanceTransform(hole.view(np.uint8), cv2.DIST_L2, 3)
    cells = cover(hole.shape, *np.divmod(np.flatnonzero(hole & (depths <= _DEPTH)), hole.shape[1]), backward=False)
    guide = bordered(guide_of(picture), MARGIN, cv2.BORDER_REFLECT)
    predicted = picture.copy()
    count_votes(
        predicted, np.zeros(hole.shape, np.float32), cells.corners, *predict_cells(picture, hole, guide, False, cells)
    )
    change = predicted - picture
    fill_smoothly(change, hole & (depths > _DEPTH))
    change = cv2.GaussianBlur(change, (0, 0), _BLUR).reshape(picture.shape)
    return np.asarray(change * np.square((1 - (depths - 1) / _FADE).clip(0, 1))[..., None])
