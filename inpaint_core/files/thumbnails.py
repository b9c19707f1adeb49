"""Small pictures of files, for lists."""

import contextlib
import io
import warnings
from pathlib import Path

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import PathLike
from inpaint_core.files.colour import for_display
from inpaint_core.files.formats.heif import read_heif
from inpaint_core.files.formats.jpeg import read_jpeg
from inpaint_core.files.kinds import what_is
from inpaint_core.files.loading import finished
from inpaint_core.files.pages import load_page
from inpaint_core.files.photo import Photo

_DRAFT_READERS = {"JPEG": read_jpeg, "HEIC": read_heif}


def thumbnail(path: PathLike, side: int, page: int = 0) -> Array:
    """The photo as H x W x 4 uint8 for the screen, upright, and shrunk until its longer side is at most `side`.

    Raises:
        InpaintError: if the file cannot be read.
    """
    if side < 1:
        raise InpaintError(f"A thumbnail's side must be at least 1, not {side}.")
    photo = _draft(Path(path), side) or load_page(path, page)
    height, width = photo.pixels.shape[:2]
    scale = min(1, side / max(height, width))
    size = max(1, round(width * scale)), max(1, round(height * scale))
    small = cv2.resize(np.ascontiguousarray(photo.pixels), size, interpolation=cv2.INTER_AREA)
    return for_display(small, photo.metadata.icc)


def _draft(path: Path, side: int) -> Photo | None:
    """A reduced picture, where the format has a short cut to one."""
    kind = what_is(path)
    if kind not in _DRAFT_READERS:
        return None
    # If it fails, the full reader either copes or names the cause.
    with contextlib.suppress(Exception), warnings.catch_warnings(action="ignore"):
        return finished(_DRAFT_READERS[kind](io.BytesIO(path.read_bytes()), side), kind, b"")
    return None
