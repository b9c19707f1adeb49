"""The steps that restore a print with no help."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import NamedTuple

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.finding.prints import find_prints
from inpaint_core.project.edits.fill import Attempt, FillEdit
from inpaint_core.project.marks import Marks
from inpaint_core.project.project import Project
from inpaint_core.project.recipe import Recipe
from inpaint_core.project.render import composed, paste
from inpaint_core.restore.proposal import KINDS, Proposal, propose
from inpaint_core.restore.splitting import frame_at, split_prints
from inpaint_core.retouch.frame import Frame
from inpaint_core.retouch.tone import Fade, measure_fade

STEPS = ("split", "dust", "cracks", "tone")
USUAL_STEPS = ("dust", "cracks", "tone")
_MEASURED_SIDE = 1600  # pixels; fading shows as well in a picture of this size


class Restored(NamedTuple):
    project: Project
    doubts: int | None
    """Pieces that may be damage, and were left for the user to judge. None if no damage was looked for."""


def prints_of(project: Project) -> list[Project]:
    """A project for each print on a scan. A single print gets its frame, and one that has a frame keeps it."""
    if project.frame and project.frame.corners != Frame.whole(project.bounds).corners:
        return [project]
    outlines = find_prints(project.photo.pixels)
    if len(outlines) > 1:
        return list(split_prints(project, outlines))
    return [replace(project, frame=frame_at(project, outlines[0])) if outlines else project]


def restored(project: Project, steps: Collection[str], check: Callable[[], None] = lambda: None) -> Restored:
    """Mend what is surely damage, and undo the fading. A step that the project has had is not done again."""
    done = {kind for edit in project.edits if isinstance(edit, FillEdit) for kind in edit.purpose.split("+")}
    kinds = [kind for kind in KINDS if kind in steps and kind not in done]
    pixels = composed(project.photo.pixels, project.edits)
    doubts = None
    if kinds:
        proposal = propose(pixels, kinds, frame=project.frame, infrared=project.photo.infrared, check=check)
        doubts = proposal.doubts
        if edit := _mended(pixels, proposal, check):
            paste(edit, pixels)
            project = replace(project, edits=(*project.edits, edit))
    if "tone" in steps and not project.tone.fade:
        project = replace(project, tone=replace(project.tone, fade=fade_within(pixels, project.frame)))
    return Restored(project, doubts)


def fade_within(pixels: Array, frame: Frame | None) -> Fade:
    """How the part inside the frame has faded."""
    if not frame or frame.corners == Frame.whole(Box.of(pixels)).corners:
        return measure_fade(pixels)
    return measure_fade(frame.reduced_picture(pixels, _MEASURED_SIDE))


def _mended(pixels: Array, proposal: Proposal, check: Callable[[], None]) -> FillEdit | None:
    area = proposal.taken()
    if not area:
        return None
    marks = Marks(area, distrust=proposal.passed_over())
    recipe = Recipe()
    values = recipe.fill(pixels, marks).result(check)[area.points()]
    return FillEdit(marks, (Attempt(recipe, values),), purpose=proposal.purpose)
