"""Turning the prints on a scan into documents of their own."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.area import Area
from inpaint_core.files.reframing import reframed
from inpaint_core.project.marks import Marks
from inpaint_core.project.project import Project
from inpaint_core.project.render import composed
from inpaint_core.retouch.frame import Frame, as_corners, translation

_MARGIN = 0.06  # of a print's longer side, kept around it so that its frame can be corrected


def frame_at(project: Project, corners: ArrayLike) -> Frame | None:
    """The frame of a print at these corners, the same way up as the project. None if it changes nothing."""
    whole = Frame.whole(project.bounds)
    frame = (project.frame or whole).with_corners(corners, project.bounds)
    return None if frame == whole else frame


def split_prints(project: Project, outlines: Sequence[ArrayLike]) -> Iterator[Project]:
    """For each outline, a project whose original is that part of the scan with the edits so far, and a margin."""
    name = Path(project.name)
    for number, corners in enumerate(outlines, 1):
        frame = frame_at(project, corners) or Frame.whole(project.bounds)
        box = frame.box.grown(round(_MARGIN * max(frame.size))).intersection(project.bounds)
        part = reframed(project.photo, composed(project.photo.pixels, project.edits, box), translation(-box.x, -box.y))
        moved = as_corners(np.array(frame.corners) - (box.x, box.y))
        yield Project(
            part,
            f"{name.stem}-{number}{name.suffix}",
            Marks(Area.of(project.marks.mask.mask(box))),
            frame=replace(frame, corners=moved),
            tone=project.tone,
        )
