"""Finding the photos among the files and folders that were opened or dropped."""

from collections.abc import Sequence
from pathlib import Path

from inpaint_core import InpaintError
from inpaint_core.files.listing import list_tree, may_be_photo, natural_order
from inpaint_core.files.pages import holds_no_scan
from inpaint_core.project.reader import is_project

_MOST_NAMED = 5


def listed(paths: Sequence[Path]) -> tuple[list[Path], list[str]]:
    """The photos and projects, each once, with those in subfolders; and what to say of the rest."""
    photos: list[Path] = []
    skipped: list[Path] = []
    notices: list[str] = []
    for path in paths:
        if path.is_dir():
            tree = list_tree(path)
            projects = [other for other in tree.others if _is_project(other)]
            letters = [photo for photo in tree.photos if holds_no_scan(photo)]
            found = [photo for photo in tree.photos if photo not in letters]
            photos += sorted(found + projects, key=natural_order) if projects else found
            skipped += [other for other in tree.others if other not in projects] + letters
            notices += tree.problems
        elif may_be_photo(path) or _is_project(path):
            photos.append(path)
        else:
            skipped.append(path)
    if not photos:
        raise InpaintError(f"There are no photos in {named(paths)}.")
    if skipped:
        notices.append(f"Skipped, as not photos: {named(skipped)}.")
    return list(dict.fromkeys(photos)), notices


def named(paths: Sequence[Path]) -> str:
    more = len(paths) - _MOST_NAMED
    return ", ".join(path.name for path in paths[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")


def _is_project(path: Path) -> bool:
    return path.is_file() and is_project(path)
