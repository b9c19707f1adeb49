"""The places where an automatic mend is most likely wrong."""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.resizing import covered, zoomed_shape
from inpaint_core.finding.viewing import small_view
from inpaint_core.project.edits.fill import FillEdit
from inpaint_core.project.project import Project
from inpaint_core.project.render import composed

WORKING_SIDE = 780
REACH = 28
"""A place is a square that reaches this far from its middle, in pixels of the working copy."""
LEAST_RISK = 0.02


class Place(NamedTuple):
    area: Area
    """The mended pixels there."""
    edit: int
    """The index of the edit that has most of them."""
    risk: float
    """From 0 to 1."""
    box: Box
    """What to show of the photo."""


def risky_places(project: Project, check: Callable[[], None] = lambda: None, most: int = 5) -> list[Place]:
    """Of the automatic mends that still show, riskiest first. `check` is a cancel point."""
    owners = _owners(project)
    if not owners.any():
        return []
    shape = zoomed_shape(owners, WORKING_SIDE / np.sqrt(owners.size))
    before, after = (
        small_view(each, shape[::-1]) for each in (project.ground, composed(project.ground, project.edits))
    )
    check()
    mended = covered(owners > 0, shape)
    risks = risk_map(before, after, mended) * mended
    places: list[Place] = []
    zoom = len(owners) / shape[0]
    while len(places) < most and risks.max() > LEAST_RISK:
        check()
        _, risk, _, (x, y) = cv2.minMaxLoc(risks)
        risks[Box(x, y, 1, 1).grown(REACH).intersection(Box.of(risks)).slices] = 0
        box = Box(int(x * zoom), int(y * zoom), 1, 1).grown(int((REACH + 1) * zoom) + 1).intersection(project.bounds)
        here = owners[box.slices]
        if here.any():
            edit = int(np.bincount(here[here > 0]).argmax()) - 1
            places.append(Place(Area.of(here > 0, box.x, box.y), edit, risk, box))
    return places


def _owners(project: Project) -> Array:
    """For each pixel that shows an automatic fill, one more than that edit's index."""
    owners = np.zeros(project.photo.pixels.shape[:2], np.uint16)
    for index, edit in enumerate(project.edits):
        if edit.visible and not edit.step:
            owners[edit.area.points()] = 0
        elif edit.visible and isinstance(edit, FillEdit):
            owners[edit.area.points()] = index + 1
    return owners


def risk_map(before: Array, after: Array, mended: Mask) -> Array:
    """How much structure each mend lies in, and how much it changed."""
    old, new = (each.mean(axis=2, dtype=np.float32) / 255 for each in (before, after))
    structure = cv2.GaussianBlur(np.abs(new - cv2.GaussianBlur(new, (0, 0), 3)), (0, 0), 4)
    change = cv2.GaussianBlur(np.abs(old - new) * mended, (0, 0), 3)
    return np.asarray(np.tanh(20 * structure * np.sqrt(change)), np.float32)
