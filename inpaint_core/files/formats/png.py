"""Reading PNG. imagecodecs keeps the depth but knows no metadata, so the chunks are handled here."""

import contextlib
import struct
import zlib
from typing import BinaryIO

import imagecodecs
import numpy as np

from inpaint_core.base.arrays import Array, convert, to_float
from inpaint_core.files import leftovers
from inpaint_core.files.colour import unpremultiplied
from inpaint_core.files.formats import png_chunks
from inpaint_core.files.formats.common import Stored, depth_of
from inpaint_core.files.formats.png_chunks import COLOUR, METRE, XMP_KEYWORD
from inpaint_core.files.photo import Extra, Metadata, check_size
from inpaint_core.files.tags.iptc import decoded

_OF_THE_PIXELS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT")
_TEXT = (b"tEXt", b"zTXt", b"iTXt")
_UNDERSTOOD = {
    *_OF_THE_PIXELS, *_TEXT, *COLOUR, b"IEND", b"eXIf", b"pHYs", b"acTL", b"fcTL", b"fdAT", b"CgBI",
    b"iDOT", b"hIST", b"sBIT", b"sPLT", b"bKGD", b"tIME",  # hints about one encoding, and its date
}  # fmt: skip
_KNOWN_EXTRAS = {b"cLLI": "HDR light levels", b"mDCV": "HDR light levels", b"sCAL": "the subject's scale"}
_RAW_PROFILE = "Raw profile type "
_RAW_KINDS = ("icc", "icm", "exif", "app1", "xmp", "iptc", "8bim")
_MOST_UNPACKED = 64 << 20
_MOST_UNKNOWN = 16_000  # More than this may well be a picture in a form that we do not know.
_DEFLATES_BEST = 1032


