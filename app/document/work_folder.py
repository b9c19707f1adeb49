"""One photo's work on the disk, for recovery and for coming back to it."""

import json
from dataclasses import asdict, dataclass, replace
from pathlib import Path

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import cause_of, write_bytes
from inpaint_core.files.photo import Photo
from inpaint_core.files.saving import write_photo
from inpaint_core.project.file import original_bytes, save_project
from inpaint_core.project.project import Project
from inpaint_core.project.reader import load_project
from inpaint_core.project.render import small_picture

THUMBNAIL_SIDE = 192
_ORIGINAL = "original"
_WORK = "work.lacuna"
_ABOUT = "about.json"


@dataclass(frozen=True)
class About:
    name: str
    path: str = ""
    """The file that it was opened from."""
    unsaved: bool = False
    saved_as: str = ""
    doubts: int = 0
    """Pieces that Restore All left for the user to judge."""
    left_out: bool = False
    """Restore All and Save All pass it over, as they do a scan that has been split."""


class WorkFolder:
    def __init__(self, path: Path) -> None:
        self.path = path

    @property
    def has_work(self) -> bool:
        return (self.path / _WORK).exists()

    @property
    def thumbnail(self) -> Path:
        return self.path / "thumbnail.png"

    def write(self, about: About, project: Project | None) -> None:
        """The original, which may be large, is written once."""
        try:
            self.path.mkdir(exist_ok=True)
        except OSError as error:
            raise InpaintError(f"Cannot make its folder: {cause_of(error)}.") from error
        # Whenever a crash comes, the note must not call work saved that is not.
        if about.unsaved or not project:
            self._write_about(about)
        if project:
            if not (self.path / _ORIGINAL).exists():
                write_bytes(self.path / _ORIGINAL, original_bytes(project.photo))
            save_project(project, self.path / _WORK, with_original=False)
            write_photo(Photo(small_picture(project, THUMBNAIL_SIDE)), self.thumbnail)
            if not about.unsaved:
                self._write_about(about)

    def read(self) -> Project:
        return load_project(self.path / _WORK, (self.path / _ORIGINAL).read_bytes())

    def about(self) -> About | None:
        """Work with no word on it, as in format version 1 or a damaged note, counts as unsaved."""
        usual = About("a photo", unsaved=self.has_work)
        try:
            stored = json.loads((self.path / _ABOUT).read_bytes())
            values = {key: type(value)(stored.get(key, value)) for key, value in asdict(usual).items()}
        except (OSError, ValueError, TypeError, AttributeError, OverflowError):
            return usual if usual.unsaved else None
        about = About(**values)
        return replace(about, unsaved=about.unsaved and usual.unsaved)

    def _write_about(self, about: About) -> None:
        write_bytes(self.path / _ABOUT, json.dumps(asdict(about)).encode())
