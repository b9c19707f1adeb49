"""Where files are looked for, and what a new one is called."""

from itertools import count
from pathlib import Path

from PySide6.QtCore import QStandardPaths

from app.document.document import Document
from app.preferences import Preferences
from inpaint_core.files.atomic import with_ending
from inpaint_core.files.saving import WRITABLE_SUFFIXES
from inpaint_core.project.project import Project

_MOST_RECENT = 8


def remember(preferences: Preferences, path: Path) -> None:
    path = path.absolute()
    preferences.folder.set(str(path if path.is_dir() else path.parent))
    others = [other for other in preferences.recent.value if other != str(path)]
    preferences.recent.set([str(path), *others][:_MOST_RECENT])


def last_folder(preferences: Preferences) -> str:
    return preferences.folder.value or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.PicturesLocation)


def usual_suffix(project: Project) -> str:
    """The photo's own if that can be written. A PDF's page takes that of the picture on it."""
    suffix = Path(project.name).suffix
    if suffix.lower() in WRITABLE_SUFFIXES:
        return suffix
    return ".jpg" if suffix.lower() == ".pdf" and project.photo.origin.format == "JPEG" else ".png"


def free_path(folder: Path, stem: str, suffix: str, ending: str = "") -> Path:
    """With a number, if a file has that name."""
    first = folder / f"{stem}{suffix}"
    paths = (with_ending(first, ending + f"-{number}" * (number > 1)) for number in count(1))
    return next(path for path in paths if not path.exists())


def suggestion(document: Document, preferences: Preferences, ending: str, suffix: str) -> Path:
    """A name beside the original that no file has."""
    folder = document.path.parent if document.path else Path(last_folder(preferences))
    return free_path(folder, Path(document.name).stem, suffix, ending)
