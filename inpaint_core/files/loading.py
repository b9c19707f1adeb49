"""Reading a photo, by its content and not its suffix."""

import io
import logging
import warnings
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from inpaint_core.base.errors import InpaintError
from inpaint_core.files import iptc, xmp
from inpaint_core.files.atomic import PathLike, cause_of
from inpaint_core.files.colour import space_of
from inpaint_core.files.exif import Exif
from inpaint_core.files.formats import heif, jpeg, png, simple, tiff
from inpaint_core.files.formats.common import Stored
from inpaint_core.files.kinds import HEAD, PHOTO_FORMATS, RAW, kind_of
from inpaint_core.files.orientation import upright
from inpaint_core.files.photo import Origin, Photo

PHOTO_SUFFIXES = tuple(suffix for suffixes in PHOTO_FORMATS.values() for suffix in suffixes)
_READERS: dict[str, Callable[[BinaryIO], Stored]] = {
    "JPEG": jpeg.read_jpeg,
    "PNG": png.read_png,
    "TIFF": tiff.read_tiff,
    "HEIC": heif.read_heic,
    "AVIF": heif.read_avif,
    "WebP": simple.read_webp,
    "BMP": simple.read_bmp,
    "GIF": simple.read_gif,
}

# They log what they work around in a damaged file. Our one message says what matters.
for _library in ("tifffile", "imagecodecs"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


def load_photo(path: PathLike) -> Photo:
    """Read a JPEG, PNG, TIFF, HEIC, AVIF, WebP, BMP or GIF file at its full depth, upright.

    Raises:
        InpaintError: if the file cannot be read. The message names the cause.
    """
    path = Path(path)
    try:
        with path.open("rb") as file:
            return _read(file, path.name)
    except OSError as error:
        raise InpaintError(f"Cannot open {path.name}: {cause_of(error)}.") from error


def decode_photo(data: bytes, name: str) -> Photo:
    """Like `load_photo`, from memory. Of a cut-off JPEG it gives what can be read; the rest is grey."""
    photo = _read(io.BytesIO(data + jpeg.END_MARKER * data.startswith(b"\xff\xd8")), name)
    return replace(photo, origin=replace(photo.origin, data=data))


def _format_of(head: bytes, name: str) -> str:
    kind = kind_of(head, name)
    if not head:
        raise InpaintError("the file is empty")
    if kind == RAW:
        raise InpaintError(tiff.RAW_CAUSE)
    if kind is None or kind not in PHOTO_FORMATS:
        what = f"{kind}, which is not a supported format" if kind else "not an image of a known format"
        raise InpaintError(f"it is {what} ({', '.join(PHOTO_FORMATS)})")
    return kind


def _read(file: BinaryIO, name: str) -> Photo:
    kind = None
    try:
        kind = _format_of(file.read(HEAD), name)
        file.seek(0)
        with warnings.catch_warnings(action="ignore"):
            stored = _READERS[kind](file)
        if not stored.pixels.size:
            raise InpaintError("it has no pixels")
        file.seek(0)
        return finished(stored, kind, file.read())
    except InpaintError as error:
        raise type(error)(f"Cannot open {name}: {error}.") from error
    except MemoryError as error:
        raise InpaintError(f"Cannot open {name}: there is not enough memory.") from error
    except Exception as error:  # Decoders raise every kind of error on damaged data.
        cause = (
            "cut off before its end" if isinstance(error, EOFError) else f"damaged or cut off ({str(error).strip()})"
        )
        raise InpaintError(f"Cannot open {name}: this {kind} file is {cause}.") from error


def finished(stored: Stored, kind: str, data: bytes) -> Photo:
    metadata, exif = stored.metadata, Exif(stored.metadata.exif)
    pixels = upright(stored.pixels, 1 if stored.turned else exif.orientation)
    pixels = pixels[..., 0] if pixels.shape[2:] == (1,) else pixels
    dpi = metadata.dpi or exif.dpi
    if dpi and not all(0 < dots < 1e6 for dots in dpi):
        dpi = None
    packet, text = xmp.split_text(metadata.xmp)
    metadata = replace(
        metadata,
        icc=metadata.icc if space_of(metadata.icc) in (b"RGB", b"GRAY") else None,
        exif=exif.to_bytes(),
        xmp=xmp.cleaned(packet),
        iptc=iptc.cleaned(metadata.iptc),
        dpi=(dpi[1], dpi[0]) if dpi and exif.orientation > 4 else dpi,
        text=metadata.text | text,
    )
    pixels = np.require(pixels, pixels.dtype.newbyteorder("="), ["C", "W"])
    infrared = None if stored.infrared is None else upright(stored.infrared, exif.orientation)
    return Photo(pixels, metadata, Origin(kind, data, exif.orientation, stored.left_behind), infrared)
