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

_PASSES = ((3, 0.8), (1, 1.0))  # How many times smaller each works, and the share of its change that is taken.
DEEP = 110  # pixels. In a deeper hole the finest band is too small a part to show.
_DEEP_PASSES = ((4, 0.9),)
_DEPTH = 6  # pixels into the hole
_FADE, _SHORT_FADE = 24, 16
_BLUR = 0.8  # What is finer than this stays the patches' own, so the band keeps its grain.
_MOSTLY = 127  # of 255
_LOWEST = np.float32(-1e30)
_AROUND = np.ones((7, 7), np.uint8)
_TILE = 192
_CONTEXT = 24


def join_to_photo(filled: Array, box: Box, image: Array, hole: Mask, depth: float, coarse: bool) -> Generator[None]:
    """Change `filled`, which is `box` of `image` with its `hole` filled, near the rim.

    The `coarse` passes come first. They reach further in, and carry the large shapes.
    """
    for scale, share in _DEEP_PASSES if depth > DEEP else _PASSES:
        if coarse or scale == 1:
            yield from _join(filled, box, image, hole, scale, share)


def _join(filled: Array, box: Box, image: Array, hole: Mask, scale: int, share: float) -> Generator[None]:
    changes: list[tuple[Box, Array]] = []

    def work(tile: Box) -> None:
        seen = tile.grown(_CONTEXT * scale).intersection(Box.of(image))
        unknown = np.ascontiguousarray(hole[seen.slices])
        if hole[tile.slices].any() and not unknown.all() and min(unknown.shape) >= scale:
            picture = image[seen.slices].copy()
            shared = seen.intersection(box)
            copy_where(
                picture[shared.relative_to(seen).slices], filled[shared.relative_to(box).slices], hole[shared.slices]
            )
            change = (
                _change(picture, unknown, spread=False)
                if scale == 1
                else _coarse_change(picture, unknown, scale, share)
            )
            changes.append((tile, change[tile.relative_to(seen).slices]))

    rows, columns = _even_spans(box.y, box.bottom, _TILE * scale), _even_spans(box.x, box.right, _TILE * scale)
    yield from each_in_turns(
        work, [Box.between(left, top, right, bottom) for top, bottom in rows for left, right in columns]
    )
    for tile, change in changes:
        filled[tile.relative_to(box).slices] += change


def _coarse_change(picture: Array, hole: Mask, scale: int, share: float) -> Array:
    height, width = hole.shape
    size = width // scale, height // scale
    whole = np.s_[: size[1] * scale, : size[0] * scale]
    small = np.atleast_3d(cv2.resize(picture[whole], size, interpolation=cv2.INTER_AREA))
    cover = cv2.resize(hole[whole].view(np.uint8) * np.uint8(255), size, interpolation=cv2.INTER_AREA)
    small_hole = cover > _MOSTLY
    if small_hole.all() or not small_hole.any():
        return np.zeros_like(picture)
    # A coarse pass also sees what lies beyond a narrow plain margin. Where the patches came out plain, they are right.
    limit = (_variation(small, cover == 255) * small_hole)[..., None]
    change = (share * _change(small, small_hole, spread=True)).clip(-limit, limit)
    change = cv2.resize(np.pad(change, [(0, 1), (0, 1), (0, 0)], "edge"), None, fx=scale, fy=scale)
    return np.atleast_3d(change)[:height, :width]


def _variation(picture: Array, counted: Mask) -> Array:
    """The range of the counted pixels round each pixel, in the channel in which it is widest."""
    where = counted[..., None]
    highs, lows = (cv2.dilate(np.where(where, way, _LOWEST), _AROUND) for way in (picture, -picture))
    return np.asarray(np.maximum.reduce(cv2.split(highs + lows)).clip(0))


def _even_spans(start: int, stop: int, most: int) -> list[tuple[int, int]]:
    count = -(-(stop - start) // most)
    return spans(start, stop, -(-(stop - start) // count))


def _change(picture: Array, hole: Mask, spread: bool) -> Array:
    """A change that is `spread` fades slowly, beyond the band that is predicted."""
    depths = cv2.distanceTransform(hole.view(np.uint8), cv2.DIST_L2, 3)
    cells = cover(hole.shape, *np.divmod(np.flatnonzero(hole & (depths <= _DEPTH)), hole.shape[1]), backward=False)
    guide = bordered(guide_of(picture), MARGIN, cv2.BORDER_REFLECT)
    predicted = picture.copy()
    count_votes(
        predicted, np.zeros(hole.shape, np.float32), cells.corners, *predict_cells(picture, hole, guide, False, cells)
    )
    change = predicted - picture
    if spread:
        fill_smoothly(change, hole & (depths > _DEPTH))
    change = cv2.GaussianBlur(change, (0, 0), _BLUR).reshape(picture.shape)
    return np.asarray(change * np.square((1 - (depths - 1) / (_FADE if spread else _SHORT_FADE)).clip(0, 1))[..., None])
