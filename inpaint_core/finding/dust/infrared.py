"""Dust in a film scanner's infrared picture. Dyes let infrared through, so nearly all that is dark in it is dirt."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.finding.pieces import Pieces

_FLOOR = 0.02  # of white. It keeps the noise of the blacks from ruling the logarithms.
_COARSE = 8  # pixels. Marks up to about twice as wide are not taken for background.
_MOST_GHOST = 0.4  # of the picture's contrast. Dyes leave a tenth or so, and silver nearly all.
_LEAST_DETAIL = 0.004
_LEAST_NOISE = 0.005
_OUTLINE, _TAKEN = 3.0, 7.0  # times the noise
_HALO = 0.1  # of a mark's depth
_OPAQUE = 1.0  # The film's holder, or a slide's mount, is this much denser than the film.


def marks_in_infrared(infrared: Array, red: Array) -> Pieces | None:
    """As `marks_in`, from two float32 planes. None if the infrared is blank or shows the picture, as silver does."""
    density = _density(infrared)
    picture = _density(red)
    ghost = _ghost(density, picture)
    if abs(ghost) > _MOST_GHOST or not np.ptp(density):
        return None
    # Taking the ghost out may overshoot on a lamp in the dark, so a mark must be dark as it was scanned too.
    depth = np.minimum(_depth(density - ghost * picture), _depth(density))
    noise = max(_LEAST_NOISE, 1.48 * float(np.median(np.abs(depth[::3, ::3]))))
    outline = depth > np.maximum(_OUTLINE * noise, _HALO * cv2.dilate(depth, np.ones((5, 5), np.uint8)))
    count, labels = cv2.connectedComponents(outline.view(np.uint8))
    deepest = np.full(count, 1e-9)
    np.maximum.at(deepest, labels[outline].astype(np.intp), depth[outline])
    return Pieces(labels, 0.5 + 0.4 * np.log2(deepest / (_TAKEN * noise)))


def _density(plane: Array) -> Array:
    return np.asarray(-np.log(plane + np.float32(_FLOOR * float(plane.max()) + 1e-9)))


def _background(plane: Array) -> Array:
    """At a coarse size, and without the dust."""
    size = [max(1, side // _COARSE) for side in plane.shape[::-1]]
    return cv2.medianBlur(cv2.resize(plane, size, interpolation=cv2.INTER_AREA), 5)


def _ghost(density: Array, picture: Array) -> float:
    """How much of the picture's contrast shows. By a median, since a mount's edge is as bold in both."""
    ours, theirs = (each - cv2.blur(each, (7, 7)) for each in map(_background, (density, picture)))
    telling = np.abs(theirs) > max(_LEAST_DETAIL, np.median(np.abs(theirs)))
    return float(np.median(ours[telling] / theirs[telling])) if telling.any() else 0


def _depth(density: Array) -> Array:
    """How much denser each pixel is than the film round it; 0 on and beside what is opaque."""
    background = _background(density)
    opaque = cv2.dilate((background > np.quantile(background, 0.2) + _OPAQUE).view(np.uint8), np.ones((5, 5), np.uint8))
    size = density.shape[::-1]
    depth: Array = cv2.GaussianBlur(density, (0, 0), 0.6) - cv2.resize(background, size)
    depth[cv2.resize(opaque, size, interpolation=cv2.INTER_NEAREST_EXACT) > 0] = 0
    return depth
