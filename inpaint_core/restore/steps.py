"""The steps that restore a print with no help."""

from collections.abc import Callable, Collection
from dataclasses import replace

from inpaint_core.base.area import Area
from inpaint_core.finding.backs import is_back_of_print
from inpaint_core.project.project import Project
from inpaint_core.project.render import composed
from inpaint_core.restore.mending import mend_unattended
from inpaint_core.restore.proposal import KINDS
from inpaint_core.restore.toning import restoring_tone, within_frame
from inpaint_core.retouch.pattern import Pattern, find_pattern

STEPS = ("split", "pattern", "dust", "cracks", "spots", "tone")
USUAL_STEPS = ("pattern", "dust", "cracks", "spots", "tone")


def is_back(project: Project) -> bool:
    """Whether it is the back of a print, which the automatic steps leave alone."""
    return is_back_of_print(within_frame(project, project.photo.pixels))


def restored(project: Project, steps: Collection[str], check: Callable[[], None] = lambda: None) -> Project:
    """Mend what is surely damage, and undo the fading. A step that the project has had is not done again."""
    due = set(steps) - project.steps - {"split"}
    if not due or is_back(project):
        return replace(project, steps=project.steps | due)
    if "pattern" in due and not project.adjustment(Pattern).waves:
        project = project.adjusted(find_pattern(project.photo.pixels) or Pattern())
    pixels = composed(project.ground, project.edits)
    if kinds := [kind for kind in KINDS if kind in due]:
        mended = mend_unattended(pixels, kinds, frame=project.frame, infrared=project.photo.infrared, check=check)
        pixels = composed(pixels, mended.edits)
        project = replace(
            project,
            edits=(*project.edits, *mended.edits),
            doubts=(*project.doubts, *mended.doubts),
            suspected=Area.union([project.suspected, mended.suspected]),
        )
    if "tone" in due and not project.tone.fade:
        project = project.adjusted(restoring_tone(project, pixels))
    return replace(project, steps=project.steps | due)
