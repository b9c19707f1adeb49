"""The flattened picture in a Photoshop file, PSD or PSB. Pillow reads only those of 8 bits."""

import re
import struct
import zlib
from typing import BinaryIO, NamedTuple

import imagecodecs
import numpy as np

from inpaint_core.base.arrays import Array, white_of
from inpaint_core.base.errors import InpaintError
from inpaint_core.files import leftovers, profiles
from inpaint_core.files.colour import cmyk_to_srgb, lab_to_srgb, unpremultiplied
from inpaint_core.files.formats.common import Stored
from inpaint_core.files.photo import Metadata, UnsupportedError, check_size
from inpaint_core.files.tags import photoshop

_BITMAP = 0
_GREY = 1
_INDEXED = 2
_RGB = 3
_CMYK = 4
_DUOTONE = 8
_LAB = 9
_COLOURS = {_BITMAP: 1, _GREY: 1, _INDEXED: 1, _RGB: 3, _CMYK: 4, _DUOTONE: 1, _LAB: 3}
_RAW = 0
_RLE = 1
_ZIP = 2
_TYPES = {1: "u1", 8: "u1", 16: ">u2", 32: ">f4"}
_DEEP_LAYERS = re.compile(rb"8B(?:IM|64)Lr(?:16|32)")
_DEEP_TRANSPARENCY = re.compile(rb"8B(?:IM|64)Mt(?:rn|16|32)\0\0\0\0")
_BEST_RLE = 64


class _Header(NamedTuple):
    version: int
    channels: int
    height: int
    width: int
    bits: int
    mode: int


def read_psd(file: BinaryIO) -> Stored:
    header = _Header(*struct.unpack(">4xH6xHIIHH", file.read(26)))
    check_size(header.width, header.height)
    if header.mode not in _COLOURS or header.bits not in _TYPES:
        raise UnsupportedError(
            "Photoshop's multichannel mode" if header.mode == 7 else "an unknown colour mode or depth"
        )
    wide = 8 if header.version == 2 else 4
    data = file.read()
    palette, data = _section(data, 4)
    resources, data = _section(data, 4)
    layers, data = _section(data, wide)
    if (photoshop.find(resources, photoshop.VERSION) or b"")[4:5] == b"\0":
        raise InpaintError("a PSD with no flattened picture is unsupported. Save it with Maximize Compatibility on")
    count = _COLOURS[header.mode]
    layer_count = _layer_count(layers, wide)
    has_alpha = header.channels > count and (layer_count < 0 or bool(_DEEP_TRANSPARENCY.search(layers)))
    samples = _samples(data, header, count + has_alpha)
    icc = photoshop.find(resources, photoshop.ICC)
    if has_alpha and header.mode in (_GREY, _RGB, _CMYK):
        samples = unpremultiplied(samples, matte=1)  # The flattened picture is laid over white.
    pixels, notes = _colour(samples[..., :count], header.mode, palette, icc)
    notes += (leftovers.LAYERS,) * (abs(layer_count) > 1) + (leftovers.CHANNELS,) * (
        header.channels > count + has_alpha
    )
    if header.bits == 32 and not icc:
        icc = profiles.profile_for_codes(profiles.SRGB_CODES[0], profiles.LINEAR, grey=count == 1)
    pixels = np.dstack([pixels, samples[..., count]]) if has_alpha else pixels
    return Stored(pixels, Metadata(icc, photoshop=resources), notes, bits=1 if header.bits == 1 else None)


def _section(data: bytes, size: int) -> tuple[bytes, bytes]:
    """A block that begins with its length, and what follows it."""
    end = size + int.from_bytes(data[:size])
    if end > len(data):
        raise EOFError
    return data[size:end], data[end:]


def _layer_count(layers: bytes, wide: int) -> int:
    """Negative if the first extra channel is the flattened picture's transparency."""
    if not int.from_bytes(layers[:wide]):
        deep = _DEEP_LAYERS.search(layers)
        layers = layers[deep.end() :] if deep else b""
    return int.from_bytes(layers[wide : wide + 2], signed=True)


def _samples(data: bytes, header: _Header, count: int) -> Array:
    """The first `count` channels, as H x W x `count`."""
    compression = int.from_bytes(data[:2])
    size = count * header.height * -(-header.width * header.bits // 8)
    if compression == _RLE:
        lengths = np.frombuffer(data, ">u4" if header.version == 2 else ">u2", header.channels * header.height, 2)
        packed = data[2 + lengths.nbytes :][: int(lengths[: count * header.height].sum())]
        if size > _BEST_RLE * len(packed):
            raise EOFError
        planes = bytes(imagecodecs.packbits_decode(packed, out=size))
    elif compression in (_RAW, _ZIP):
        planes = data[2 : 2 + size] if compression == _RAW else zlib.decompressobj().decompress(data[2:], max(size, 1))
    else:
        raise UnsupportedError("prediction in the flattened picture")
    if len(planes) < size:
        raise EOFError
    samples = np.frombuffer(planes, _TYPES[header.bits]).reshape(count, header.height, -1)
    if header.bits == 1:
        samples = np.unpackbits(~samples, axis=2, count=header.width) * np.uint8(255)
    return np.moveaxis(samples, 0, 2).astype(samples.dtype.newbyteorder("="), order="C")


def _colour(samples: Array, mode: int, palette: bytes, icc: bytes | None) -> tuple[Array, leftovers.Notes]:
    if mode == _INDEXED:
        return np.frombuffer(palette, np.uint8, 768).reshape(3, 256).T[samples[..., 0]], ()
    if mode == _CMYK:
        return cmyk_to_srgb(samples.dtype.type(white_of(samples.dtype)) - samples, icc), (leftovers.CMYK,)
    if mode == _LAB:
        return lab_to_srgb(samples), (leftovers.LAB,)
    return samples, ("Its duotone inks are not kept, so it is grey.",) * (mode == _DUOTONE)
