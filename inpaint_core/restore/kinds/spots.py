"""Foxing, mould, ink, fly specks and small flakes; and crazing, whose hairlines are too many to be pieces."""

from collections.abc import Iterator

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask, brightness, colour_channels, from_float, to_float
from inpaint_core.base.box import Box
from inpaint_core.finding.pieces import Pieces
from inpaint_core.finding.scan import Scan
from inpaint_core.finding.spots.crazing import hairlines
from inpaint_core.finding.spots.finder import spot_pieces
from inpaint_core.methods.common.smooth import fill_smoothly
from inpaint_core.project.edits.crazing import CrazingEdit
from inpaint_core.project.edits.edit import Edit, Patch
from inpaint_core.project.edits.stain import StainEdit
from inpaint_core.restore.kinds.kind import Job, Kind

_SMALLEST_STAIN = 5  # pixels of radius; a smaller spot hides too little of the picture to be worth lifting
_SOFTNESS = 0.13  # of that radius: a stain has no detail finer than this
_DETAIL_RANGE = 0.6, 1.4
"""The picture shows through a spot whose fine detail is within this range of that around it."""


def _find(scan: Scan) -> Pieces:
    return spot_pieces(scan.survey, scan.pixels.shape)


def _mend(job: Job) -> Iterator[Edit]:
    lost = job.area
    if job.area:
        lifted, stains = _lifted(job)
        lost = Area.of(job.area.mask() & ~stains.mask(job.area.box), *job.area.box[:2])
        if stains:
            yield StainEdit(Patch(stains, lifted))
    if lost:
        yield job.filled("spots", lost)
    if job.scan:
        mask = hairlines(job.pixels[job.box.slices], job.scan.survey, job.check) & ~job.spared.mask(job.box)
        if area := Area.of(mask, job.box.x, job.box.y):
            yield CrazingEdit(Patch(area, job.pixels[area.points()]), Patch(area, job.filled("spots", area).values))


def _lifted(job: Job) -> tuple[Array, Area]:
    """The spots through which the picture shows, and their pixels with the stain taken out."""
    _, labels, stats, _ = cv2.connectedComponentsWithStats(job.area.mask().view(np.uint8))
    result, stains = job.pixels.copy(), np.zeros(job.pixels.shape[:2], bool)
    for *sides, size in stats[1:][stats[1:, -1] > np.pi * _SMALLEST_STAIN**2].tolist():
        job.check()
        radius = (size / np.pi) ** 0.5
        own = Box(*sides)
        box = own.moved(*job.area.box[:2]).grown(round(radius)).intersection(Box.of(result))
        number = np.bincount(labels[own.slices].ravel())[1:].argmax() + 1
        spot = Area.of(labels[own.slices] == number, *own.moved(*job.area.box[:2])[:2]).mask(box)
        unsound = job.area.mask(box) | job.distrust.mask(box)
        if (clean := _without_stain(job.pixels[box.slices], spot, unsound, radius)) is not None:
            result[box.slices][spot] = clean[spot]
            stains[box.slices] |= spot
    return result[stains], Area.of(stains)


def _without_stain(crop: Array, spot: Mask, unsound: Mask, radius: float) -> Array | None:
    """The spot's own fine detail on the tones of its surroundings. None if that detail is not the picture's."""
    layers = to_float(np.atleast_3d(crop))
    around = layers.copy()
    fill_smoothly(around, unsound)
    stain = np.atleast_3d(cv2.GaussianBlur(layers - around, (0, 0), _SOFTNESS * radius))
    grey = brightness(layers)
    detail = np.square(grey - cv2.GaussianBlur(grey, (0, 0), _SOFTNESS * radius))
    if (
        unsound.all()
        or not _DETAIL_RANGE[0] < np.sqrt(detail[spot].mean() / (detail[~unsound].mean() + 1e-12)) < _DETAIL_RANGE[1]
    ):
        return None
    colours = colour_channels(layers)
    layers[..., :colours] -= stain[..., :colours]
    return from_float(layers, crop.dtype).reshape(crop.shape)


SPOTS = Kind("spots", _find, _mend)
