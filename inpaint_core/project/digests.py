"""Short stand-ins for a project's picture and work, which are the same in every run."""

import hashlib
import json
from dataclasses import astuple

from inpaint_core.project.marks import AREAS
from inpaint_core.project.project import Project


def picture_digest(project: Project) -> str:
    """Of all that decides what Save writes, but the original."""
    return _digest(
        [edit.digest for edit in project.edits if edit.visible],
        project.frame and astuple(project.frame),
        [(each.kind, each.to_json()) for each in project.adjustments if each],
    )


def work_digest(project: Project) -> str:
    """Of all that the user would miss if a project file lacked it."""
    return _digest(
        picture_digest(project),
        [(edit.digest, edit.visible, edit.name) for edit in project.edits],
        [getattr(project.marks, name).digest for name in AREAS],
        project.marks.guides,
    )


def is_saved(project: Project) -> bool:
    """Whether a file has been written from it as it now is."""
    written = {save.work for save in project.saves}
    return bool(written) and (picture_digest(project) in written or work_digest(project) in written)


def _digest(*values: object) -> str:
    # A project's file gives back 2.0 for 2, so every number is read as a float.
    plain = json.loads(json.dumps(values, default=float), parse_int=float)
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()[:32]
