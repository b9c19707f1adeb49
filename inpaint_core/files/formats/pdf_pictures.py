"""A picture that is embedded in a PDF, as a file of its own."""

import ctypes
import io
import math
import zlib
from typing import Any

import cv2
import numpy as np
import tifffile
from pypdfium2 import raw

from inpaint_core.base.arrays import Array
from inpaint_core.files.formats.jp2 import read_jp2
from inpaint_core.files.formats.jpeg import read_jpeg
from inpaint_core.files.formats.jpeg_segments import APP0, APP1, APP2, END, SEGMENT, START, parts_of, segment
from inpaint_core.files.formats.pdf_layout import Picture
from inpaint_core.files.orientation import upright
from inpaint_core.files.photo import check_size
from inpaint_core.files.tags.exif import Exif

_EXIF = b"Exif\0\0"
_ICC = b"ICC_PROFILE\0"
_PLAIN_COLOURS = {
    raw.FPDF_COLORSPACE_DEVICEGRAY, raw.FPDF_COLORSPACE_DEVICERGB, raw.FPDF_COLORSPACE_CALGRAY,
    raw.FPDF_COLORSPACE_CALRGB, raw.FPDF_COLORSPACE_ICCBASED,
}  # fmt: skip
_MOST_BYTES_A_PIXEL = 9  # CMYK in 16 bits, and a predictor
_CHUNK = 1 << 20
_GLANCE = (32, 32)
_MOST_DIFFERENCE = 0.12  # A profile changes a picture less than this, and an inversion more.


def embedded(picture: Picture) -> bytes | None:
    """None for a stencil, which has no colours until it is drawn.

    PDFium gives only 8 bits of sRGB, so the stored samples are preferred. It does not tell whether the PDF inverts or
    remaps them, so they are checked against what it shows.
    """
    image = picture.image
    filters = image.get_filters(skip_simple=True)
    data = bytes(image.get_data(decode_simple=True))
    stored = _decoded(data, filters)
    about = image.get_metadata()
    if about.colorspace == raw.FPDF_COLORSPACE_UNKNOWN and about.bits_per_pixel == 1:
        return None
    if not filters:
        stored = _samples(data, picture.size, about)
    shown = _shown(image)
    if stored is None or not _alike(stored, shown):
        return as_tiff(shown, picture.orientation, picture.dpi, bilevel=about.bits_per_pixel == 1)
    if filters == ["DCTDecode"]:
        return _retagged(data, picture, _profile(image))
    return as_tiff(stored, picture.orientation, picture.dpi, _profile(image))


def check(picture: Picture) -> None:
    """Raise if it would unpack to more than we can hold, before PDFium tries."""
    check_size(*picture.size)
    if picture.image.get_filters()[:1] != ["FlateDecode"]:
        return
    unpacker = zlib.decompressobj()
    rest = bytes(picture.image.get_data())
    room = _MOST_BYTES_A_PIXEL * math.prod(picture.size) + _CHUNK
    while rest and not unpacker.eof:
        room -= len(unpacker.decompress(rest, _CHUNK))
        rest = unpacker.unconsumed_tail
        if room < 0:
            raise ValueError("a picture holds far more data than its size allows")


def check_whole(picture: Picture) -> None:
    """Raise if it is a JPEG that is damaged, which rendering would hide."""
    _decoded(bytes(picture.image.get_data(decode_simple=True)), picture.image.get_filters(skip_simple=True))


def as_tiff(
    stored: Array, orientation: int, dpi: tuple[float, float], icc: bytes | None = None, *, bilevel: bool = False
) -> bytes:
    pixels = upright(stored, orientation)
    bilevel = bilevel and pixels.ndim == 2 and bool(np.isin(pixels, (0, 255)).all())
    file = io.BytesIO()
    tifffile.imwrite(
        file,
        pixels > 0 if bilevel else pixels,
        photometric="rgb" if pixels.ndim == 3 else "minisblack",
        compression="zlib",
        compressionargs={"level": 1},
        resolution=dpi[::-1] if orientation > 4 else dpi,
        iccprofile=icc,
        metadata=None,
        software=False,
    )
    return file.getvalue()


