"""The areas that the marking tools make. Coordinates are continuous: pixel (0, 0) spans 0 to 1."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.files.colour import for_display
from inpaint_core.retouch.frame import Point

_GRABCUT_SIDE = 480


def bounds_of(points: Sequence[Point], margin: float = 0.0) -> Box:
    xs, ys = zip(*points, strict=True)
    left, top, right, bottom = min(xs) - margin, min(ys) - margin, max(xs) + margin, max(ys) + margin
    return Box.between(math.floor(left), math.floor(top), math.floor(right) + 1, math.floor(bottom) + 1)


def line(start: Point, end: Point, radii: tuple[float, float], photo: Box) -> Iterator[Area]:
    """A round brush dragged along a segment, in short pieces so that a long diagonal needs no large box."""
    pieces = 1 + int(math.dist(start, end) / max(64, 2 * max(radii)))
    stops = np.linspace((*start, radii[0]), (*end, radii[1]), pieces + 1).tolist()
    for (x0, y0, r0), (x1, y1, r1) in pairwise(stops):
        box = bounds_of([(x0, y0), (x1, y1)], max(r0, r1)).intersection(photo)
        if not box.area:
            continue
        ys, xs = (np.arange(size, dtype=np.float32) + np.float32(0.5) for size in (box.height, box.width))
        xs, ys, dx, dy = xs + np.float32(box.x - x0), ys[:, None] + np.float32(box.y - y0), x1 - x0, y1 - y0
        along = ((xs * dx + ys * dy) / max(dx * dx + dy * dy, 1e-9)).clip(0, 1)
        across, down, radius = xs - along * dx, ys - along * dy, r0 + along * (r1 - r0)
        inside = across * across + down * down <= radius * radius
        if min(r0, r1) < 0.75:  # The finest brush still marks every pixel that the pointer crosses.
            inside |= (np.abs(across) <= 0.5) & (np.abs(down) <= 0.5)
        yield Area.of(inside, box.x, box.y)


def polygon(points: Sequence[Point], photo: Box) -> Area:
    box = bounds_of(points).intersection(photo)
    if not box.area:
        return Area.nothing()
    mask = np.zeros((box.height, box.width), np.uint8)
    cv2.fillPoly(mask, [np.floor(np.array(points) - (box.x, box.y)).astype(np.int32)], 1)
    return Area.of(mask.view(bool), box.x, box.y)


def rectangle(box: Box) -> Area:
    return Area.of(np.ones((box.height, box.width), bool), box.x, box.y)


def quadrilateral(corners: Sequence[Point], photo: Box) -> Area:
    """The pixels whose centres are inside a convex outline."""
    points = np.array(corners)
    inwards = np.sign(points.mean(axis=0) - points)
    return polygon([(x, y) for x, y in (points + inwards / 2).tolist()], photo)


def similar_colour(pixels: Array, at: tuple[int, int], tolerance: int, within: Box, connected: bool) -> Area:
    """What has about the colour at (x, y), with a pixel more for its blended edge."""
    colours = for_display(pixels[within.slices])
    seed = at[0] - within.x, at[1] - within.y
    colour = colours[seed[1], seed[0]].astype(float)
    alike = cv2.inRange(colours, colour - tolerance, colour + tolerance)
    if connected:
        cv2.floodFill(alike, None, seed, 1, flags=8)
    return Area.of(alike == (1 if connected else 255), within.x, within.y).grown(1, Box.of(pixels))


def cut_out(pixels: Array, outline: Area, hints: Sequence[tuple[Area, bool]]) -> Area:
    """The object inside a rough outline, by GrabCut. A hint says that an area is object, or is not."""
    photo = Box.of(pixels)
    box = outline.box.grown(8 + max(outline.box.width, outline.box.height) // 6).intersection(photo)
    shrink = max(1.0, max(box.width, box.height) / _GRABCUT_SIDE)
    size = max(1, round(box.width / shrink)), max(1, round(box.height / shrink))

    def small(area: Area) -> Mask:
        return cv2.resize(area.mask(box).view(np.uint8) * np.uint8(255), size, interpolation=cv2.INTER_AREA) > 64

    labels = np.where(small(outline), cv2.GC_PR_FGD, cv2.GC_BGD).astype(np.uint8)
    for area, is_object in hints:
        labels[small(area)] = cv2.GC_FGD if is_object else cv2.GC_BGD
    if min(np.count_nonzero(labels & 1), np.count_nonzero(~labels & 1)) < 10:
        return outline
    colours = for_display(cv2.resize(pixels[box.slices], size, interpolation=cv2.INTER_AREA))[..., :3].copy()
    cv2.setRNGSeed(0)
    cv2.grabCut(colours, labels, (0, 0, 0, 0), np.zeros((1, 65)), np.zeros((1, 65)), 4, cv2.GC_INIT_WITH_MASK)
    found = _without_crumbs(labels & 1, labels == cv2.GC_FGD) & (labels != cv2.GC_BGD)
    if not found.any():
        return outline
    found = cv2.resize(found.view(np.uint8) * np.uint8(255), (box.width, box.height)) > 127
    # An object's edge is blended with its ground, and left behind it would be a halo.
    found = Area.of(found, box.x, box.y).grown(round(2 + 3.5 * shrink), photo).mask(box)
    for area, is_object in hints:
        found[area.mask(box)] = is_object
    return Area.of(found, box.x, box.y)


def _without_crumbs(found: Array, certain: Mask) -> Mask:
    """The large parts, with their holes closed."""
    outlines = cv2.findContours(found, cv2.RETR_EXTERNAL, cv2.CHAIN_APPROX_SIMPLE)[0]
    largest = max(map(cv2.contourArea, outlines), default=0)
    kept = certain.astype(np.uint8)
    cv2.drawContours(
        kept, [outline for outline in outlines if cv2.contourArea(outline) >= largest / 50], -1, 1, cv2.FILLED
    )
    return kept.view(bool)
