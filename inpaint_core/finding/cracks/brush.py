"""Marking a crack or a thread that the user points at, however faint."""

from collections.abc import Callable, Sequence

import cv2
import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.area import Area, dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.checks import checked_image
from inpaint_core.base.errors import InpaintError
from inpaint_core.base.levels import white_level
from inpaint_core.base.resizing import covered
from inpaint_core.finding.cracks import network
from inpaint_core.finding.cracks.outline import LEAST_EXTENT, outlined
from inpaint_core.finding.cracks.paths import cost_from, way_back
from inpaint_core.finding.cracks.skeleton import touching
from inpaint_core.finding.cracks.threads import thread_chances, thread_extent

SIZES = 0.55, 1.0
"""Of the working copy. Soft and broad cracks show at the smaller."""
PLAIN = 0.6
"""Under a stroke, all that is believed this much is marked, with what hangs on to it."""
HANGING_ON = 0.25
FAINTEST = 0.04
"""A stretch of the best path that is believed less than this is no crack."""
STRETCH = 41
STEP_COST = 0.25  # Of a step along a sure crack. The less it is, the further a path goes round to stay on one.
DETOUR = 0.35  # How far a crack may stray from the line between its ends, as a share of that line.
SNAP = 5  # How far a click may miss, in pixels of the working copy.
HALF_WIDTH = 3
UNBROKEN = 0.6  # A thread must show along this share of its path.


def crack_under(image: ArrayLike, stroke: Area) -> Area:
    """The cracks under a rough stroke, at their true width. Nothing, if there is plainly none."""
    pixels = checked_image(image)
    box = stroke.box.intersection(Box.of(pixels))
    if not stroke.mask(box).any():
        return Area.nothing()
    view = _View(pixels, box)
    painted = stroke.mask(view.box)
    under = covered(painted, view.grey.shape)
    belief, extent = view.look(under)
    rows, columns = _along_stroke(belief * extent, under)
    believed = cv2.blur(belief[rows, columns][None], (STRETCH, 1))[0] > FAINTEST
    path = _drawn(under.shape, rows[believed], columns[believed])
    likely = (belief > HANGING_ON) & under
    crack = view.marked(path, touching(likely, path | (belief > PLAIN)), extent, painted)
    return Area.union([crack, _thread(view, lambda chance: _along_stroke(chance, under), painted)])


def crack_between(image: ArrayLike, start: Sequence[float], end: Sequence[float]) -> Area:
    """The crack that runs between two points (x, y), at its true width. It is followed across any gaps."""
    pixels = checked_image(image)
    ends = np.array([_checked_point(point, pixels) for point in (start, end)])
    reach = DETOUR * float(np.hypot(*(ends[1] - ends[0]))) + 2 * SNAP / network.working_zoom(pixels)
    view = _View(pixels, Box(*cv2.boundingRect(ends)).grown(round(reach)))
    first, last = (view.place_of(point) for point in ends)
    corridor = np.zeros(view.grey.shape, np.uint8)
    cv2.line(corridor, first, last, 1, max(1, round(2 * reach * view.zoom)))
    belief, extent = view.look(corridor > 0)

    def follow(chance: Array) -> tuple[Array, Array]:
        costs = _costs(chance)
        return way_back(cost_from(costs, _snapped(costs, first)), _snapped(costs, last))

    path = _drawn(belief.shape, *follow(belief * extent))
    crack = view.marked(path, _beside(path, (belief > HANGING_ON) & (extent > LEAST_EXTENT)), extent)
    return Area.union([crack, _thread(view, follow)])