def read_png(file: BinaryIO) -> Stored:
    head = file.read(64)
    width, height, bits = struct.unpack_from(">IIB", head, head.index(b"IHDR") + 4)
    check_size(width, height)
    chunks, trailer = png_chunks.split(head + file.read())
    found = dict(chunks)
    if trailer[4:8] == b"IDAT" or b"IDAT" not in found:
        raise EOFError
    pixels = _decoded(head[:8], chunks, width * height * bits // 8)
    colour = {name: found[name] for name in COLOUR if name in found}
    if colour.get(b"cICP", b"")[3:] == b"\0":
        pixels = _from_video_range(pixels)
        colour[b"cICP"] = colour[b"cICP"][:3] + b"\1"
    metadata, lost = _metadata(chunks, colour, grey=np.atleast_3d(pixels).shape[2] < 3)
    notes = leftovers.further(int.from_bytes(found.get(b"acTL", b"")[:4]), "frames")
    notes += leftovers.dropped("PNG chunks", lost) + leftovers.appended(trailer)
    return Stored(pixels, metadata, notes, bits=depth_of(pixels, bits), states_srgb=bool(colour))


def _decoded(signature: bytes, chunks: list[tuple[bytes, bytes]], least_bytes: int) -> Array:
    """The decoder gets only the pixels' chunks, so that it cannot stumble over the others."""
    stream = b"".join(body for name, body in chunks if name == b"IDAT")
    if least_bytes > _DEFLATES_BEST * len(stream):
        raise EOFError
    from_ios = chunks[0][0] == b"CgBI"  # Apple's variant: bare deflate, and premultiplied BGR.
    if from_ios:
        stream = zlib.compress(zlib.decompressobj(-zlib.MAX_WBITS).decompress(stream, 8 * least_bytes + 1024), 0)
    first = dict(reversed(chunks))
    head = [(name, first[name]) for name in _OF_THE_PIXELS[:-1] if name in first]
    pieces = [(b"IDAT", stream[at : at + (1 << 20)]) for at in range(0, len(stream), 1 << 20)]
    pixels: Array = imagecodecs.png_decode(signature + png_chunks.packed([*head, *pieces, (b"IEND", b"")]))
    if from_ios and pixels.ndim == 3 and pixels.shape[2] > 2:
        return unpremultiplied(pixels[..., [2, 1, 0, 3]]) if pixels.shape[2] == 4 else pixels[..., ::-1]
    return pixels


def _from_video_range(pixels: Array) -> Array:
    values = np.atleast_3d(to_float(pixels))
    colour = values[..., : 3 if values.shape[2] > 2 else 1]
    colour[:] = (colour * 255 - 16) / 219
    return convert(values, pixels.dtype)


def _metadata(chunks: list[tuple[bytes, bytes]], colour: dict[bytes, bytes], grey: bool) -> tuple[Metadata, list[str]]:
    """Also returns the names of the chunks that are not kept."""
    found = dict(chunks)
    text, lost = _text(chunks)
    raw_keys = {key: key.removeprefix(_RAW_PROFILE).lower() for key in text if key.startswith(_RAW_PROFILE)}
    raw = {kind: _unhexed(text.pop(key)) for key, kind in raw_keys.items()}
    lost += [_RAW_PROFILE + kind for kind in raw if kind not in _RAW_KINDS or raw[kind] is None]
    captions = raw.get("iptc") or b""
    wrapped = captions.startswith(b"8BIM")
    size = found.get(b"pHYs", b"")
    x, y, in_metres = struct.unpack(">IIB", size) if len(size) == 9 else (0, 0, 0)
    extras = [Extra(("PNG",), b"pHYs", size, "the shape of its pixels", known=True)] * (x != y and not in_metres)
    for name, body in (chunk for chunk in chunks if chunk[0] not in _UNDERSTOOD):
        # A small last letter marks a chunk that stays true when the pixels change.
        harmless = name[3:].islower() and len(body) < _MOST_UNKNOWN and not leftovers.holds_picture(body)
        if name in _KNOWN_EXTRAS or harmless:
            label = _KNOWN_EXTRAS.get(name, f"the PNG chunk {name.decode()}")
            extras.append(Extra(("PNG",), name, body, label, known=name in _KNOWN_EXTRAS))
        else:
            lost.append(name.decode() + " (Content Credentials)" * (name == b"caBX"))
    return Metadata(
        icc=png_chunks.profile_of(colour, grey) or raw.get("icc") or raw.get("icm"),
        exif=found.get(b"eXIf") or raw.get("exif") or raw.get("app1"),
        xmp=text.pop(XMP_KEYWORD, "").encode() or raw.get("xmp"),
        iptc=None if wrapped else captions,
        dpi=(_dots_per_inch(x), _dots_per_inch(y)) if in_metres else None,
        text=text,
        png_colour=colour,
        photoshop=raw.get("8bim") or (captions if wrapped else None),
        extras=tuple(extras),
    ), lost


def _text(chunks: list[tuple[bytes, bytes]]) -> tuple[dict[str, str], list[str]]:
    """By keyword; and the keywords of the chunks that cannot be unpacked."""
    lines: dict[str, dict[str, None]] = {}
    lost = []
    budget = _MOST_UNPACKED
    for name, body in (chunk for chunk in chunks if chunk[0] in _TEXT):
        keyword, _, rest = body.partition(b"\0")
        words = None
        with contextlib.suppress(zlib.error, IndexError):
            stored = rest[2:].split(b"\0", 2)[2] if name == b"iTXt" else rest[name == b"zTXt" :]
            packed = name == b"zTXt" or (name == b"iTXt" and rest[0])
            words = zlib.decompressobj().decompress(stored, max(1, budget)) if packed else stored
            budget -= len(words)
        if words is None or budget <= 0:
            lost.append(leftovers.printable(keyword))
        lines.setdefault(keyword.decode("latin-1"), {})[decoded(words) if words and budget > 0 else ""] = None
    return {keyword: "\n".join(each) for keyword, each in lines.items()}, lost


def _dots_per_inch(per_metre: int) -> float:
    """PNG cannot store 300 exactly."""
    whole = round(per_metre * METRE)
    return whole if round(whole / METRE) == per_metre else per_metre * METRE


def _unhexed(profile: str) -> bytes | None:
    """ImageMagick's way to keep a binary block in text: a name, a length, then hexadecimal."""
    try:
        return bytes.fromhex("".join(profile.split("\n", 3)[-1].split()))
    except ValueError:
        return None
