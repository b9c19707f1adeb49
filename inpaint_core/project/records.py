"""What a project notes beside its picture."""

from pathlib import Path
from typing import NamedTuple

from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.retouch.frame import Frame


class Doubt(NamedTuple):
    """Marks that may be damage, and were left for the user to judge."""

    kind: str
    area: Area
    """Empty in work from format version 2, which kept only their number."""


class Print(NamedTuple):
    """A print that was split from a scan. Its work is a project of its own."""

    id: str
    part: Box | None
    """The scan's pixels that are its original. None if it has a file for that, as in format version 2."""
    frame: Frame | None
    """As it was cut, in the coordinates of `part`."""


class Save(NamedTuple):
    """A file that was written from a project."""

    path: Path
    content: str
    """The file's SHA-256, which tells whether anybody has changed it since. Empty if unknown."""
    work: str
    """The digest of what it holds: of the picture, or for a project file of all the work."""
    settings: str = ""
