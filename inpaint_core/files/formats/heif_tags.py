"""What a HEIC or AVIF file says about its picture."""

import re
import struct
import zlib
from typing import NamedTuple

import numpy as np

from inpaint_core.files import leftovers, profiles
from inpaint_core.files.formats.boxes import exif_in
from inpaint_core.files.formats.heif_items import Container, Item
from inpaint_core.files.orientation import upright
from inpaint_core.files.photo import Extra, Metadata, UnsupportedError
from inpaint_core.files.tags import xmp

XMP_TYPE = b"application/rdf+xml"
_ALPHA = re.compile(rb"auxiliary:alpha|auxid:1\b")
_OF_THE_CODING = {
    b"ispe", b"pixi", b"av1C", b"hvcC", b"colr", b"clap", b"irot", b"imir", b"auxC", b"lsel", b"a1op", b"a1lx", b"rloc",
    b"free",
}  # fmt: skip
_LIGHT_LEVELS = {b"clli", b"mdcv", b"amve", b"cclv", b"ndwt", b"reve"}
_CODECS = {b"jpeg": "JPEG", b"avc1": "H.264", b"vvc1": "H.266", b"j2k1": "JPEG 2000"}
_MOST_UNPACKED = 64 << 20


class Coding(NamedTuple):
    format: str
    bits: int
    chroma: str
    """400 for grey, 420, 422 or 444."""


def coding_of(container: Container) -> Coding:
    for settings in container.properties(b"av1C"):
        flags = settings[2]
        bits = (12 if flags & 0x20 else 10) if flags & 0x40 else 8
        return Coding("AVIF", bits, "400" if flags & 0x10 else {0: "444", 8: "422"}.get(flags & 12, "420"))
    for settings in container.properties(b"hvcC"):
        return Coding("HEIC", 8 + (settings[17] & 7), ("400", "420", "422", "444")[settings[16] & 3])
    kind = container.items[container.parts(container.primary)[-1]].kind
    if kind in (b"av01", b"hvc1"):
        raise ValueError("its decoder's settings are missing")
    raise UnsupportedError(f"the {_CODECS.get(kind, leftovers.printable(kind))} codec in a HEIF container")


def size_of(container: Container) -> tuple[int, int]:
    width, height = struct.unpack_from(">II", container.properties(b"ispe")[0], 4)
    return width, height


def codes_of(container: Container) -> profiles.Codes | None:
    found = [struct.unpack_from(">HH", body, 4) for body in container.properties(b"colr") if body.startswith(b"nclx")]
    return found[0] if found else None


def orientation_of(container: Container) -> int:
    """The EXIF orientation that does what its turns and mirrors do."""
    stored = shown = np.arange(6).reshape(2, 3)
    for name, body in container.picture.properties:
        if name == b"irot":
            shown = np.rot90(shown, body[0] & 3)
        elif name == b"imir":
            shown = np.flip(shown, body[0] & 1)
    return next(each for each in range(1, 9) if np.array_equal(upright(stored, each), shown))


def is_alpha(item: Item) -> bool:
    return any(name == b"auxC" and _ALPHA.search(body) for name, body in item.properties)


def metadata_of(container: Container, grey: bool) -> tuple[Metadata, leftovers.Notes]:
    """Also names the items that are neither part of the picture nor metadata that we keep."""
    own = set(container.parts(container.primary))
    derived = {part for item in container.items.values() for part in item.references.get(b"dimg", ())}
    exif = packet = None
    notes: leftovers.Notes = ()
    unknown = []
    pictures = 1
    for number, item in container.items.items():
        about = item.references.get(b"cdsc")
        if (
            number in own
            or number in derived
            or is_alpha(item)
            or b"thmb" in item.references
            or (about and not own & {*about})
        ):
            continue
        if item.kind == b"Exif" and not exif:
            exif = exif_in(item.data)
        elif item.kind == b"mime" and XMP_TYPE in item.description:
            packet = xmp.merged(packet, _unpacked(item)) if packet else _unpacked(item)
        elif item.kind == b"tmap":
            notes += (leftovers.GAIN_MAP,)
        elif b"auxl" in item.references:
            purpose = b"".join(body for name, body in item.properties if name == b"auxC")
            notes += leftovers.maps_in(purpose) or (leftovers.PICTURES,)
        elif any(name == b"ispe" for name, _ in item.properties):
            pictures += 1
        elif video := leftovers.video_in(item.data):
            notes += video
        else:
            unknown.append(leftovers.printable(item.description.strip(b"\0")) or leftovers.printable(item.kind))
    notes += leftovers.further(pictures, "pictures") + leftovers.dropped("blocks of metadata", unknown)
    return Metadata(_profile(container, grey), exif, packet, extras=_extras(container.picture)), notes


def _unpacked(item: Item) -> bytes:
    packed = item.description.rstrip(b"\0").endswith((b"deflate", b"zlib", b"gzip"))
    return zlib.decompressobj(zlib.MAX_WBITS | 32).decompress(item.data, _MOST_UNPACKED) if packed else item.data


def _profile(container: Container, grey: bool) -> bytes | None:
    icc = next((body[4:] for body in container.properties(b"colr") if body.startswith((b"prof", b"rICC"))), None)
    codes = codes_of(container)
    # A profile overrules the codes, but one that cannot say HDR is there only for viewers that know no better.
    if codes and (not icc or (profiles.is_hdr(codes) and profiles.codes_of(icc) != codes)):
        return profiles.profile_for_codes(*codes, grey=grey)
    return icc


def _extras(picture: Item) -> tuple[Extra, ...]:
    extras = []
    for name, body in picture.properties:
        square_pixels = name == b"pasp" and body[:4] == body[4:]
        if name not in _OF_THE_CODING and not square_pixels:
            label = "HDR light levels" if name in _LIGHT_LEVELS else f"the HEIF property {leftovers.printable(name)}"
            extras.append(Extra(("HEIC", "AVIF"), name, body, label, known=name in _LIGHT_LEVELS))
    return tuple(extras)
