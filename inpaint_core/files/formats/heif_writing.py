"""Writing HEIC and AVIF. A photo that came from either keeps its depth, its chroma layout and about its size."""

import io
import struct
from collections.abc import Callable
from typing import Any, NamedTuple

import imagecodecs
import numpy as np
from PIL import Image

from inpaint_core.base.arrays import Array
from inpaint_core.files import profiles
from inpaint_core.files.formats import heif_items, heif_tags
from inpaint_core.files.formats.boxes import Box, by_name
from inpaint_core.files.formats.common import pillow_options
from inpaint_core.files.formats.heif_items import Container, Item
from inpaint_core.files.photo import Metadata, Photo

_QUALITY = 95
_DEEPEST = 12
_UNSPECIFIED = 2
_BT601 = 6
_BT2020 = 9
_GROWTH = 1.2  # A little more room than the source took keeps the second encoding from showing.
_LEAST_QUALITY = 20
_BLOCK = 128
_BLOCKS_A_SIDE = 6
_TILE = 512  # Phones' decoders expect a large picture as a grid of these.


class _Settings(NamedTuple):
    bits: int
    chroma: str
    codes: profiles.Codes
    icc: bytes | None
    bytes_per_pixel: float | None
    """The source's, if it is to be matched."""

    @property
    def matrix(self) -> int:
        return _BT2020 if self.codes[0] == _BT2020 else _BT601


def write_heic(photo: Photo, quality: int | None) -> bytes:
    settings = _settings(photo, "420")  # Many viewers decode no other layout.
    pixels = _narrowed(photo.pixels, settings.bits)
    quality = quality or _matching_quality(pixels, settings, _heic)
    options: dict[str, Any] = pillow_options(Metadata(settings.icc, photo.metadata.exif, photo.metadata.xmp))
    data = _heic(pixels, settings, quality, tile_size=_TILE if min(pixels.shape[:2]) > 2 * _TILE else 0, **options)
    return _with_extras(heif_items.parsed(data), photo.metadata) if photo.metadata.extras else data


def write_avif(photo: Photo, quality: int | None) -> bytes:
    settings = _settings(photo, "444")
    pixels = _narrowed(photo.pixels, settings.bits)
    container = heif_items.parsed(_avif(pixels, settings, quality or _matching_quality(pixels, settings, _avif)))
    properties = {}
    for box, essential in container.picture.properties.items():
        if box.name == b"colr":  # The matrix and the range stay as the encoder chose them.
            box = Box(b"colr", b"nclx" + struct.pack(">HH", *settings.codes) + box.body[8:])
        properties[box] = essential
    container.picture.properties = properties | ({Box(b"colr", b"prof" + settings.icc): False} if settings.icc else {})
    if photo.metadata.exif:
        container.describe(Item(b"Exif", bytes(4) + photo.metadata.exif, b"Exif\0"))
    if photo.metadata.xmp:
        container.describe(Item(b"mime", photo.metadata.xmp, b"XMP\0" + heif_tags.XMP_TYPE + b"\0"))
    return _with_extras(container, photo.metadata)


def _with_extras(container: Container, metadata: Metadata) -> bytes:
    container.picture.properties |= {Box(extra.key, extra.body): False for extra in metadata.extras}
    return heif_items.packed(container)


def _settings(photo: Photo, chroma: str) -> _Settings:
    icc = photo.metadata.icc
    grey = np.atleast_3d(photo.pixels).shape[2] < 3
    codes = profiles.codes_of(icc) or ((_UNSPECIFIED, _UNSPECIFIED) if icc else profiles.SRGB_CODES)
    if profiles.is_hdr(codes) and icc == profiles.profile_for_codes(*codes, grey=grey):
        icc = None  # Ours only maps tones, and viewers would prefer it to the codes.
    deep = photo.pixels.dtype != np.uint8
    bits = (10 if (photo.origin.bits or 16) <= 10 else _DEEPEST) if deep else 8
    if photo.origin.format not in ("HEIC", "AVIF") or b"meta" not in by_name(photo.origin.source):
        return _Settings(bits, chroma, codes, icc, None)
    source = heif_items.parsed(photo.origin.source)
    if not icc and (own := heif_tags.codes_of(source)) and not profiles.is_hdr(codes):
        codes = codes if profiles.profile_for_codes(*own, grey=grey) else own
    own_chroma = heif_tags.coding_of(source).chroma
    width, height = heif_tags.size_of(source)
    density = source.coded_bytes() / max(width * height, 1)
    return _Settings(bits, chroma if own_chroma == "400" else own_chroma, codes, icc, density)


def _narrowed(pixels: Array, bits: int) -> Array:
    return pixels if bits == 8 else np.rint(pixels * np.float32((2**bits - 1) / 65535)).astype(np.uint16)


def _matching_quality(pixels: Array, settings: _Settings, encode: Callable[[Array, _Settings, int], bytes]) -> int:
    """No file says what quality it was saved with, so a sample of the picture is tried at several."""
    if settings.bytes_per_pixel is None:
        return _QUALITY
    sample = _sample(pixels)
    most = _GROWTH * settings.bytes_per_pixel * sample.shape[0] * sample.shape[1]
    fits = _LEAST_QUALITY
    too_large = 102
    while too_large - fits > 3:
        middle = (fits + too_large) // 2
        if heif_items.parsed(encode(sample, settings, middle)).coded_bytes() <= most:
            fits = middle
        else:
            too_large = middle
    return fits


def _sample(pixels: Array) -> Array:
    """A mosaic of blocks from all over the picture."""
    for axis in (0, 1):
        count = pixels.shape[axis] // _BLOCK
        if count > _BLOCKS_A_SIDE:
            starts = ((np.arange(_BLOCKS_A_SIDE) + 0.5) * count / _BLOCKS_A_SIDE).astype(int) * _BLOCK
            pixels = pixels.take((starts[:, None] + np.arange(_BLOCK)).ravel(), axis)
    return pixels


def _heic(pixels: Array, settings: _Settings, quality: int, **options: Any) -> bytes:
    import pillow_heif

    mode = ("L", "LA", "RGB", "RGBA")[np.atleast_3d(pixels).shape[2] - 1]
    file = io.BytesIO()
    pillow_heif.encode(
        mode if settings.bits == 8 else f"{mode};{settings.bits}",
        (pixels.shape[1], pixels.shape[0]),
        pixels.tobytes(),
        file,
        quality=quality,
        chroma=settings.chroma,
        color_primaries=settings.codes[0],
        transfer_characteristics=settings.codes[1],
        matrix_coefficients=settings.matrix,
        full_range_flag=1,
        enc_params={"preset": "medium"},  # It takes half the time of the default, and loses little.
        **options,
    )
    return file.getvalue()


def _avif(pixels: Array, settings: _Settings, quality: int) -> bytes:
    """With no metadata. imagecodecs has the depth, but stores all grey and alpha without loss, in large files."""
    grey = pixels.ndim == 2
    if settings.bits == 8:
        file = io.BytesIO()
        layout = ":".join("400" if grey else settings.chroma)
        Image.fromarray(pixels).save(file, "AVIF", quality=quality, subsampling=layout, speed=8)
        return file.getvalue()
    data = imagecodecs.avif_encode(
        np.ascontiguousarray(pixels),
        min(quality, 99),  # At 100 it would change the layout.
        speed=8,
        bitspersample=settings.bits,
        pixelformat=None if grey else imagecodecs.AVIF.PIXEL_FORMAT[f"YUV{settings.chroma}"],
        primaries=settings.codes[0],
        transfer=settings.codes[1],
        matrix=settings.matrix,
    )
    return bytes(data)
