"""HEIC and AVIF, which share a container. Pillow alone would read their 10 and 12 bits as 8."""

import io
import re
import struct
from dataclasses import replace
from typing import BinaryIO

import cv2
import imagecodecs
import numpy as np
import pillow_heif
from PIL import AvifImagePlugin, Image

from inpaint_core.base.arrays import Array, stretched
from inpaint_core.files.colour import profile_for_codes
from inpaint_core.files.formats.common import Stored, metadata_of, pillow_options, read_with_pillow
from inpaint_core.files.photo import Metadata, Photo, check_size, further

DEEPEST = 12
_QUALITY = 95


def _description(file: BinaryIO) -> bytes:
    """The top-level `meta` box, after checking every picture size in it."""
    start, end, meta = 0, file.seek(0, io.SEEK_END), b""
    while start + 8 <= end:
        file.seek(start)
        length, name = struct.unpack(">I4s", file.read(8))
        length = int.from_bytes(file.read(8)) if length == 1 else length or end - start
        if name == b"meta":
            meta = file.read(min(length, 16 << 20))
            for size in re.finditer(rb"\0\0\0\x14ispe\0{4}(.{8})", meta, re.DOTALL):
                check_size(*struct.unpack(">II", size[1]))
        if name in (b"meta", b"mdat") and start + length > end:
            raise EOFError
        start += max(length, 8)
    file.seek(0)
    return meta


def _with_profile(metadata: Metadata, meta: bytes) -> Metadata:
    codes = re.search(rb"colrnclx(.{4})", meta, re.DOTALL)
    return (
        metadata
        if metadata.icc or not codes
        else replace(metadata, icc=profile_for_codes(*struct.unpack(">HH", codes[1])))
    )


def read_heic(file: BinaryIO) -> Stored:
    meta = _description(file)
    heif = pillow_heif.open_heif(file, convert_hdr_to_8bit=False, hdr_to_16bit=False)
    info = heif.info
    pixels = stretched(np.array(heif), info["bit_depth"])
    notes = further(len(heif), "pictures")
    if info.get("depth_images") or info.get("aux"):
        notes += ("Its depth or HDR gain map is not kept.",)
    metadata = Metadata(info.get("icc_profile") or None, info.get("exif"), info.get("xmp"))
    return Stored(pixels, _with_profile(metadata, meta), notes, turned=True)


def read_avif(file: BinaryIO) -> Stored:
    meta = _description(file)
    image = AvifImagePlugin.AvifImageFile(file)
    check_size(*image.size)
    notes = further(image.n_frames, "frames")
    flags = match[1][0] if (match := re.search(rb"av1C..(.)", meta, re.DOTALL)) else 0
    if flags & 0x40:
        file.seek(0)
        pixels = stretched(imagecodecs.avif_decode(file.read(), index=0), 12 if flags & 0x20 else 10)
    else:
        pixels = read_with_pillow(image).pixels
    if flags & 0x10 and pixels.ndim == 3 and pixels.shape[2] >= 3:  # monochrome
        pixels = pixels[..., ::3]
    return Stored(pixels, _with_profile(metadata_of(image), meta), notes)


def _narrowed(pixels: Array) -> Array:
    return np.rint(pixels * np.float32((2**DEEPEST - 1) / 65535)).astype(np.uint16)


def write_heic(photo: Photo, quality: int | None) -> bytes:
    pixels, file = photo.pixels, io.BytesIO()
    mode = ("L", "LA", "RGB", "RGBA")[np.atleast_3d(pixels).shape[2] - 1]
    if pixels.dtype == np.uint16:
        pixels, mode = _narrowed(pixels), f"{mode};{DEEPEST}"
    options = pillow_options(photo.metadata)
    size = pixels.shape[1::-1]
    pillow_heif.encode(mode, size, pixels.tobytes(), file, quality=quality or _QUALITY, chroma=444, **options)
    return file.getvalue()


def write_avif(photo: Photo, quality: int | None) -> bytes:
    pixels, metadata = photo.pixels, photo.metadata
    if pixels.dtype == np.uint8:
        file, sampling = io.BytesIO(), "4:0:0" if pixels.ndim == 2 else "4:4:4"
        Image.fromarray(pixels).save(
            file, "AVIF", quality=quality or _QUALITY, subsampling=sampling, speed=8, **pillow_options(metadata)
        )
        return file.getvalue()
    # Of our libraries, only OpenCV writes deep AVIF with metadata.
    blocks = {
        cv2.IMAGE_METADATA_EXIF: metadata.exif,
        cv2.IMAGE_METADATA_XMP: metadata.xmp,
        cv2.IMAGE_METADATA_ICCP: metadata.icc,
    }
    present = {kind: np.frombuffer(block, np.uint8) for kind, block in blocks.items() if block}
    pixels = _narrowed(pixels if pixels.ndim == 2 else pixels[..., [2, 1, 0, 3][: pixels.shape[2]]])
    settings = [cv2.IMWRITE_AVIF_DEPTH, DEEPEST, cv2.IMWRITE_AVIF_QUALITY, quality or 100, cv2.IMWRITE_AVIF_SPEED, 9]
    written, data = cv2.imencodeWithMetadata(".avif", pixels, list(present), list(present.values()), settings)
    if not written:
        raise ValueError("the AVIF encoder failed")
    return data.tobytes()
