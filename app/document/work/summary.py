"""What a list of photos needs to know of each one's work, without opening the photo."""

import json
import os
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, NamedTuple

from app.document.work.signature import Signature
from inpaint_core.base.box import Box
from inpaint_core.files.photo import MOST_PIXELS
from inpaint_core.project.archive import typed
from inpaint_core.project.digests import is_unsaved
from inpaint_core.project.file import FORMAT_VERSION
from inpaint_core.project.project import Project
from inpaint_core.project.reader import read_frame
from inpaint_core.project.records import Print, Save


class NewerError(Exception):
    """A later release wrote it, so it must be left as it is."""


class About(NamedTuple):
    """What the badges show, and what of a project belongs to its folder."""

    unsaved: bool = False
    doubtful: bool = False
    left_out: bool = False
    prints: tuple[Print, ...] = ()
    saves: tuple[Save, ...] = ()

    @classmethod
    def of(cls, project: Project) -> "About":
        return cls(is_unsaved(project), project.has_doubts, project.left_out, project.prints, project.saves)


@dataclass(frozen=True)
class Summary:
    id: str
    """The item's."""
    original: Signature
    stand_in: Signature | None
    """The picture that was saved over the original, which is then kept with the work."""
    page: int
    pages: int
    parent: str
    """For a print, the ID of its scan."""
    planned: Print | None
    about: About
    digest: str
    """Of the work. Empty if the photo is as it was."""
    written: int
    """When, in nanoseconds."""
    replaces: tuple[str, ...] = ()
    """The files that this one outdates, in case they could not be deleted."""
    folder: str = ""
    """The photo's, if the work lies elsewhere."""

    def to_bytes(self, folder: Path) -> bytes:
        about = self.about._asdict() | {
            "prints": [_print_entry(each) for each in self.about.prints],
            "saves": [save._asdict() | {"path": _portable(save.path, folder)} for save in self.about.saves],
        }
        entry = vars(self) | {
            "version": FORMAT_VERSION,
            "original": self.original._asdict(),
            "stand_in": self.stand_in and self.stand_in._asdict(),
            "planned": self.planned and _print_entry(self.planned),
            "about": about,
        }
        return json.dumps(entry).encode()

    @classmethod
    def from_bytes(cls, data: bytes, folder: Path) -> "Summary":
        """What is unsound raises ValueError, KeyError or TypeError."""
        entry = json.loads(data)
        if typed(entry["version"], int) > FORMAT_VERSION:
            raise NewerError
        about = entry["about"]
        return cls(
            typed(entry["id"], str),
            _signature(entry["original"]),
            None if entry["stand_in"] is None else _signature(entry["stand_in"]),
            typed(entry["page"], int),
            typed(entry["pages"], int),
            typed(entry["parent"], str),
            None if entry["planned"] is None else _print(entry["planned"]),
            About(
                typed(about["unsaved"], bool),
                typed(about["doubtful"], bool),
                typed(about["left_out"], bool),
                tuple(map(_print, about["prints"])),
                tuple(_save(each, folder) for each in about["saves"]),
            ),
            typed(entry["digest"], str),
            typed(entry["written"], int),
            tuple(typed(name, str) for name in entry["replaces"]),
            typed(entry["folder"], str),
        )


def _portable(path: Path, folder: Path) -> str:
    """Relative if it lies within the tree that is likely to be moved as one."""
    shared = [parent for parent in (folder, *folder.parents[:3]) if parent != parent.parent]
    if any(path.is_relative_to(parent) for parent in shared):
        return Path(os.path.relpath(path, folder)).as_posix()
    return str(path)


def _save(entry: Any, folder: Path) -> Save:
    path = Path(os.path.normpath(folder / typed(entry["path"], str)))
    return Save(path, typed(entry["content"], str), typed(entry["work"], str), typed(entry["settings"], str))


def _signature(entry: Any) -> Signature:
    signature = Signature(*(typed(entry[name], kind) for name, kind in Signature.__annotations__.items()))
    if not (signature.digest.isascii() and signature.digest.isalnum()):  # It becomes part of a file's name.
        raise ValueError("the original's digest is unsound")
    return signature


def _print_entry(planned: Print) -> dict[str, Any]:
    return {"id": planned.id, "part": planned.part, "frame": planned.frame and asdict(planned.frame)}


def _print(entry: Any) -> Print:
    part = None if entry["part"] is None else Box(*(typed(number, int) for number in entry["part"]))
    frame = None if entry["frame"] is None else read_frame(entry["frame"], part.area if part else MOST_PIXELS)
    return Print(typed(entry["id"], str), part, frame)
