"""The pages of a TIFF or a scanned PDF. Any other photo has one. Infrared pictures and thumbnails are not pages.

A page's `origin.data` is a file of that page alone, so a project neither holds the other pages nor needs its number.
"""

import functools
import io
from pathlib import Path
from typing import Any, BinaryIO

from inpaint_core.base.errors import InpaintError
from inpaint_core.files import formats
from inpaint_core.files.atomic import PathLike, with_ending
from inpaint_core.files.kinds import HEAD, kind_of
from inpaint_core.files.loading import decode_photo, load_photo, naming_faults, opened, read_page, with_labels
from inpaint_core.files.photo import NoScanError, Photo

Places = tuple[Any, ...]
"""Where the pages lie, in their format's own terms. Empty for a file that is simply one photo."""


def count_pages(path: PathLike) -> int:
    """No picture is decoded. A file that cannot be read has one page, and loading that names the cause."""
    try:
        return len(_places_in(Path(path))) or 1
    except InpaintError:
        return 1


def holds_no_scan(path: Path) -> bool:
    """True of a PDF that is a typed letter or a drawing, which a listing may skip like any file that is no photo."""
    try:
        if path.suffix.lower() == ".pdf":
            _places_in(path)
    except InpaintError as error:
        return isinstance(error, NoScanError)
    return False


def load_page(path: PathLike, page: int) -> Photo:
    """Like `load_photo`, for the page with this index, from 0."""
    path = Path(path)
    places = _places_in(path)
    _check(page, places, path.name)
    if not places:
        return load_photo(path)
    with opened(path) as file:
        return with_labels(_read(file, path.name, places, page), path)


def decode_page(data: bytes, name: str, page: int) -> Photo:
    """Like `load_page`, from memory."""
    file = io.BytesIO(data)
    places = _places(file, name)
    _check(page, places, name)
    return _read(file, name, places, page) if places else decode_photo(data, name)


def page_name(name: str, page: int, count: int) -> str:
    """Such as album-p03.tif for the third of twelve. The only page has the file's name."""
    return name if count == 1 else with_ending(Path(name), f"-p{page + 1:0{len(str(count))}}").name


def _read(file: BinaryIO, name: str, places: Places, page: int) -> Photo:
    return read_page(file, f"page {page + 1} of {name}" if len(places) > 1 else name, places[page])


def _check(page: int, places: Places, name: str) -> None:
    if not 0 <= page < (len(places) or 1):
        raise InpaintError(f"{name} has no page {page + 1}: it has {len(places) or 1}.")


def _places_in(path: Path) -> Places:
    with opened(path) as file:
        if kind_of(file.read(HEAD), path.name) not in formats.PAGED:
            return ()
        status = path.stat()
    return _remembered_places(path, status.st_ino, status.st_size, status.st_mtime_ns)


@functools.lru_cache(4096)
def _remembered_places(path: Path, *version: int) -> Places:
    """Finding them means a walk over the whole file, which would be repeated for every page."""
    with opened(path) as file:
        return _places(file, path.name)


def _places(file: BinaryIO, name: str) -> Places:
    kind = kind_of(file.read(HEAD), name)
    if kind not in formats.PAGED:
        return ()
    file.seek(0)
    with naming_faults(name, kind):
        places = tuple(formats.paged(kind).find_pages(file))
    return () if kind == "TIFF" and len(places) == 1 else places
