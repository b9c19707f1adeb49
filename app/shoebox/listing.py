"""Finding the photos among the files and folders that were opened or dropped."""

import re
from collections.abc import Sequence
from pathlib import Path

from inpaint_core import InpaintError
from inpaint_core.files.listing import contents, may_be_photo
from inpaint_core.project.reader import is_project

_MOST_NAMED = 5


def listed(paths: Sequence[Path]) -> tuple[list[Path], list[Path]]:
    """The photos and projects, each once, and the files that are neither."""
    files = [file for path in paths for file in (_shown_in(path) if path.is_dir() else [path])]
    opens = {file: may_be_photo(file) or (file.is_file() and is_project(file)) for file in files}
    photos = [file for file in opens if opens[file]]
    if not photos:
        raise InpaintError(f"There are no photos in {named(paths)}.")
    return photos, [file for file in opens if not opens[file]]


def skipped_notice(skipped: Sequence[Path]) -> str:
    return f"Skipped, as not photos: {named(skipped)}." if skipped else ""


def named(paths: Sequence[Path]) -> str:
    more = len(paths) - _MOST_NAMED
    return ", ".join(path.name for path in paths[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def _shown_in(folder: Path) -> list[Path]:
    return sorted((path for path in contents(folder) if not path.name.startswith(".")), key=_natural)


def _natural(path: Path) -> list[str | int]:
    """As a file manager sorts: scan 2 before scan 10."""
    return [int(part) if index % 2 else part for index, part in enumerate(re.split(r"(\d+)", path.name.casefold()))]
