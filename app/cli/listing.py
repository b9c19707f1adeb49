"""Finding the photos that a command line names."""

import glob
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from app.cli.common import say
from inpaint_core import InpaintError
from inpaint_core.files.kinds import is_photo, what_is
from inpaint_core.files.listing import contents, may_be_photo


def is_pattern(path: Path) -> bool:
    """Windows' shells leave wildcards to the program."""
    return any(sign in str(path) for sign in "*?") and not path.exists()


def list_photos(given: Iterable[Path]) -> list[Path]:
    """The photos among files, folders and wildcards, each once. What is skipped is named on standard error.

    A file that is named outright, or has a photo's suffix, is listed whatever it holds, to fail with its cause.
    """
    given = list(given)
    photos: dict[Path, Path] = {}
    skipped: dict[str, list[Path]] = defaultdict(list)
    for path in given:
        found = _matches(path) if is_pattern(path) else contents(path) if path.is_dir() else None
        for file in [path] if found is None else found:
            hidden = found is not None and file.name.startswith(".")
            if found is None or (not hidden and may_be_photo(file)):
                photos.setdefault(file.resolve(), file)
            elif not hidden or is_photo(file):
                skipped["hidden" if hidden else what_is(file)].append(file)
    for kind, files in skipped.items():
        say_skipped(kind, files)
    if not photos:
        raise InpaintError(f"There are no photos in {', '.join(map(str, given))}.")
    return list(photos.values())


def say_skipped(kind: str, files: list[Path]) -> None:
    if files:
        say(f"Skipped, as {kind}: {', '.join(file.name for file in files)}")


def _matches(pattern: Path) -> list[Path]:
    # Brackets are plain letters on Windows, and common in the names of folders.
    found = sorted(map(Path, glob.glob(str(pattern).replace("[", "[[]"))))  # noqa: PTH207 - Path.glob takes no drive
    if not found:
        raise InpaintError(f"No file matches {pattern}.")
    return found