def _decoded(data: bytes, filters: list[str]) -> Array | None:
    """Our own decoders notice damage, which PDFium paints over."""
    if filters == ["DCTDecode"]:
        return read_jpeg(io.BytesIO(data), max(_GLANCE)).pixels
    return read_jp2(io.BytesIO(data)).pixels if filters == ["JPXDecode"] else None


def _samples(data: bytes, size: tuple[int, int], about: Any) -> Array | None:
    """None unless they are grey or RGB, of 8 or 16 bits."""
    width, height = size
    if len(data) < height * -(-width // 8):
        raise EOFError
    channels = {8: 1, 24: 3}.get(about.bits_per_pixel) if about.colorspace in _PLAIN_COLOURS else None
    if channels is None:
        return None
    count = width * height * channels
    if len(data) < count and len(data) not in (height * -(-width * channels * bits // 8) for bits in (1, 2, 4)):
        raise EOFError
    if len(data) // count not in (1, 2) or len(data) % count > width:
        return None
    samples = np.frombuffer(data, f">u{len(data) // count}", count).astype(f"u{len(data) // count}")
    return samples.reshape((height, width, 3) if channels == 3 else (height, width))


def _shown(image: Any) -> Array:
    bitmap = image.get_bitmap()
    pixels = np.atleast_3d(bitmap.to_numpy())
    return np.array(pixels[..., 0] if pixels.shape[2] == 1 else pixels[..., 2::-1])


def _alike(stored: Array, shown: Array) -> bool:
    if stored.shape[2:] not in ((), (3,)):
        return False
    one, other = (
        np.atleast_3d(cv2.resize(each, _GLANCE, interpolation=cv2.INTER_AREA)) / np.iinfo(each.dtype).max
        for each in (stored, shown)
    )
    difference = np.abs(one - other).mean()
    return bool(difference < _MOST_DIFFERENCE and difference <= np.abs(1 - one - other).mean())


def _profile(image: Any) -> bytes | None:
    read = getattr(raw, "FPDFImageObj_GetIccProfileDataDecoded", None)  # Since pypdfium2 5.
    length = ctypes.c_size_t()
    if not read or not read(image, image.page, None, 0, length):
        return None
    profile = (ctypes.c_uint8 * length.value)()
    read(image, image.page, profile, length.value, length)
    return bytes(profile) or None


def _retagged(data: bytes, picture: Picture, icc: bytes | None) -> bytes:
    """The same JPEG, stating the orientation, resolution and profile that the PDF gives it."""
    parts = parts_of(data)
    exif = Exif(next((body for _, body in parts.metadata if body.startswith(_EXIF)), None))
    exif.orientation = picture.orientation
    exif.describe(*picture.size, picture.dpi)
    exif.shrink(SEGMENT)
    replaced = (_EXIF, b"Adobe", _ICC) if icc else (_EXIF, b"Adobe")
    blocks = [(marker, body) for marker, body in parts.metadata if marker != APP0 and not body.startswith(replaced)]
    pieces = [icc[at : at + SEGMENT] for at in range(0, len(icc), SEGMENT)] if icc else []
    blocks += [(APP2, _ICC + bytes([number, len(pieces)]) + piece) for number, piece in enumerate(pieces, 1)]
    head = b"".join(segment(*block) for block in [(APP1, _EXIF + (exif.to_bytes() or b"")), *blocks])
    coded = bytearray(parts.coded.removeprefix(START))
    if (jfif := coded.find(b"JFIF\0", 0, 64)) >= 0:
        coded[jfif + 7] = 0  # No unit, so that EXIF's resolution counts.
    return START + head + coded + END
