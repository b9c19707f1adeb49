"""The kinds of edit. Each is one file, and one entry of `KINDS`."""

from inpaint_core.project.edits.bring_back import BringBackEdit
from inpaint_core.project.edits.clone import CloneEdit
from inpaint_core.project.edits.crazing import CrazingEdit
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.edits.fill import FillEdit
from inpaint_core.project.edits.ghost import GhostEdit
from inpaint_core.project.edits.stain import StainEdit

KINDS: dict[str, type[Edit]] = {
    edit.kind: edit for edit in (FillEdit, StainEdit, CloneEdit, BringBackEdit, CrazingEdit, GhostEdit)
}
