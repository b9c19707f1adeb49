"""Short stand-ins for a project's picture and work, which are the same in every run."""

import hashlib
import json
from dataclasses import astuple

from inpaint_core.project.file import names_project
from inpaint_core.project.marks import AREAS
from inpaint_core.project.project import Project


def picture_digest(project: Project) -> str:
    """Of all that decides what Save writes, but the original."""
    return _digest(
        [edit.digest for edit in project.edits if edit.visible],
        project.frame and astuple(project.frame),
        [(each.kind, each.to_json()) for each in project.adjustments if each],
        project.caption.to_json(),
    )


def work_digest(project: Project) -> str:
    """Of all that the user would miss if a project file lacked it."""
    return _digest(
        picture_digest(project),
        [(edit.digest, edit.visible, edit.name) for edit in project.edits],
        [getattr(project.marks, name).digest for name in AREAS],
        project.marks.guides,
    )


def is_unsaved(project: Project) -> bool:
    """Whether it has changed since it was last saved, or if it never was, from its original."""
    if not project.saves:
        return project.changes_picture
    digest = work_digest(project) if is_saved_as_project(project) else picture_digest(project)
    return all(save.work != digest for save in project.saves)


def is_saved_as_project(project: Project) -> bool:
    return bool(project.saves) and names_project(project.saves[-1].path)


def _digest(*values: object) -> str:
    # A project's file gives back 2.0 for 2, so every number is read as a float.
    plain = json.loads(json.dumps(values, default=float), parse_int=float)
    return hashlib.sha256(json.dumps(plain, sort_keys=True).encode()).hexdigest()[:32]
