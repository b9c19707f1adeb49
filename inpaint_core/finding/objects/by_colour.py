"""Selecting without a model: GrabCut inside an outline, and a region of like colour round a click."""

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask, convert
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.grabcut import grab_cut, without_crumbs
from inpaint_core.finding.objects.picture import Picture
from inpaint_core.finding.objects.prompt import Pixel, Prompt, holds

_GRABCUT_SIDE = 480
_GRABCUT_PASSES = 4
_GROWING_SIDE = 1200
_TOLERANCE = 32  # of 255, in each channel


def select(pixels: Array, prompt: Prompt) -> Area:
    if not prompt.outline:
        return _grow(pixels, prompt)
    beyond = tuple(point for point in prompt.points if not holds(prompt.outline.box, point))
    found = _cut_out(pixels, prompt.outline, prompt)
    return Area.union([found, _grow(pixels, Prompt(None, beyond, prompt.not_points))]) if beyond else found


def similar_colour(pixels: Array, at: Pixel, tolerance: int, within: Box, connected: bool) -> Area:
    """What has about the colour at (x, y), with a pixel more for its blended edge."""
    colours = np.ascontiguousarray(convert(np.atleast_3d(pixels)[within.slices], np.uint8))
    alike = _alike(colours, (at[0] - within.x, at[1] - within.y), tolerance, connected)
    return Area.of(alike, within.x, within.y).grown(1, Box.of(pixels))


def _alike(colours: Array, at: Pixel, tolerance: int, connected: bool) -> Mask:
    colour = np.atleast_1d(colours[at[1], at[0]]).astype(float)
    alike = cv2.inRange(colours, tuple(colour - tolerance), tuple(colour + tolerance))
    if connected:
        cv2.floodFill(alike, None, at, (1,), flags=8)
    return np.asarray(alike == (1 if connected else 255))


def _margin(picture: Picture) -> float:
    """An object's edge is blended with its ground, and left behind it would be a halo."""
    return 2 + 3.5 * picture.shrink


def _grow(pixels: Array, prompt: Prompt) -> Area:
    picture = Picture.within(pixels, Box.of(pixels), _GROWING_SIDE)
    found = np.any([_region(picture, point, _TOLERANCE) for point in prompt.points], axis=0)
    return picture.area_of(without_crumbs(found & ~_unwanted(picture, prompt), picture, prompt), _margin(picture))


def _region(picture: Picture, point: Pixel, tolerance: int) -> Mask:
    smooth = cv2.medianBlur(picture.colours, 5)  # Grain would leave a region full of pinholes.
    return _alike(smooth, picture.place_of(point), tolerance, connected=True)


def _unwanted(picture: Picture, prompt: Prompt) -> Mask:
    """Round each point that is not on the object, the widest region of its colour that spares those that are."""
    unwanted = np.zeros(picture.size[::-1], bool)
    kept = [picture.place_of(point)[::-1] for point in prompt.points if holds(picture.box, point)]
    for point in (point for point in prompt.not_points if holds(picture.box, point)):
        regions = (_region(picture, point, _TOLERANCE >> halvings) for halvings in range(3))
        unwanted |= next((region for region in regions if not any(region[place] for place in kept)), False)
    return unwanted


def _cut_out(pixels: Array, outline: Area, prompt: Prompt) -> Area:
    box = outline.box.grown(8 + max(outline.box.width, outline.box.height) // 6).intersection(Box.of(pixels))
    picture = Picture.within(pixels, box, _GRABCUT_SIDE)
    inside = picture.mask_of(outline)
    labels = np.where(inside, cv2.GC_PR_FGD, cv2.GC_BGD)
    if inside.all():  # The photo's own edge is then the only sample of the ground.
        labels[[0, -1]] = labels[:, [0, -1]] = cv2.GC_PR_BGD
    found = grab_cut(picture, labels, prompt, _GRABCUT_PASSES)
    if not found.any():
        return outline
    return picture.area_of(without_crumbs(found & ~_unwanted(picture, prompt), picture, prompt), _margin(picture))
