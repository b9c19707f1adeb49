"""What a folder holds."""

from pathlib import Path

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import cause_of
from inpaint_core.files.kinds import is_photo
from inpaint_core.files.loading import PHOTO_SUFFIXES

_HOUSEKEEPING = {"thumbs.db", "desktop.ini"}


def may_be_photo(path: Path) -> bool:
    return (path.suffix.lower() in PHOTO_SUFFIXES and path.is_file()) or is_photo(path)


def contents(folder: Path) -> list[Path]:
    """Without the files that Windows keeps for itself."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InpaintError(f"Cannot read the folder {folder}: {cause_of(error)}.") from error
    return [path for path in paths if path.name.lower() not in _HOUSEKEEPING]
