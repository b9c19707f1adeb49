"""Reading JPEG 2000. imagecodecs keeps the depth but knows no metadata, so the boxes are handled here."""

import io
import math
import struct
from typing import BinaryIO

import imagecodecs
import numpy as np
from PIL import Jpeg2KImagePlugin

from inpaint_core.base.arrays import Array, convert, stretched
from inpaint_core.files import leftovers
from inpaint_core.files.colour import cmyk_to_srgb, unpremultiplied
from inpaint_core.files.formats.boxes import Box, by_name, exif_in, split
from inpaint_core.files.formats.common import Stored, depth_of, read_with_pillow
from inpaint_core.files.photo import Metadata, UnsupportedError, check_size

_CODESTREAM = b"\xff\x4f\xff\x51"
_TILE = b"\xff\x90\0\x0a"
_SIZES = struct.Struct(">8IH")
_UUIDS = {
    bytes.fromhex("be7acfcb97a942e89c71999491e3afac"): "xmp",
    b"JpgTiffExif->JP2": "exif",
    bytes.fromhex("0537cdab9d0c4431a72afa561f2a113e"): "exif",
    bytes.fromhex("33c7a4d2b81d4723a0baf1a3e097ad38"): "iptc",
    bytes.fromhex("2c4c0100850440b9a03e562148d6dfeb"): "photoshop",
}
_OF_THE_PICTURE = {b"jP  ", b"ftyp", b"jp2h", b"jp2c", b"rreq", b"jpch", b"jplh", b"free"}
_CMYK = 12
_SRGB = 16
_GREY = 17
_SYCC = 18
_PREMULTIPLIED = 2
_INCH = 0.0254


def read_jp2(file: BinaryIO) -> Stored:
    data = file.read()
    boxes, trailer = ([Box(b"jp2c", data)], b"") if data.startswith(_CODESTREAM) else split(data)
    found = dict(reversed(boxes))
    if b"jp2c" not in found:
        raise EOFError
    header = by_name(found.get(b"jp2h", b""))
    colour = header.get(b"colr", b"\1")
    icc = colour[3:] if colour[0] in (2, 3) else None
    model = int.from_bytes(colour[3:7]) if colour[0] == 1 else 0
    if model not in (0, 1, _CMYK, _SRGB, _GREY, _SYCC):
        raise UnsupportedError(f"JPEG 2000's colour space number {model}")
    pixels, bits = _decoded(data, found[b"jp2c"], header, model)
    notes = leftovers.further(sum(box.name == b"jp2c" for box in boxes), "pictures")
    if model == _CMYK or (icc and icc[16:20] == b"CMYK"):
        pixels = cmyk_to_srgb(pixels[..., :4], icc)
        notes += (leftovers.CMYK,)
    elif pixels.shape[2] > 4:
        pixels = pixels[..., :3]
        notes += (leftovers.CHANNELS,)
    elif _PREMULTIPLIED in np.frombuffer(header.get(b"cdef", b"")[2:], ">u2")[1::3]:
        pixels = unpremultiplied(pixels)
    blocks = {_UUIDS[body[:16]]: body[16:] for name, body in boxes if name == b"uuid" and body[:16] in _UUIDS}
    lost = [name for name, body in boxes if name not in _OF_THE_PICTURE and body[:16] not in _UUIDS]
    notes += leftovers.dropped("blocks of metadata", map(leftovers.printable, lost)) + leftovers.appended(trailer)
    exif = exif_in(blocks.get("exif", b"")) or None
    metadata = Metadata(
        icc, exif, blocks.get("xmp"), blocks.get("iptc"), _dpi(header), photoshop=blocks.get("photoshop")
    )
    return Stored(pixels, metadata, notes, bits=depth_of(pixels, bits))


def _decoded(data: bytes, codestream: bytes, header: dict[bytes, bytes], model: int) -> tuple[Array, int]:
    """H x W x C pixels, and the depth that they had."""
    right, bottom, left, top, tile_width, tile_height, tile_left, tile_top, count = _SIZES.unpack_from(codestream, 8)
    check_size(right - left, (bottom - top) * -(-count // 5))
    if math.ceil((right - tile_left) / tile_width) * math.ceil((bottom - tile_top) / tile_height) > codestream.count(
        _TILE
    ):
        raise ValueError("some of its tiles are missing")
    components = list(struct.iter_unpack("BBB", codestream[42 : 42 + 3 * count]))
    signed, bits = divmod(components[0][0], 128)
    bits += 1
    if model == _SYCC or b"pclr" in header or len(set(components)) > 1:  # imagecodecs takes only equal channels.
        pixels = read_with_pillow(Jpeg2KImagePlugin.Jpeg2KImageFile(io.BytesIO(data))).pixels
        return np.atleast_3d(convert(pixels, np.uint8)), 8
    # Given the whole file, the decoder would convert a profile's colours to sRGB.
    samples = np.atleast_3d(imagecodecs.jpeg2k_decode(codestream))
    if signed:
        samples = (samples.astype(np.int64) + (1 << (bits - 1))).astype(f"u{samples.itemsize}")
    roles = np.frombuffer(header.get(b"cdef", b"")[2:], ">u2").reshape(-1, 3)  # channel, kind, colour
    if sorted(roles[:, 0]) == list(range(count)):
        samples = samples[..., roles[np.lexsort((roles[:, 2], roles[:, 1])), 0]]
    return stretched(samples, bits), bits


def _dpi(header: dict[bytes, bytes]) -> tuple[float, float] | None:
    resolutions = by_name(header.get(b"res ", b""))
    body = resolutions.get(b"resc") or resolutions.get(b"resd") or b""
    down, per_down, across, per_across, down_power, across_power = struct.unpack(">4H2b", body[:10].ljust(10, b"\0"))
    if not (per_down and per_across):
        return None
    return round(across / per_across * 10.0**across_power * _INCH, 1), round(
        down / per_down * 10.0**down_power * _INCH, 1
    )
