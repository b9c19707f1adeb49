"""Writing PNG."""

import io
import struct
import zlib

import imagecodecs
import numpy as np
from PIL import Image

from inpaint_core.files import profiles
from inpaint_core.files.formats import png_chunks
from inpaint_core.files.formats.png_chunks import HEADER, METRE, XMP_KEYWORD
from inpaint_core.files.photo import Metadata, Photo


def write_png(photo: Photo, quality: int | None) -> bytes:
    metadata = photo.metadata
    chunks = list(_colour(metadata, grey=np.atleast_3d(photo.pixels).shape[2] < 3).items())
    if metadata.dpi:
        chunks.append((b"pHYs", struct.pack(">IIB", *(round(dots / METRE) for dots in metadata.dpi), 1)))
    if metadata.exif:
        chunks.append((b"eXIf", metadata.exif))
    chunks += [(extra.key, extra.body) for extra in metadata.extras if extra.key not in dict(chunks)]
    text = dict(metadata.text)
    for kind, block in (("iptc", metadata.iptc), ("8bim", metadata.photoshop)):
        if block:
            text[f"Raw profile type {kind}"] = f"\n{kind}\n{len(block):8}\n{block.hex()}\n"
    chunks += [_text_chunk(keyword, words) for keyword, words in text.items() if keyword]
    if metadata.xmp:
        chunks.append((b"iTXt", XMP_KEYWORD.encode() + bytes(5) + metadata.xmp))
    data = _encoded(photo)
    return b"".join([data[:HEADER], png_chunks.packed(chunks), data[HEADER:]])


def _encoded(photo: Photo) -> bytes:
    if photo.origin.bits != 1:
        return bytes(imagecodecs.png_encode(np.ascontiguousarray(photo.pixels), level=3))
    file = io.BytesIO()
    Image.fromarray(photo.pixels > 0).save(file, "PNG")
    return file.getvalue()


def _colour(metadata: Metadata, grey: bool) -> dict[bytes, bytes]:
    """The source's own chunks, for as long as they state the photo's colour."""
    if png_chunks.profile_of(metadata.png_colour, grey) == metadata.icc:
        return metadata.png_colour
    chunks = {b"iCCP": b"ICC profile\0\0" + zlib.compress(metadata.icc)} if metadata.icc else {}
    if codes := profiles.codes_of(metadata.icc):
        chunks[b"cICP"] = bytes([*codes, 0, 1])
    return chunks


def _text_chunk(keyword: str, words: str) -> tuple[bytes, bytes]:
    key = keyword.encode("latin-1", "replace")[:79]
    if words.isascii():
        return b"tEXt", key + b"\0" + words.encode()
    return b"iTXt", key + bytes(5) + words.encode(errors="replace")
