"""PNG. imagecodecs keeps the depth but knows no metadata, so the chunks are handled here."""

import contextlib
import struct
import zlib
from collections.abc import Iterator
from typing import BinaryIO

import imagecodecs
import numpy as np

from inpaint_core.files.formats.common import Stored
from inpaint_core.files.photo import Metadata, Photo, check_size, further

_HEADER = 33  # the signature and IHDR
_XMP = "XML:com.adobe.xmp"
_COLOUR = (b"gAMA", b"cHRM", b"sRGB", b"cICP")
_MOST_UNPACKED = 64 << 20
_METRE = 0.0254


def read_png(file: BinaryIO) -> Stored:
    check_size(*struct.unpack(">II", file.read(24)[16:]))
    file.seek(0)
    data = file.read()
    chunks = [(name, body) for name, body in _chunks(data) if name != b"IDAT"]
    found = dict(chunks)
    if b"IEND" not in found:
        raise EOFError
    pixels = imagecodecs.png_decode(data)
    frames = int.from_bytes(found.get(b"acTL", b"")[:4])
    return Stored(pixels, _metadata(chunks), further(frames, "frames"))


def _chunks(data: bytes) -> Iterator[tuple[bytes, bytes]]:
    at = 8
    while at + 12 <= len(data):
        length, name = struct.unpack_from(">I4s", data, at)
        yield name, b"" if name == b"IDAT" else data[at + 8 : at + 8 + length]
        at += length + 12


def _metadata(chunks: list[tuple[bytes, bytes]]) -> Metadata:
    found, text, icc, budget = dict(chunks), {}, None, _MOST_UNPACKED

    def unpack(packed: bytes) -> bytes:
        nonlocal budget
        unpacked = zlib.decompressobj().decompress(packed, max(1, budget))
        budget -= len(unpacked)
        return unpacked if budget > 0 else b""

    for name, body in chunks:
        keyword, _, rest = body.partition(b"\0")
        with contextlib.suppress(zlib.error, IndexError):
            if name == b"iCCP":
                icc = unpack(rest[1:])
            elif name in (b"tEXt", b"zTXt"):
                text[keyword.decode("latin-1")] = (unpack(rest[1:]) if name == b"zTXt" else rest).decode("latin-1")
            elif name == b"iTXt":
                words = rest[2:].split(b"\0", 2)[2]
                text[keyword.decode("latin-1")] = (unpack(words) if rest[0] else words).decode(errors="replace")
    profiles = {key.split()[-1].lower(): _unhexed(text.pop(key)) for key in list(text) if key.startswith("Raw profile")}
    xmp, size = text.pop(_XMP, "").encode() or profiles.get("xmp"), found.get(b"pHYs", b"")
    x, y, in_metres = struct.unpack(">IIB", size) if len(size) == 9 else (0, 0, 0)
    return Metadata(
        icc=icc or profiles.get("icc") or None,
        exif=found.get(b"eXIf") or profiles.get("exif") or profiles.get("app1"),
        xmp=xmp,
        iptc=profiles.get("iptc"),
        dpi=(_dots_per_inch(x), _dots_per_inch(y)) if in_metres else None,
        text=text,
        png_colour={name: found[name] for name in _COLOUR if name in found},
    )


def _dots_per_inch(per_metre: int) -> float:
    """PNG cannot store 300 exactly."""
    whole = round(per_metre * _METRE)
    return whole if round(whole / _METRE) == per_metre else per_metre * _METRE


def _unhexed(profile: str) -> bytes | None:
    """ImageMagick's way to keep a binary block in text: a name, a length, then hexadecimal."""
    try:
        return bytes.fromhex("".join(profile.split()[2:]))
    except ValueError:
        return None


def write_png(photo: Photo, quality: int | None) -> bytes:
    metadata, chunks = photo.metadata, dict(photo.metadata.png_colour)
    if metadata.icc:
        chunks.pop(b"sRGB", None)
        chunks[b"iCCP"] = b"ICC profile\0\0" + zlib.compress(metadata.icc)
    if metadata.dpi:
        chunks[b"pHYs"] = struct.pack(">IIB", *(round(dots / _METRE) for dots in metadata.dpi), 1)
    if metadata.exif:
        chunks[b"eXIf"] = metadata.exif
    text = dict(metadata.text)
    if metadata.iptc:
        text["Raw profile type iptc"] = f"\niptc\n{len(metadata.iptc):8}\n{metadata.iptc.hex()}\n"
    parts = [*chunks.items(), *(_text_chunk(keyword, words) for keyword, words in text.items() if keyword)]
    if metadata.xmp:
        parts.append((b"iTXt", _XMP.encode() + bytes(5) + metadata.xmp))
    data = bytes(imagecodecs.png_encode(np.ascontiguousarray(photo.pixels), level=3))
    packed = [struct.pack(">I", len(body)) + name + body + zlib.crc32(name + body).to_bytes(4) for name, body in parts]
    return b"".join([data[:_HEADER], *packed, data[_HEADER:]])


def _text_chunk(keyword: str, words: str) -> tuple[bytes, bytes]:
    key = keyword.encode("latin-1", "replace")[:79]
    if words.isascii():
        return b"tEXt", key + b"\0" + words.encode()
    return b"iTXt", key + bytes(5) + words.encode(errors="replace")
