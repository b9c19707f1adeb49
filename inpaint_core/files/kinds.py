"""Telling what a file is from its first bytes."""

import re
from pathlib import Path

from inpaint_core.files.atomic import PathLike, cause_of

HEAD = 256
"""How many bytes it takes."""
RAW = "a camera RAW file"
RAW_CAUSE = f"it is {RAW}. Develop it first, and open the TIFF or JPEG"
PHOTO_FORMATS = {
    "JPEG": (".jpg", ".jpeg", ".jpe", ".jfif", ".mpo"),
    "PNG": (".png",),
    "TIFF": (".tif", ".tiff"),
    "HEIC": (".heic", ".heif", ".hif"),
    "AVIF": (".avif",),
    "WebP": (".webp",),
    "JPEG XL": (".jxl",),
    "JPEG 2000": (".jp2", ".j2k", ".jpf", ".jpx", ".j2c"),
    "PSD": (".psd", ".psb"),
    "BMP": (".bmp",),
    "GIF": (".gif",),
    "PNM": (".pnm", ".ppm", ".pgm", ".pbm"),
    "TGA": (".tga",),
    "PCX": (".pcx",),
    "QOI": (".qoi",),
    "PDF": (".pdf",),
}
"""The formats that open, with their usual suffixes."""
PHOTO_SUFFIXES = tuple(suffix for suffixes in PHOTO_FORMATS.values() for suffix in suffixes)
_RAW_SUFFIXES = {
    ".3fr", ".arw", ".cr2", ".cr3", ".crw", ".dcr", ".dng", ".erf", ".iiq", ".kdc", ".mef", ".mos", ".nef", ".nrw",
    ".orf", ".pef", ".raf", ".raw", ".rw2", ".sr2", ".srf", ".srw",
}  # fmt: skip
# The first that matches counts.
_SIGNATURES = {
    RAW: rb"IIR[OS]|MMOR|IIU\0|FUJIFILMCCD|FOVb|\0MRM|II\x1a\0\0\0HEAP|....ftypcrx |II\*\0....CR\x02",
    "JPEG": rb"\xff\xd8\xff",
    "PNG": rb"\x89PNG",
    "TIFF": rb"II[*+]\0|MM\0[*+]",
    "AVIF": rb"....ftyp(....){0,12}?avi[fs]",
    "HEIC": rb"....ftyp(....){0,12}?(hei[cxms]|hev[cx]|mif1|msf1)",
    "WebP": rb"RIFF....WEBP",
    "BMP": rb"BM.{12}[\x0c-\x7c]\0\0\0",
    "GIF": rb"GIF8[79]a",
    "JPEG XL": rb"\xff\x0a|\0\0\0\x0cJXL ",
    "JPEG 2000": rb"\xff\x4f\xff\x51|\0\0\0\x0cjP  ",
    "PSD": rb"8BPS",
    "PNM": rb"P[1-6]\s+[#\d]",
    "PCX": rb"\x0a[\0\2-\5]\x01[\1\2\4\x08]",
    "QOI": rb"qoif",
    "a video": rb"....(ftyp|moov|mdat|wide)|RIFF....AVI |\x1a\x45\xdf\xa3|\0\0\x01\xba",
    "PDF": rb"(\xef\xbb\xbf)?\s*%PDF-",
    "a PostScript file": rb"%!PS|\xc5\xd0\xd3\xc6",
    "a zip archive": rb"PK\x03\x04",
    "an SVG drawing": rb"(<\?xml.*)?<svg",
    "a GIMP file": rb"gimp xcf",
    "an OpenEXR picture": rb"\x76\x2f\x31\x01",
    "a Radiance HDR picture": rb"#\?(RADIANCE|RGBE)",
    "a JPEG XR picture": rb"II\xbc",
    "an icon": rb"\0\0\x01\0[^\0]\0|icns",
    "a DjVu document": rb"AT&TFORM",
    "a DICOM picture": rb".{128}DICM",
    "a Photo CD picture": rb"\xff{32}",
}
_PATTERNS = {kind: re.compile(pattern, re.DOTALL) for kind, pattern in _SIGNATURES.items()}


def kind_of(head: bytes, name: str) -> str | None:
    """One of `PHOTO_FORMATS`, or words for another kind of file, such as "a video"; None if it is unknown."""
    kind = next((kind for kind, pattern in _PATTERNS.items() if pattern.match(head)), None)
    suffix = Path(name).suffix.lower()
    if kind is None and suffix in PHOTO_FORMATS["TGA"]:  # It has no signature.
        return "TGA"
    # Most RAW files start as any TIFF does.
    return RAW if kind in (None, "TIFF") and suffix in _RAW_SUFFIXES else kind


def what_is(path: PathLike) -> str:
    """One of `PHOTO_FORMATS`, or words that complete "it is ...", for naming a file that is skipped."""
    path = Path(path)
    try:
        if path.exists() and not path.is_file():  # Opening a pipe would wait for ever.
            return "a folder" if path.is_dir() else "not a file"
        with path.open("rb", buffering=0) as file:
            head = file.read(HEAD)
    except OSError as error:
        return f"unreadable ({cause_of(error)})"
    return (kind_of(head, path.name) or "not a photo") if head else "empty"


def is_photo(path: PathLike) -> bool:
    """Whether the file starts as a format that `load_photo` opens. It may still be damaged further on."""
    return what_is(path) in PHOTO_FORMATS
