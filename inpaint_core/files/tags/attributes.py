"""Extended attributes, in which file managers keep a photo's tags, rating and comment."""

import contextlib
import importlib
import os
import re
import sys
from pathlib import Path
from typing import Any

from inpaint_core.files.leftovers import holds_picture
from inpaint_core.files.tags import xmp

# The rest belong to one file: its access rules, its quarantine, its place in a synchronised folder.
_OF_THE_PHOTO = re.compile(r"user\.(?!com\.dropbox|DOSATTRIB)|com\.apple\.(metadata:|FinderInfo)")
_OF_THE_BYTES = re.compile("thumb|preview|ResourceFork|decmpfs|checksum|shatag|md5|sha\\d|mime_type", re.IGNORECASE)
_PLACE = re.compile(
    r"gps|geo|location|latitude|longitude|altitude|city|country|province|place|coverage|\b(lat|lon|lng)\b",
    re.IGNORECASE,
)


def _system() -> Any:
    """Python has these calls only on Linux. Windows has no such attributes."""
    if hasattr(os, "listxattr") or sys.platform != "darwin":
        return os
    return importlib.import_module("xattr")


def read(path: Path, *, whole: bool = False) -> dict[str, bytes]:
    """Those that describe the photo or, if `whole`, all that stay true when the file gets new content."""
    found = {}
    with contextlib.suppress(OSError, AttributeError, ImportError):
        for name in _system().listxattr(str(path)):
            if (whole or _OF_THE_PHOTO.match(name)) and not _OF_THE_BYTES.search(name):
                found[name] = _system().getxattr(str(path), name)
    return {name: value for name, value in found.items() if not holds_picture(value)}


def write(path: Path, attributes: dict[str, bytes]) -> list[str]:
    """Returns the names of those describing the photo that the disk refused."""
    refused = []
    for name, value in attributes.items():
        try:
            _system().setxattr(str(path), name, value)
        except (OSError, AttributeError, ImportError):
            refused.append(name)
    return [name for name in refused if _OF_THE_PHOTO.match(name)]


def without_location(attributes: dict[str, bytes]) -> dict[str, bytes]:
    return {
        name: value for name, value in attributes.items() if not _PLACE.search(name) and not xmp.has_location(value)
    }
