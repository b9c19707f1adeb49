"""Telling a saved photo from one whose writing was broken off, as by a power cut or an interrupted copy."""

from pathlib import Path

from inpaint_core.files.loading import load_photo
from inpaint_core.files.photo import DamagedError

_ENDINGS = {"PNG": b"IEND\xaeB`\x82", "JPEG": b"\xff\xd9"}
_DECODE_ZEROS = ("WebP", "HEIC", "AVIF")  # Their decoders make a picture of anything.


def is_unfinished(path: Path) -> bool:
    """Only decoding tells: a file may have its full length, and zeros for its end.

    Raises:
        InpaintError: if it cannot be judged, as when it may not be read.
    """
    try:
        origin = load_photo(path).origin
    except DamagedError:
        return True
    if origin.format in _DECODE_ZEROS:
        return origin.data.endswith(bytes(64))
    return _ENDINGS.get(origin.format, b"") not in origin.data
