"""Writing a project's picture. Every way of saving one goes through here."""

import contextlib
import hashlib
import itertools
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from inpaint_core.files.atomic import NameTakenError, with_ending
from inpaint_core.files.saving import encode_photo, format_for, losses, write_encoded
from inpaint_core.project.digests import picture_digest
from inpaint_core.project.project import Project
from inpaint_core.project.records import Save
from inpaint_core.project.render import rendered


class Settings(NamedTuple):
    keep_location: bool = True
    quality: int | None = None

    @property
    def words(self) -> str:
        """How a `Save` records them."""
        return f"quality {self.quality or 'automatic'}, {'with' if self.keep_location else 'no'} location"


class Exported(NamedTuple):
    save: Save
    losses: tuple[str, ...]
    """What the format cannot hold."""
    late_losses: tuple[str, ...]
    """What only writing could tell."""


def export(
    project: Project,
    path: Path,
    settings: Settings,
    *,
    may_replace: Callable[[], bool] = lambda: False,
    numbered: bool = False,
) -> Exported:
    """Write the picture in the format that the suffix names.

    Args:
        may_replace: Whether a file at `path` may be replaced. It is asked once the new one is ready to be written.
        numbered: If it may not, take the first free name with a number. Otherwise that raises `NameTakenError`.
    """
    keep_location, quality = settings
    if _is_as_its_file(project, path, settings):
        photo, data, lost = project.photo, project.photo.origin.data, []
    else:
        photo = rendered(project)
        lost = losses(photo, path, keep_location=keep_location)
        data = encode_photo(photo, path, keep_location=keep_location, quality=quality)

    def written(path: Path, overwrite: bool = False) -> Exported:
        late = write_encoded(data, photo, path, keep_location=keep_location, overwrite=overwrite)
        save = Save(path, hashlib.sha256(data).hexdigest(), picture_digest(project), settings.words)
        return Exported(save, tuple(lost), tuple(late))

    if (overwrite := may_replace()) or not numbered:
        return written(path, overwrite)
    for number in itertools.count(1):
        name = with_ending(path, f"-{number}" if number > 1 else "")
        if not name.exists():
            with contextlib.suppress(NameTakenError):
                return written(name)
    raise AssertionError("The numbers never end.")


def is_untouched(save: Save) -> bool:
    """Whether its file is still as it was written."""
    try:
        with save.path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest() == save.content
    except OSError:
        return False


def is_current(save: Save, project: Project, settings: Settings) -> bool:
    return (save.work, save.settings) == (picture_digest(project), settings.words) and is_untouched(save)


def _is_as_its_file(project: Project, path: Path, settings: Settings) -> bool:
    """Then encoding it again could only lose something."""
    origin = project.photo.origin
    untouched = not (project.changes_picture or origin.sidecar) and settings == Settings()
    return untouched and bool(origin.data) and origin.format == format_for(path).name
