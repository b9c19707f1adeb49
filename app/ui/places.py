"""Where files are looked for, and what a new one is called."""

from itertools import count
from pathlib import Path

from PySide6.QtCore import QStandardPaths

from app.document.document import Document
from app.preferences import Preferences

_MOST_RECENT = 8


def remember(preferences: Preferences, path: Path) -> None:
    path = path.absolute()
    preferences.folder.set(str(path if path.is_dir() else path.parent))
    others = [other for other in preferences.recent.value if other != str(path)]
    preferences.recent.set([str(path), *others][:_MOST_RECENT])


def last_folder(preferences: Preferences) -> str:
    return preferences.folder.value or QStandardPaths.writableLocation(QStandardPaths.StandardLocation.PicturesLocation)


def free_path(folder: Path, stem: str, suffix: str) -> Path:
    """With a number, if a file has that name."""
    paths = (folder / f"{stem}{f'-{number}' * (number > 1)}{suffix}" for number in count(1))
    return next(path for path in paths if not path.exists())


def suggestion(document: Document, preferences: Preferences, ending: str, suffix: str) -> Path:
    """A name beside the original that no file has."""
    folder = document.path.parent if document.path else Path(last_folder(preferences))
    return free_path(folder, Path(document.name).stem + ending, suffix)
