"""The picture of a project: adjustments(frame(the ground with the visible edits laid over it, in order))."""

from collections.abc import Iterable
from dataclasses import replace

import cv2

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.files.captioning import captioned
from inpaint_core.files.colour import for_display
from inpaint_core.files.photo import Photo
from inpaint_core.files.reframing import reframed
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.project import Project
from inpaint_core.retouch.frame import Frame

SMALL_BOX = 10_000
"""Up to so many pixels, handling all of a box is quicker than listing the points of an area in it."""


def paste(edit: Edit, image: Array, x: int = 0, y: int = 0) -> None:
    """Write an edit into an image whose corner lies at (x, y). Pixels outside the image are passed over."""
    left, top, width, height = edit.box
    left, top = left - x, top - y
    if width * height < SMALL_BOX and 0 <= left <= image.shape[1] - width and 0 <= top <= len(image) - height:
        image[top : top + height, left : left + width][edit.area.mask()] = edit.values
        return
    box = Box.of(image).moved(x, y)
    shared = box.intersection(edit.box)
    if not shared.area:
        return
    ys, xs = edit.area.points()
    values = edit.values
    if shared != edit.box:
        inside = (ys >= box.y) & (ys < box.bottom) & (xs >= box.x) & (xs < box.right)
        ys, xs = ys[inside], xs[inside]
        values = values[inside]
    image[ys - y, xs - x] = values


def composed(original: Array, edits: Iterable[Edit], box: Box | None = None) -> Array:
    """A new picture of `box` with the visible edits laid over the original, in order."""
    box = box or Box.of(original)
    image = original[box.slices].copy()
    for edit in edits:
        if edit.visible:
            paste(edit, image, box.x, box.y)
    return image


def small_picture(project: Project, side: int) -> Array:
    """What Save writes, as display pixels at most `side` long."""
    frame = project.frame or Frame.whole(project.bounds)
    whole = composed(project.ground, project.edits) if project.edits else project.ground
    pixels = frame.reduced_picture(whole, 2 * side)
    scale = min(1.0, side / max(pixels.shape[:2]))
    size = max(1, round(pixels.shape[1] * scale)), max(1, round(len(pixels) * scale))
    small = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA)
    for adjustment in project.over_edits:
        small = adjustment.apply(small, max(size) / max(frame.size))
    return for_display(small, project.photo.metadata.icc)


def rendered(project: Project) -> Photo:
    """What Save writes."""
    pixels = composed(project.ground, project.edits)
    if project.frame:
        pixels = project.frame.apply(pixels)
    for adjustment in project.over_edits:
        pixels = adjustment.apply(pixels)
    photo = captioned(project.photo, project.caption) if project.caption else project.photo
    if project.frame:
        return reframed(photo, pixels, project.frame.matrix)
    return replace(photo, pixels=pixels)
