"""PNG's chunks, and the colour that they state."""

import struct
import zlib

import numpy as np

from inpaint_core.files import profiles

HEADER = 33
"""The length of the signature and IHDR."""
XMP_KEYWORD = "XML:com.adobe.xmp"
METRE = 0.0254
COLOUR = (b"cICP", b"iCCP", b"sRGB", b"gAMA", b"cHRM")
_LARGEST_PROFILE = 64 << 20
_SCALE = 100_000


def split(data: bytes) -> tuple[list[tuple[bytes, bytes]], bytes]:
    """Each whole chunk's name and body up to IEND, and what follows."""
    chunks: list[tuple[bytes, bytes]] = []
    at = 8
    while at + 12 <= len(data) and chunks[-1:] != [(b"IEND", b"")]:
        length, name = struct.unpack_from(">I4s", data, at)
        if at + 12 + length > len(data) or not name.isalpha():
            break
        chunks.append((name, data[at + 8 : at + 8 + length]))
        at += length + 12
    return chunks, data[at:]


def packed(chunks: list[tuple[bytes, bytes]]) -> bytes:
    return b"".join(
        part
        for name, body in chunks
        for part in (len(body).to_bytes(4), name, body, zlib.crc32(body, zlib.crc32(name)).to_bytes(4))
    )


def profile_of(chunks: dict[bytes, bytes], grey: bool) -> bytes | None:
    """From the first of `COLOUR` that is there, which is the order of rank that the standard gives them."""
    codes = chunks.get(b"cICP", b"")
    icc = _unpacked_profile(chunks.get(b"iCCP", b""))
    if len(codes) == 4 and profiles.codes_of(icc) != (codes[0], codes[1]):
        return profiles.profile_for_codes(codes[0], codes[1], grey=grey)
    if icc or b"sRGB" in chunks:
        return icc
    power = int.from_bytes(chunks.get(b"gAMA", b"")[:4]) / _SCALE
    stated = chunks.get(b"cHRM", b"")
    corners = (np.frombuffer(stated, ">u4") / _SCALE).tolist() if len(stated) == 32 and not grey else profiles.SRGB
    # Many programs write a gamma of 2.2 to mean sRGB.
    if profiles.is_srgb(corners) and (not power or abs(1 / power - 2.2) < 0.03):
        return None
    curve = 1 / power if power else profiles.curve_for(profiles.SRGB_CODES[1])
    return profiles.profile_for(None if grey else corners, curve, "From PNG's gAMA and cHRM")


def _unpacked_profile(body: bytes) -> bytes | None:
    try:
        return zlib.decompressobj().decompress(body.partition(b"\0")[2][1:], _LARGEST_PROFILE) or None
    except zlib.error:
        return None
