"""Turning the prints on a scan into documents of their own."""

import secrets
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.files.atomic import with_ending
from inpaint_core.files.photo import Photo
from inpaint_core.files.reframing import reframed
from inpaint_core.finding.prints import search_sheet
from inpaint_core.finding.prints.geometry import grown, inside, sides
from inpaint_core.project.project import Project
from inpaint_core.project.records import Print
from inpaint_core.retouch.frame import Corners, Frame, as_corners, translation

_MARGIN = 0.06  # of a print's longer side, kept around it so that its frame can be corrected


def frame_at(project: Project, corners: ArrayLike) -> Frame | None:
    """The frame of a print at these corners, the same way up as the project. None if it changes nothing."""
    whole = Frame.whole(project.bounds)
    frame = (project.frame or whole).with_corners(corners, project.bounds)
    return None if frame == whole else frame


def framed(project: Project) -> tuple[Project, tuple[Corners, ...]]:
    """The split step: the project after it, and the outlines to split it along if it is surely several prints.

    A single print gets its frame, and one that has a frame keeps it. Doubtful outlines are left waiting.
    """
    if "split" in project.steps:
        return project, ()
    project = replace(project, steps=project.steps | {"split"})
    if project.frame and project.frame.corners != Frame.whole(project.bounds).corners:
        return project, ()
    found = search_sheet(project.photo.pixels)
    outlines = tuple(_trimmed(corners, project) for corners in found.outlines)
    if not found.is_sure:
        return replace(project, waiting_prints=outlines), ()
    if len(outlines) == 1:
        return replace(project, frame=frame_at(project, outlines[0])), ()
    return project, outlines


def _trimmed(corners: Array, scan: Project) -> Corners:
    """The pixels on a print's very edge are half page. A side on the scan's own edge has none of that."""
    is_on_page = inside(corners + sides(corners) / 2, scan.photo.pixels.shape, 0.5)
    return as_corners(grown(corners, -1.0 * is_on_page))


def prints_of(project: Project) -> list[Project]:
    """What the split step leaves to be restored: a project for each print."""
    project, outlines = framed(project)
    return split_prints(project, outlines) or [project]


def plan_prints(project: Project, outlines: Sequence[ArrayLike]) -> tuple[Print, ...]:
    """For each outline, the part of the scan that holds it, with a margin."""
    prints = []
    for corners in outlines:
        frame = frame_at(project, corners) or Frame.whole(project.bounds)
        part = frame.box.grown(round(_MARGIN * max(frame.size))).intersection(project.bounds)
        moved = replace(frame, corners=as_corners(np.array(frame.corners) - (part.x, part.y)))
        prints.append(Print(secrets.token_hex(6), part, moved))
    return tuple(prints)


def print_name(scan: str, number: int) -> str:
    return with_ending(Path(scan), f"-{number}").name


def part_of(scan: Photo, part: Box) -> Photo:
    return reframed(scan, scan.pixels[part.slices].copy(), translation(-part.x, -part.y))


def print_project(scan: Project, planned: Print, name: str) -> Project:
    """It has the scan's work so far, as far as that lies on it."""
    part = planned.part
    assert part
    edits = (edit.within(part) for edit in scan.edits)
    doubts = (doubt._replace(area=doubt.area.within(part)) for doubt in scan.doubts)
    if scan.waiting_prints:  # Its fading was measured over the whole sheet, for want of knowing its prints.
        scan = replace(scan.adjusted(replace(scan.tone, fade=None)), steps=scan.steps - {"tone"})
    return replace(
        scan,
        photo=part_of(scan.photo, part),
        name=name,
        marks=scan.marks.within(part),
        edits=tuple(edit for edit in edits if edit.area),
        editing=None,
        frame=planned.frame,
        steps=scan.steps | {"split"},
        doubts=tuple(doubt for doubt in doubts if doubt.area),
        suspected=scan.suspected.within(part),
        waiting_prints=(),
        prints=(),
        left_out=False,
        saves=(),
    )


def split_prints(project: Project, outlines: Sequence[ArrayLike]) -> list[Project]:
    prints = enumerate(plan_prints(project, outlines), 1)
    return [print_project(project, planned, print_name(project.name, number)) for number, planned in prints]
