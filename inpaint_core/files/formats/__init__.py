"""The file formats. A reader returns pixels as the file stores them; a writer gets only what it can hold.

Each module is imported when a file first needs it, since some of the codecs are slow to load.
"""

import pkgutil
from collections.abc import Callable
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple, Protocol

from inpaint_core.base.errors import InpaintError
from inpaint_core.files.atomic import PathLike
from inpaint_core.files.formats.common import Stored
from inpaint_core.files.leftovers import Notes
from inpaint_core.files.photo import Photo

_READERS = {
    "JPEG": "jpeg:read_jpeg",
    "PNG": "png:read_png",
    "TIFF": "tiff:read_tiff",
    "HEIC": "heif:read_heif",
    "AVIF": "heif:read_heif",
    "WebP": "simple:read_webp",
    "JPEG XL": "jxl:read_jxl",
    "JPEG 2000": "jp2:read_jp2",
    "PSD": "psd:read_psd",
    "BMP": "simple:read_bmp",
    "GIF": "simple:read_gif",
    "PNM": "simple:read_pnm",
    "TGA": "simple:read_tga",
    "PCX": "simple:read_pcx",
    "QOI": "simple:read_qoi",
}
PAGED = {"TIFF": "tiff_pages", "PDF": "pdf"}


class Paged(Protocol):
    """The module of a format that has pages."""

    def find_pages(self, file: BinaryIO) -> list[Any]:
        """Where each lies."""

    def extract(self, file: BinaryIO, place: Any, /) -> tuple[bytes, Notes]:
        """A file that holds only that page, and what it leaves behind."""


class Format(NamedTuple):
    """One that can be written, and what it holds."""

    name: str
    suffixes: tuple[str, ...]
    writer: str
    bits: int
    channels: tuple[int, ...] = (1, 2, 3, 4)
    longest_side: int = 2**31
    holds_resources: bool = True
    """IPTC and Photoshop's resources."""
    holds_one_bit: bool = False

    def write(self, photo: Photo, quality: int | None) -> bytes:
        data: bytes = pkgutil.resolve_name(f"{__name__}.{self.writer}")(photo, quality)
        return data


FORMATS = (
    Format("PNG", (".png",), "png_writing:write_png", 16, holds_one_bit=True),
    Format("TIFF", (".tif", ".tiff"), "tiff_writing:write_tiff", 32, holds_one_bit=True),
    Format("JPEG", (".jpg", ".jpeg", ".jpe", ".jfif"), "jpeg_writing:write_jpeg", 8, (1, 3), 65500),
    Format("WebP", (".webp",), "simple:write_webp", 8, (3, 4), 16383, holds_resources=False),
    Format("AVIF", (".avif",), "heif_writing:write_avif", 12, (1, 3, 4), 16384, holds_resources=False),
    Format(
        "HEIC", (".heic", ".heif", ".hif"), "heif_writing:write_heic", 12, (1, 2, 3, 4), 16384, holds_resources=False
    ),
)


def reader(kind: str) -> Callable[[BinaryIO], Stored]:
    read: Callable[[BinaryIO], Stored] = pkgutil.resolve_name(f"{__name__}.{_READERS[kind]}")
    return read


def paged(kind: str) -> Paged:
    module: Paged = pkgutil.resolve_name(f"{__name__}.{PAGED[kind]}")
    return module


def format_for(path: PathLike) -> Format:
    suffix = Path(path).suffix.lower()
    for candidate in FORMATS:
        if suffix in candidate.suffixes:
            return candidate
    known = ", ".join(candidate.suffixes[0] for candidate in FORMATS)
    raise InpaintError(f"Cannot save {Path(path).name}: the suffix must name a format, one of {known}.")
