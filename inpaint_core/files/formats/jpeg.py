"""Reading JPEG."""

import io
import struct
from collections import defaultdict
from typing import BinaryIO

import imagecodecs
import numpy as np
from PIL import JpegImagePlugin

from inpaint_core.base.arrays import Array, stretched
from inpaint_core.files import leftovers
from inpaint_core.files.colour import cmyk_to_srgb
from inpaint_core.files.formats.common import Stored, depth_of
from inpaint_core.files.formats.jpeg_segments import APP0, APP1, APP2, APP13, APP14, COMMENT, END, Parts, parts_of
from inpaint_core.files.photo import CutOffError, Extra, Metadata, UnsupportedError, check_size
from inpaint_core.files.tags import extended_xmp
from inpaint_core.files.tags.exif import Exif
from inpaint_core.files.tags.iptc import decoded

PHOTOSHOP = b"Photoshop 3.0\0"
_JFIF = b"JFIF\0"
_EXIF = b"Exif\0"
_ICC = b"ICC_PROFILE\0"
_SIGNATURES = {
    APP0: (_JFIF, b"JFXX\0", b"AVI1"),
    APP1: (_EXIF, extended_xmp.MAIN, extended_xmp.EXTENSION),
    APP2: (_ICC, b"MPF\0", b"urn:iso:std:iso:ts:21496"),  # The last two point into the trailer, which is named.
    APP13: (PHOTOSHOP,),
    APP14: (b"Adobe",),
    COMMENT: (b"",),
}
# These hold pictures or vouch for the old pixels, so no copy may carry them.
_NEVER_KEPT = {
    b"JP": "Content Credentials or JPEG XT data",
    b"FPXR": "FlashPix data",
    b"FLIR": "thermal data",
    b"AROT": "Apple's HDR curve",
}
_MOST_UNKNOWN = 16_000  # More than this may well be a picture in a form that we do not know.
_HUFFMAN = (0xC0, 0xC1, 0xC2)
_LOSSLESS = 0xC3
_JPEG_LS = 0xF7
_ARITHMETIC = (0xC9, 0xCA)
_MOST_PIXELS_A_BYTE = 1024  # Huffman coding spends at least a bit on each block.
_PLACEHOLDER_DPI = (1, 72, 96)


def read_jpeg(file: BinaryIO, side: int | None = None) -> Stored:
    """With `side`, at the smallest scale of the decoder's that leaves the longer side at least that."""
    parts = parts_of(file.read())
    _check(parts)
    metadata, notes = _metadata(parts)
    pixels = _decoded(parts, END, side)
    if not parts.ended:
        # If the picture is whole, a decoder never gets as far as what comes after it.
        whole = parts.has_every_scan and np.array_equal(pixels, _decoded(parts, b"\x5a" * 64 + END, side))
        if not whole and not parts.trailer.rstrip(b"\0").endswith(END):
            raise CutOffError("it is cut off before its end")
        if not whole:  # A stray marker in the middle: the decoder may find its feet again.
            pixels = _decoded(parts, parts.trailer, side)
            parts = parts._replace(trailer=b"")
    notes += leftovers.appended(parts.trailer, metadata.xmp or b"")
    if parts.frame.components == 4:
        pixels = cmyk_to_srgb(pixels, metadata.icc)
        notes += (leftovers.CMYK,)
    return Stored(pixels, metadata, notes, bits=depth_of(pixels, parts.frame.bits))


def _check(parts: Parts) -> None:
    frame = parts.frame
    check_size(frame.width, frame.height)
    if frame.process not in (*_HUFFMAN, *_ARITHMETIC, _LOSSLESS, _JPEG_LS):
        raise UnsupportedError("JPEG's hierarchical or lossless arithmetic coding")
    if frame.components == 2 or frame.components > 4:
        raise UnsupportedError(f"{frame.components} colour components")
    if frame.process in _HUFFMAN and frame.width * frame.height > _MOST_PIXELS_A_BYTE * len(parts.coded):
        raise EOFError


def opened(parts: Parts, ending: bytes = END) -> JpegImagePlugin.JpegImageFile | None:
    """None for the kinds of JPEG that Pillow cannot decode."""
    usual = parts.frame.process in _HUFFMAN and parts.frame.bits == 8
    return JpegImagePlugin.JpegImageFile(io.BytesIO(parts.coded + ending)) if usual else None


def _decoded(parts: Parts, ending: bytes, side: int | None) -> Array:
    if image := opened(parts, ending):
        if side:
            image.draft(
                None, (max(1, side * image.width // max(image.size)), max(1, side * image.height // max(image.size)))
            )
        return np.array(image)
    decode = imagecodecs.jpegls_decode if parts.frame.process == _JPEG_LS else imagecodecs.jpeg8_decode
    pixels = stretched(decode(parts.coded + ending), parts.frame.bits)
    return ~pixels if parts.frame.components == 4 else pixels  # CMYK is stored inverted.


def _metadata(parts: Parts) -> tuple[Metadata, leftovers.Notes]:
    known: dict[bytes, list[bytes]] = defaultdict(list)
    unknown: dict[int, list[bytes]] = defaultdict(list)
    for marker, body in parts.metadata:
        signature = next((each for each in _SIGNATURES.get(marker, ()) if body.startswith(each)), None)
        if signature is not None:
            known[signature].append(body[len(signature) :])
        elif body.strip(b"\0\xff "):
            unknown[marker].append(body)
    extras, lost = _extras(unknown)
    packet, whole = extended_xmp.joined(known[extended_xmp.MAIN], known[extended_xmp.EXTENSION])
    exif = b"".join(body[1:] for body in known[_EXIF]) or None  # A long one continues in further segments.
    comments = "\n".join(filter(None, map(decoded, known[b""])))
    metadata = Metadata(
        icc=b"".join(body[2:] for body in sorted(known[_ICC])) or None,
        exif=exif,
        xmp=packet,
        dpi=_dpi(b"".join(known[_JFIF][:1]), exif),
        text={"Comment": comments} if comments else {},
        photoshop=b"".join(known[PHOTOSHOP]) or None,
        extras=extras,
    )
    notes = ("Part of its XMP cannot be read, and is not kept.",) * (not whole)
    return metadata, notes + leftovers.dropped("blocks of metadata", lost)


def _extras(unknown: dict[int, list[bytes]]) -> tuple[tuple[Extra, ...], list[str]]:
    """The segments that a JPEG can carry on, and the names of the others."""
    extras = []
    lost = []
    for marker, bodies in unknown.items():
        whole = b"".join(bodies)
        for body in bodies:
            name = f"the JPEG segment APP{marker - APP0} {leftovers.printable(body)}".strip()
            barred = [words for start, words in _NEVER_KEPT.items() if body.startswith(start)]
            if barred or len(whole) > _MOST_UNKNOWN or leftovers.holds_picture(whole):
                lost += barred or [name]
            else:
                extras.append(Extra(("JPEG",), bytes([marker]), body, name))
    return tuple(extras), lost


def _dpi(jfif: bytes, exif: bytes | None) -> tuple[float, float] | None:
    unit, x, y = struct.unpack_from(">BHH", jfif, 2) if len(jfif) >= 7 else (0, 0, 0)
    scale = {1: 1.0, 2: 2.54}.get(unit)
    if not scale or (x in _PLACEHOLDER_DPI and Exif(exif).dpi):
        return None
    return x * scale, y * scale
