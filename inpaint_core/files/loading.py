"""Reading a photo, by its content and not its suffix."""

import contextlib
import io
import logging
import re
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from inpaint_core.base.arrays import Array, colour_channels
from inpaint_core.base.errors import InpaintError
from inpaint_core.files import formats, leftovers
from inpaint_core.files.atomic import PathLike, cause_of
from inpaint_core.files.colour import grey_profile_as_rgb
from inpaint_core.files.formats.common import Stored
from inpaint_core.files.kinds import HEAD, PHOTO_FORMATS, RAW, RAW_CAUSE, kind_of
from inpaint_core.files.kinds import PHOTO_SUFFIXES as PHOTO_SUFFIXES
from inpaint_core.files.orientation import upright
from inpaint_core.files.photo import CutOffError, DamagedError, NoScanError, Origin, Photo
from inpaint_core.files.profiles import space_of
from inpaint_core.files.sidecars import with_sidecars_of
from inpaint_core.files.tags import attributes
from inpaint_core.files.tags.cleaning import cleaned
from inpaint_core.files.tags.exif import Exif

# How decoders say that the fault is theirs and not the file's.
_UNSUPPORTED = re.compile(
    "unsupported(?! marker)|not (yet )?(supported|implemented|configured)|no (codec|decod)", re.IGNORECASE
)

# They log what they work around in a damaged file. Our one message says what matters.
for _library in ("tifffile", "imagecodecs"):
    logging.getLogger(_library).addHandler(logging.NullHandler())


def load_photo(path: PathLike) -> Photo:
    """Read a photo at its full depth, upright.

    JPEG, PNG, TIFF, HEIC, AVIF, WebP, JPEG XL, JPEG 2000, PSD, BMP, GIF, PNM, TGA, PCX, QOI and scanned PDF are known
    by content. Of several pages, it reads the first. What an XMP sidecar says of the photo joins its metadata.

    Raises:
        InpaintError: if the file cannot be read. The message names the cause.
    """
    path = Path(path)
    with opened(path) as file:
        return with_labels(_read(file, path.name), path)


@contextlib.contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    try:
        with path.open("rb") as file:
            yield file
    except OSError as error:
        raise InpaintError(f"Cannot open {path.name}: {cause_of(error)}.") from error


def with_labels(photo: Photo, path: Path) -> Photo:
    """With what is said of the file at `path` outside it."""
    return with_sidecars_of(replace(photo, metadata=replace(photo.metadata, attributes=attributes.read(path))), path)


def decode_photo(data: bytes, name: str) -> Photo:
    """Like `load_photo`, from memory. Of a cut-off JPEG it gives what can be read; the rest is grey."""
    try:
        return _read(io.BytesIO(data), name)
    except CutOffError:
        photo = _read(io.BytesIO(data + b"\xff\xd9"), name)
        return replace(photo, origin=replace(photo.origin, data=data))


def _format_of(head: bytes, name: str) -> str:
    kind = kind_of(head, name)
    if not head:
        raise DamagedError("the file is empty")
    if kind == RAW:
        raise InpaintError(RAW_CAUSE)
    if kind is None:
        raise DamagedError(f"it is not an image of a supported format ({', '.join(PHOTO_FORMATS)})")
    if kind not in PHOTO_FORMATS:
        raise InpaintError(f"it is {kind}, which is unsupported. Export it as TIFF, PNG or JPEG")
    return kind


def _read(file: BinaryIO, name: str) -> Photo:
    with naming_faults(name):
        kind = _format_of(file.read(HEAD), name)
    with naming_faults(name, kind):
        file.seek(0)
        if kind != "PDF":
            return _decoded(file, kind)
        places = formats.paged(kind).find_pages(file)
    return _with_notes(read_page(file, name, places[0]), leftovers.further(len(places), "pages"))


def read_page(file: BinaryIO, name: str, place: Any) -> Photo:
    """The page at one of the places that its format's `find_pages` gave."""
    file.seek(0)
    kind = _format_of(file.read(HEAD), "")
    with naming_faults(name, kind):
        data, notes = formats.paged(kind).extract(file, place)
        return _with_notes(_decoded(io.BytesIO(data), _format_of(data[:HEAD], "")), notes)


def _with_notes(photo: Photo, notes: leftovers.Notes) -> Photo:
    return replace(photo, origin=replace(photo.origin, left_behind=notes + photo.origin.left_behind))


def _decoded(file: BinaryIO, kind: str) -> Photo:
    stored = formats.reader(kind)(file)
    if not stored.pixels.size:
        raise InpaintError("it has no pixels")
    file.seek(0)
    return finished(stored, kind, file.read())


@contextlib.contextmanager
def naming_faults(name: str, kind: str = "image") -> Iterator[None]:
    """Turn whatever goes wrong in reading into an `InpaintError` that names the file and the cause."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InpaintError as error:
        kept = (CutOffError,) * (kind == "JPEG") + (DamagedError, NoScanError, InpaintError)
        raise next(each for each in kept if isinstance(error, each))(f"Cannot open {name}: {error}.") from error
    except MemoryError as error:
        raise InpaintError(f"Cannot open {name}: there is not enough memory.") from error
    except Exception as error:  # Decoders raise every kind of error on damaged data.
        raise _fault(error, f"Cannot open {name}: this {kind} file") from error


def _fault(error: Exception, subject: str) -> InpaintError:
    words = str(error).strip()
    if isinstance(error, EOFError):
        return DamagedError(f"{subject} is cut off before its end.")
    if isinstance(error, NotImplementedError | ImportError) or _UNSUPPORTED.search(words):
        return InpaintError(f"{subject} uses a feature that is unsupported ({words}).")
    return DamagedError(f"{subject} is damaged or cut off ({words}).")


def finished(stored: Stored, kind: str, data: bytes) -> Photo:
    """What a format's reader gave, as a photo."""
    metadata, notes = cleaned(stored.metadata)
    notes = tuple(dict.fromkeys(stored.left_behind + notes))
    exif = Exif(metadata.exif)
    exif.orientation = orientation = stored.orientation or exif.orientation
    pixels = upright(stored.pixels, 1 if stored.turned else orientation)
    pixels = pixels[..., 0] if pixels.shape[2:] == (1,) else pixels
    pixels = np.require(pixels, pixels.dtype.newbyteorder("="), ["C", "W"])
    converted = leftovers.CMYK in notes or leftovers.LAB in notes
    if converted:
        exif.drop_colour()
    icc = None if converted else _profile(metadata.icc, None if stored.states_srgb else exif, pixels)
    dpi = metadata.dpi[::-1] if metadata.dpi and orientation > 4 else metadata.dpi
    return Photo(
        pixels,
        replace(metadata, icc=icc, exif=exif.to_bytes(), dpi=dpi),
        Origin(kind, data, orientation, notes, bits=stored.bits),
        None if stored.infrared is None else upright(stored.infrared, orientation),
    )


def _profile(icc: bytes | None, exif: Exif | None, pixels: Array) -> bytes | None:
    grey = colour_channels(np.atleast_3d(pixels)) == 1
    if icc and space_of(icc) == b"GRAY" and not grey:
        return grey_profile_as_rgb(icc)
    if space_of(icc) in (b"RGB", b"GRAY"):
        return icc
    return exif.profile(grey) if exif else None
