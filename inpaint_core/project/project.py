"""A photo with all the work on it, as one value that any thread may use."""

from dataclasses import dataclass, field

from inpaint_core.base.box import Box
from inpaint_core.files.photo import Photo
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.marks import Marks
from inpaint_core.retouch.frame import Frame
from inpaint_core.retouch.tone import Tone


@dataclass(frozen=True, eq=False)
class Project:
    photo: Photo
    """Untouched."""
    name: str
    marks: Marks = field(default_factory=Marks)
    edits: tuple[Edit, ...] = ()
    editing: int | None = None
    """The fill that filling the marks will replace."""
    frame: Frame | None = None
    tone: Tone = field(default_factory=Tone)

    @property
    def bounds(self) -> Box:
        return Box.of(self.photo.pixels)

    @property
    def changes_picture(self) -> bool:
        return bool(self.edits or self.frame or self.tone)
