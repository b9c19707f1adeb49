"""The areas that the marking tools make. Coordinates are continuous: pixel (0, 0) spans 0 to 1."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.retouch.frame import Point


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
        xs = xs + np.float32(box.x - x0)
        ys = ys[:, None] + np.float32(box.y - y0)
        dx = x1 - x0
        dy = y1 - y0
        along = ((xs * dx + ys * dy) / max(dx * dx + dy * dy, 1e-9)).clip(0, 1)
        across = xs - along * dx
        down = ys - along * dy
        radius = r0 + along * (r1 - r0)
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
