"""The places where an automatic mend is most likely wrong."""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.resizing import covered
from inpaint_core.finding.spots.measures import chance, nearby, structure
from inpaint_core.finding.spots.network import Survey, surveyed, working_copy
from inpaint_core.project.edits.fill import FillEdit
from inpaint_core.project.edits.stain import StainEdit
from inpaint_core.project.project import Project
from inpaint_core.project.render import composed

REACH = 48
"""A place is a square that reaches this far from its middle, in pixels of the working copy."""
LEAST_RISK = 0.02
BUSIEST = 0.04
EVEN, GUESS, ORNAMENT, FEATURE = 0.1, 0.4, 1.0, 6.0
SPARSE = 0.2
"""A mend that has few others near it is more often a mistake than one in a field of damage."""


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
    survey = surveyed(project.ground, check)
    shape = survey.grey.shape
    mended = covered(owners > 0, shape)
    risks = risk_map(survey, working_copy(composed(project.ground, project.edits)), mended) * mended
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
    """For each pixel that shows an automatic fill or lifted spot, one more than that edit's index."""
    owners = np.zeros(project.photo.pixels.shape[:2], np.uint16)
    for index, edit in enumerate(project.edits):
        if edit.visible and not edit.step:
            owners[edit.area.points()] = 0
        elif edit.visible and isinstance(edit, FillEdit | StainEdit):
            owners[edit.area.points()] = index + 1
    return owners


def risk_map(survey: Survey, after: Array, mended: Mask) -> Array:
    """From 0 to 1: how much a mend changed, times how likely it is that what changed was part of the picture.

    A fill in a busy place is a guess, even if the damage was real. In a face, any wrong guess shows.
    """
    grey = cv2.cvtColor(after, cv2.COLOR_RGB2GRAY) / np.float32(255)
    damage = np.maximum(survey.near.lines, survey.near.spots)
    unexplained = 1 - nearby(chance(damage))
    busy = structure(grey, mended).clip(max=BUSIEST) / BUSIEST
    features = nearby(survey.features, 3) ** 2
    weight = (
        EVEN + busy * (GUESS + unexplained) + ORNAMENT * survey.ornaments + FEATURE * features * (GUESS + unexplained)
    )
    # One wrong pixel of a glint matters as much as ten of a collar, so size counts for less than its share.
    change = cv2.GaussianBlur(np.sqrt(np.abs(survey.grey - grey)) * mended * weight, (0, 0), 2.5)
    share = cv2.GaussianBlur(mended.astype(np.float32), (0, 0), 6)
    return np.asarray(np.tanh(change / (SPARSE + share) / 4), np.float32)