class _View:
    """A part of the photo, at the size at which the finder sees it."""

    def __init__(self, pixels: Array, box: Box) -> None:
        self.zoom = network.working_zoom(pixels)
        self.white = white_level(pixels)
        self.box = box.grown(round(network.CONTEXT / self.zoom)).intersection(Box.of(pixels))
        self.crop = pixels[self.box.slices]
        self.grey = network.grey_copy(self.crop, self.zoom, self.white)

    def place_of(self, point: Array) -> tuple[int, int]:
        x, y = (point - self.box[:2] + 0.5) / self.box[2:] * self.grey.shape[::-1]
        return int(x), int(y)

    def look(self, wanted: Mask) -> network.Evidence:
        return network.evidence_in(self.grey, SIZES, _go_on, wanted)

    def marked(self, path: Mask, sure: Mask, extent: Array, within: Mask | bool = True) -> Area:
        extent = np.maximum(extent * (sure | dilated(path, HALF_WIDTH)), dilated(path, 1) * np.float32(0.5))
        return Area.of(outlined(self.crop, self.grey, self.white, extent, _go_on) & within, self.box.x, self.box.y)


def _thread(view: _View, follow: Callable[[Array], tuple[Array, Array]], within: Mask | bool = True) -> Area:
    """The thread that `follow` finds in a map of chances, if one runs all the way."""
    chances = thread_chances(view.grey)
    paths = [follow(chance) for chance in chances]
    dark, light = (chance[path] for chance, path in zip(chances, paths, strict=True))
    is_dark = bool(dark.mean() >= light.mean())
    if np.mean((dark if is_dark else light) > 0.5) < UNBROKEN:
        return Area.nothing()
    path = _drawn(view.grey.shape, *paths[not is_dark])
    return view.marked(path, path, thread_extent(view.grey, is_dark), within)


def _go_on() -> None:
    """A stroke is over too soon to be cancelled."""


def _checked_point(point: Sequence[float], pixels: Array) -> Array:
    """The nearest pixel of the photo."""
    problem = f"A crack's end must be a point (x, y) with finite coordinates, not {point!r}."
    try:
        place = np.array(point, np.float64)
    except (ValueError, TypeError) as error:
        raise InpaintError(problem) from error
    if place.shape != (2,) or not np.isfinite(place).all():
        raise InpaintError(problem)
    return place.clip(0, np.subtract(pixels.shape[1::-1], 1)).astype(np.int32)


def _costs(chance: Array) -> Array:
    costs: Array = STEP_COST - np.log(chance.clip(1e-4, 1))
    return costs


def _snapped(costs: Array, place: tuple[int, int], reach: int = SNAP) -> tuple[int, int]:
    """The likeliest crack pixel near a place."""
    box = Box(*place, 1, 1).grown(reach).intersection(Box.of(costs))
    x, y = cv2.minMaxLoc(costs[box.slices])[2]
    return box.x + x, box.y + y


def _along_stroke(chance: Array, under: Mask) -> tuple[Array, Array]:
    """The likeliest path from one end of a stroke to the other."""
    depth = cv2.distanceTransform(np.pad(under, 1).view(np.uint8), cv2.DIST_L2, 5)[1:-1, 1:-1]
    radius = float(depth.max())
    ys, xs = np.nonzero(depth > radius / 2)
    first = np.hypot(xs - xs.mean(), ys - ys.mean()).argmax()
    last = np.hypot(xs - xs[first], ys - ys[first]).argmax()
    costs = np.where(under, _costs(chance), np.float32(1e3))
    start, end = (_snapped(costs, (int(xs[index]), int(ys[index])), round(radius)) for index in (first, last))
    return way_back(cost_from(costs, start), end)


def _drawn(shape: tuple[int, ...], rows: Array, columns: Array) -> Mask:
    mask = np.zeros(shape, bool)
    mask[rows, columns] = True
    return mask


def _beside(path: Mask, damage: Mask) -> Mask:
    """The damage as far to each side of a path as it is wide there, and so not the branches that leave it."""
    depth = cv2.distanceTransform(damage.view(np.uint8), cv2.DIST_L2, 5)
    deepest = cv2.dilate(depth, np.ones((9, 9), np.uint8))
    reach = np.zeros(path.shape, np.uint8)
    for y, x in np.argwhere(path).tolist():
        cv2.circle(reach, (x, y), int(min(2 * deepest[y, x], max(path.shape))) + 1, 1, -1)
    return touching(damage & (reach > 0), path)
