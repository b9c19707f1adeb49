"""XMP files beside a photo, in which digiKam, darktable, Lightroom and Apple Photos keep what is said of it."""

import codecs
import contextlib
import os
import re
from dataclasses import replace
from pathlib import Path

from inpaint_core.files.captioning import DATES, date_in, with_keywords, with_moment, with_text
from inpaint_core.files.photo import Metadata, Photo
from inpaint_core.files.tags import iptc, xmp
from inpaint_core.files.tags.properties import Properties, name_of, texts_of

_MOST_BYTES = 8 << 20
# What describes the scene. A raw developer's settings would be applied a second time, and sizes would be false.
_DESCRIPTIVE = re.compile(
    r"dc:(?!format)|Iptc4xmp(Core|Ext):|xmpRights:|lr:|mwg-rs:|MP:|xmp:(Rating|Label)$|exif:(GPS|DateTimeOriginal)"
    r"|digiKam:(TagsList|.*Label)|photoshop:(?!SidecarFor|Embedded|Legacy|ColorMode|ICCProfile|History|Document)"
)
_DECLARATION = re.compile(r"<\?xml\s[^>]*>")
_MARKS = {"utf-32": (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-16": (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)}


def with_sidecars_of(photo: Photo, path: Path) -> Photo:
    """With what a.xmp and a.jpg.xmp say, the second counting more. One that cannot be read is named as a loss."""
    if not (sidecars := _beside(path)):
        return photo
    merged = Properties(None)
    notes = []
    for sidecar in sidecars:
        properties = _read(sidecar)
        if properties is None:
            notes.append(f"Its sidecar {sidecar.name} is not sound XMP, so any caption in it is not kept.")
        elif not _is_for_another(properties, path):
            _overlay(merged, properties)
    origin = replace(photo.origin, left_behind=(*photo.origin.left_behind, *notes))
    return with_sidecar(replace(photo, origin=origin), xmp.cleaned(merged.to_bytes())[0] or b"")


def with_sidecar(photo: Photo, packet: bytes) -> Photo:
    """`packet` is the `origin.sidecar` of a loaded photo. Its fields replace the photo's own in XMP, IPTC and EXIF."""
    if not packet:
        return photo
    sidecar = Properties(packet)
    properties = Properties(photo.metadata.xmp)
    keywords = properties.values("dc:subject") or iptc.values(photo.metadata.iptc, iptc.KEYWORDS)
    _overlay(properties, Properties(packet))
    metadata = _agreeing(replace(photo.metadata, xmp=properties.to_bytes()), sidecar, keywords)
    return replace(photo, metadata=metadata, origin=replace(photo.origin, sidecar=packet))


def _agreeing(metadata: Metadata, sidecar: Properties, keywords: list[str]) -> Metadata:
    """Many programs prefer IPTC and EXIF to XMP."""
    if text := sidecar.first("dc:description"):
        metadata = with_text(metadata, text)
    if added := sidecar.values("dc:subject"):
        metadata = with_keywords(metadata, keywords + added)
    if moment := next((value for name in DATES for value in sidecar.values(name) if date_in(value)), None):
        metadata = with_moment(metadata, moment)
    return metadata


def _beside(path: Path) -> list[Path]:
    found = []
    for stem in dict.fromkeys((path.stem, path.name)):
        spellings = (path.with_name(stem + suffix) for suffix in (".xmp", ".XMP", ".Xmp"))
        found += [each for each in spellings if os.path.isfile(each)][:1]  # noqa: PTH113 - the name may be too long
    return found


def _is_for_another(properties: Properties, path: Path) -> bool:
    """Lightroom says which of a.jpg and a.tif it means."""
    suffix = properties.first("photoshop:SidecarForExtension") or ""
    if not suffix.isalnum() or f".{suffix.lower()}" == path.suffix.lower():
        return False
    return any(os.path.isfile(path.with_suffix(f".{each}")) for each in (suffix.lower(), suffix.upper()))  # noqa: PTH113


def _read(path: Path) -> Properties | None:
    with contextlib.suppress(OSError, ValueError), path.open("rb") as file:
        text = _DECLARATION.sub("", _text(file.read(_MOST_BYTES))).lstrip("\ufeff \t\r\n")
        properties = Properties(text.encode())
        return properties if text and properties.readable else None
    return None


def _text(data: bytes) -> str:
    """An editor that saves in another encoding leaves the declaration as it was, so that counts last."""
    for encoding, marks in _MARKS.items():
        if data.startswith(marks):
            return data.decode(encoding)
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le")
    declared = re.match(rb"\s*<\?xml[^>]*encoding\s*=\s*[\"']([\w-]+)", data)
    for encoding in ("utf-8", declared[1].decode() if declared else "cp1252"):
        with contextlib.suppress(UnicodeError, LookupError):
            return data.decode(encoding)
    return data.decode("cp1252")


def _overlay(properties: Properties, other: Properties) -> None:
    """Put the descriptive fields of `other` in place of those in `properties`. Blank ones say nothing."""
    for node in other.nodes():
        if not _DESCRIPTIVE.match(name_of(node)) or not (texts_of(node) or xmp.is_structure(node)):
            xmp.remove(node)
    properties.remove(*map(name_of, other.nodes()))
    if other.first(*DATES):
        properties.remove(*DATES)
    if packet := other.to_bytes():
        properties.add(packet)
