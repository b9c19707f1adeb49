"""Reading JPEG XL."""

import contextlib
import ctypes
import importlib
import io
from typing import BinaryIO

import imagecodecs
import numpy as np

from inpaint_core.base.arrays import Array, stretched
from inpaint_core.files import leftovers, profiles
from inpaint_core.files.colour import unpremultiplied
from inpaint_core.files.formats.boxes import Box, exif_in, split
from inpaint_core.files.formats.common import Stored, depth_of
from inpaint_core.files.formats.jpeg import read_jpeg
from inpaint_core.files.formats.jxl_header import ALPHA, BLACK, Header, header_of
from inpaint_core.files.formats.jxl_lossy import deepened, in_profile
from inpaint_core.files.photo import Metadata, UnsupportedError, check_size

_CODESTREAM = b"\xff\x0a"
_UNDERSTOOD = {b"JXL ", b"ftyp", b"jxll", b"jxli", b"jxlc", b"jxlp", b"jbrd", b"Exif", b"xml ", b"jhgm", b"free"}
_MOST_UNPACKED = 16 << 20
_COLOUR_EVENT, _OF_THE_ORIGINAL, _OF_THE_PIXELS = 0x100, 0, 1  # in libjxl's interface


def read_jxl(file: BinaryIO) -> Stored:
    data = file.read()
    boxes, trailer = ([Box(b"jxlc", data)], b"") if data.startswith(_CODESTREAM) else split(data)
    codestream = b"".join(body[4 * (name == b"jxlp") :] for name, body in boxes if name in (b"jxlc", b"jxlp"))
    if not codestream or trailer[4:8] == b"jxlp":
        raise EOFError
    header = header_of(codestream)
    check_size(header.width, header.height * -(-(3 + len(header.extra_channels)) // 5))
    if BLACK in header.extra_channels:
        raise UnsupportedError("CMYK in JPEG XL")
    blocks = dict(map(_unpacked, reversed(boxes)))
    lost = [leftovers.printable(name) for name in blocks if name not in _UNDERSTOOD]
    notes = leftovers.dropped("blocks of metadata", lost) + leftovers.appended(trailer)
    notes += (leftovers.GAIN_MAP,) * (b"jhgm" in blocks) + ("Only its first frame is kept.",) * header.animated
    notes += (leftovers.CHANNELS,) * (header.extra_channels not in ([], [ALPHA]))
    if b"jbrd" in blocks:  # It is a repacked JPEG, which has all the metadata.
        with contextlib.suppress(RuntimeError):
            stored = read_jpeg(io.BytesIO(imagecodecs.jpegxl_decode_jpeg(data, numthreads=1)))
            return stored._replace(left_behind=stored.left_behind + notes, orientation=header.orientation)
    pixels, icc = _pixels_and_profile(codestream, header)
    notes += ("Its colour profile cannot be read on this system, and is not kept.",) * (
        header.embeds_profile and not icc
    )
    metadata = Metadata(icc, exif_in(blocks.get(b"Exif", b"")) or None, blocks.get(b"xml "))
    return Stored(pixels, metadata, notes, header.orientation, bits=depth_of(pixels, header.bits), states_srgb=True)


def _unpacked(box: Box) -> Box:
    """Any metadata box may be packed with Brotli. One that cannot be unpacked keeps the name of the wrapper."""
    if box.name == b"brob":
        with contextlib.suppress(RuntimeError):
            return Box(box.body[:4], bytes(imagecodecs.brotli_decode(box.body[4:], out=_MOST_UNPACKED)))
    return box


def _pixels_and_profile(codestream: bytes, header: Header) -> tuple[Array, bytes | None]:
    if not header.embeds_profile:
        return _decoded(codestream, header), header.icc
    if not header.lossy:
        return _decoded(codestream, header), _embedded_profile(codestream, _OF_THE_PIXELS)
    if header.bits > 16:  # Floats lose nothing by staying linear.
        linear = profiles.profile_for_codes(profiles.SRGB_CODES[0], profiles.LINEAR, grey=header.grey)
        return _decoded(codestream, header), linear
    deep = deepened(codestream, header)
    return in_profile(_decoded(deep, header_of(deep)), _embedded_profile(codestream, _OF_THE_ORIGINAL), header.bits)


def _decoded(codestream: bytes, header: Header) -> Array:
    samples = imagecodecs.jpegxl_decode(codestream, 0, keeporientation=True)
    if samples.shape[:2] != (header.height, header.width):  # With several extra channels it gives planes.
        samples = np.moveaxis(samples, 0, -1)
    has_alpha = header.extra_channels[:1] == [ALPHA]
    samples = np.atleast_3d(samples)[..., : (1 if header.grey else 3) + has_alpha]
    pixels = samples.astype(np.float32) if samples.dtype.kind == "f" else stretched(samples, header.bits)
    return unpremultiplied(pixels) if has_alpha and header.premultiplied else pixels


def _embedded_profile(codestream: bytes, which: int) -> bytes | None:
    """Asks the libjxl behind imagecodecs, which has no call for it. None where that library is out of reach."""
    try:
        library = ctypes.CDLL(importlib.import_module("imagecodecs._jpegxl").__file__)
        library.JxlDecoderCreate.restype = ctypes.c_void_p
    except (OSError, AttributeError, ImportError):
        return None
    decoder = ctypes.c_void_p(library.JxlDecoderCreate(None))
    size = ctypes.c_size_t()
    try:
        library.JxlDecoderSubscribeEvents(decoder, _COLOUR_EVENT)
        library.JxlDecoderSetInput(decoder, codestream, ctypes.c_size_t(len(codestream)))
        if library.JxlDecoderProcessInput(decoder) != _COLOUR_EVENT:
            return None
        library.JxlDecoderGetICCProfileSize(decoder, which, ctypes.byref(size))
        profile = ctypes.create_string_buffer(size.value)
        failed = library.JxlDecoderGetColorAsICCProfile(decoder, which, profile, size)
        return None if failed else profile.raw
    finally:
        library.JxlDecoderDestroy(decoder)
