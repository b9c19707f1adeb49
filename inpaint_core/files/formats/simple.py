"""The simple formats. Pillow's classes are used directly: `Image.open` has a lower size limit of its own."""

import io
import re
import struct
from dataclasses import replace
from typing import BinaryIO

import imagecodecs
import numpy as np
from PIL import (
    BmpImagePlugin,
    GifImagePlugin,
    Image,
    PcxImagePlugin,
    PpmImagePlugin,
    TgaImagePlugin,
    WebPImagePlugin,
)

from inpaint_core.base.arrays import convert
from inpaint_core.files import leftovers
from inpaint_core.files.formats.common import Stored, pillow_options, read_with_pillow
from inpaint_core.files.photo import Metadata, Photo, UnsupportedError, check_size

_WEBP_CHUNKS = {b"VP8 ", b"VP8L", b"VP8X", b"ALPH", b"ANIM", b"ANMF", b"ICCP", b"EXIF", b"XMP "}
_BMP_FILE_HEADER = 14
_BMP_V5_HEADER = 124
_BMP_OTHER_CODECS = {4: "JPEG", 5: "PNG"}
_DEEP_PNM = re.compile(rb"P([56])" + rb"(?:\s|#[^\n]*\n)+(\d{1,9})" * 3 + rb"\s")
_QOI_LONGEST_RUN = 62


def read_bmp(file: BinaryIO) -> Stored:
    data = file.read()
    header = data[_BMP_FILE_HEADER:]
    length = int.from_bytes(header[:4], "little")
    if length >= 40 and header[16] in _BMP_OTHER_CODECS:
        raise UnsupportedError(f"{_BMP_OTHER_CODECS[header[16]]} compression inside a BMP")
    stored = read_with_pillow(BmpImagePlugin.BmpImageFile(io.BytesIO(data)))
    if length < _BMP_V5_HEADER or header[56:60] != b"DEBM":
        return stored
    start, size = struct.unpack_from("<II", header, 112)
    return stored._replace(metadata=replace(stored.metadata, icc=header[start : start + size]))


def read_gif(file: BinaryIO) -> Stored:
    data = file.read()
    check_size(*struct.unpack_from("<HH", data, 6))
    image = GifImagePlugin.GifImageFile(io.BytesIO(data))
    stored = read_with_pillow(image, leftovers.further(image.n_frames, "frames"))
    packet = re.search(rb"\x21\xff\x0bXMP DataXMP([^\0\x01]*)", data)
    metadata = replace(stored.metadata, icc=_gif_profile(data), xmp=packet[1] if packet else None)
    return stored._replace(metadata=metadata)


def _gif_profile(data: bytes) -> bytes | None:
    rest = data.partition(b"\x21\xff\x0bICCRGBG1012")[2]
    pieces = []
    at = 0
    while at < len(rest) and rest[at]:
        pieces.append(rest[at + 1 : at + 1 + rest[at]])
        at += 1 + rest[at]
    return b"".join(pieces) or None


def read_webp(file: BinaryIO) -> Stored:
    data = file.read()
    if data[12:16] == b"VP8X":
        check_size(int.from_bytes(data[24:27], "little") + 1, int.from_bytes(data[27:30], "little") + 1)
    end = 8 + int.from_bytes(data[4:8], "little")
    unknown = []
    at = 12
    while at + 8 <= min(end, len(data)):
        name, length = struct.unpack_from("<4sI", data, at)
        unknown += [leftovers.printable(name)] * (name not in _WEBP_CHUNKS)
        at += 8 + length + length % 2
    image = WebPImagePlugin.WebPImageFile(io.BytesIO(data))
    notes = leftovers.further(image.n_frames, "frames") + leftovers.dropped("WebP chunks", unknown)
    return read_with_pillow(image, notes + leftovers.appended(data[end:]))


def write_webp(photo: Photo, quality: int | None) -> bytes:
    file = io.BytesIO()
    settings = {"quality": quality} if quality else {"lossless": True, "exact": True, "quality": 30, "method": 2}
    Image.fromarray(photo.pixels).save(file, "WEBP", **settings, **pillow_options(photo.metadata))
    return file.getvalue()


def read_pnm(file: BinaryIO) -> Stored:
    """What SANE's scanning programs write. Pillow would read deep colour as 8 bits."""
    data = file.read()
    header = _DEEP_PNM.match(data)
    if not header or int(header[4]) < 256:
        image = PpmImagePlugin.PpmImageFile(io.BytesIO(data))
        check_size(*image.size)
        return Stored(np.array(image).astype(np.uint16), Metadata()) if image.mode == "I" else read_with_pillow(image)
    kind, width, height, white = map(int, header.groups())
    check_size(width, height)
    shape = height, width, 3 if kind == 6 else 1
    samples = np.frombuffer(data, ">u2", int(np.prod(shape)), header.end()).reshape(shape)
    return Stored(convert(samples / np.float32(white), np.uint16), Metadata(), bits=min(white.bit_length(), 16))


def read_tga(file: BinaryIO) -> Stored:
    return read_with_pillow(TgaImagePlugin.TgaImageFile(file))


def read_pcx(file: BinaryIO) -> Stored:
    return read_with_pillow(PcxImagePlugin.PcxImageFile(file))


def read_qoi(file: BinaryIO) -> Stored:
    data = file.read()
    width, height = struct.unpack_from(">II", data, 4)
    check_size(width, height)
    if b"\0" * 7 + b"\1" not in data or width * height > _QOI_LONGEST_RUN * len(data):
        raise EOFError
    return Stored(imagecodecs.qoi_decode(data), Metadata())
