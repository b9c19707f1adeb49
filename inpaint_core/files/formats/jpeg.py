"""JPEG. A JPEG saved over a JPEG is encoded as its source was, so that untouched blocks round to the same values."""

import io
import struct
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, BinaryIO

import cv2
import numpy as np
from PIL import Image, JpegImagePlugin

from inpaint_core.base.arrays import Array
from inpaint_core.files.formats.common import Stored, pillow_options, read_with_pillow
from inpaint_core.files.photo import CutOffError, Photo

END_MARKER = b"\xff\xd9"
SEGMENT = 65_000
_IPTC = 0x0404
_LEAST_PSNR = 45.0
# Decoding and encoding again filters subsampled colour by (1, 6, 1) / 8. These taps undo that.
_UNBLUR = np.array([-0.00714, 0.04163, -0.24264, 1.4163, -0.24264, 0.04163, -0.00714], np.float32)


def read_jpeg(file: BinaryIO) -> Stored:
    image = JpegImagePlugin.JpegImageFile(file)
    appended = "mp" in image.info or b"Container:" in image.info.get("xmp", b"")
    notes = ("Its further pictures (preview, depth, HDR gain map or motion) are not kept.",) * appended
    try:
        stored = read_with_pillow(image, notes)
    except OSError as error:
        if "truncated" not in str(error):
            raise
        raise CutOffError("it is cut off before its end") from error
    # Pillow invents 72 dpi where a file states none; EXIF's own figure is read later.
    dpi = stored.metadata.dpi if image.info.get("jfif_unit") else None
    return stored._replace(metadata=replace(stored.metadata, dpi=dpi, iptc=image.info.get("photoshop", {}).get(_IPTC)))


def draft(data: bytes, side: int) -> Stored:
    """Decoded at the smallest scale that leaves the longer side at least `side`."""
    image = JpegImagePlugin.JpegImageFile(io.BytesIO(data))
    image.draft(None, (max(1, side * image.width // max(image.size)), max(1, side * image.height // max(image.size))))
    return read_with_pillow(image)


def write_jpeg(photo: Photo, quality: int | None) -> bytes:
    """`photo.pixels` are turned the way its source stored them, which keeps the block grid."""
    pixels, options = photo.pixels, _options(photo)
    source = (
        JpegImagePlugin.JpegImageFile(io.BytesIO(photo.origin.source + END_MARKER))
        if photo.origin.format == "JPEG"
        else None
    )
    if quality or source is None or source.size != pixels.shape[1::-1] or photo.origin.corner != (0, 0):
        return _encoded(Image.fromarray(pixels), quality=quality or 95, subsampling=0, **options)
    before = read_with_pillow(source).pixels
    same = np.asarray(np.atleast_3d(before == pixels).all(axis=2)) if before.shape == pixels.shape else None
    for image, settings in _attempts(pixels, source, same, photo.origin.source):
        data = _encoded(image, **settings, **options)
        if (
            same is None
            or _psnr(np.asarray(JpegImagePlugin.JpegImageFile(io.BytesIO(data))), pixels, same) > _LEAST_PSNR
        ):
            break
    return data


def _attempts(
    pixels: Array, source: JpegImagePlugin.JpegImageFile, same: Array | None, data: bytes
) -> Iterator[tuple[Image.Image, dict[str, Any]]]:
    """The source's own settings, then finer ones for the sources that Pillow cannot imitate."""
    image, sampling = Image.fromarray(pixels), JpegImagePlugin.get_sampling(source)
    if source.mode == image.mode and same is not None:
        tables = [source.quantization[layer[3]] for layer in source.layer]
        tables = tables[:2] if tables[1:2] == tables[2:] else tables
        settings = {"qtables": tables, "subsampling": max(0, sampling)}
        if source.mode == "L":
            yield image, settings
        elif source.info.get("adobe_transform") == 0:
            yield image, {**settings, "keep_rgb": True}
        else:
            yield _as_encoded(image, data, same, sampling), settings
            yield image, settings
    yield image, {"quality": 97, "subsampling": 0}
    yield image, {"quality": 100, "subsampling": 0}


def _as_encoded(image: Image.Image, data: bytes, same: Array, sampling: int) -> Image.Image:
    """YCbCr as near as can be to what the source's encoder saw: unchanged pixels skip the trip through RGB."""
    source = JpegImagePlugin.JpegImageFile(io.BytesIO(data + END_MARKER))
    source.draft("YCbCr", None)
    planes = cv2.cvtColor(np.asarray(image), cv2.COLOR_RGB2YCrCb)[..., [0, 2, 1]]
    np.copyto(planes, np.asarray(source), where=same[..., None])
    if sampling > 0:
        height, width = same.shape
        rows = 2 if sampling == 2 else 1
        colour: Array = np.pad(planes[..., 1:], ((0, height % rows), (0, width % 2), (0, 0)), "edge").astype(np.float32)
        colour = cv2.resize(colour, None, fx=0.5, fy=1 / rows, interpolation=cv2.INTER_AREA)
        colour = cv2.sepFilter2D(
            colour, -1, _UNBLUR, _UNBLUR if rows == 2 else np.ones(1, np.float32), borderType=cv2.BORDER_REFLECT
        )
        planes[..., 1:] = np.rint(colour).clip(0, 255).astype(np.uint8).repeat(2, 1).repeat(rows, 0)[:height, :width]
    return Image.frombytes("YCbCr", image.size, planes.tobytes())


def _psnr(saved: Array, pixels: Array, where: Array) -> float:
    error = cv2.norm(saved, np.ascontiguousarray(pixels), cv2.NORM_L2SQR, where.view(np.uint8))
    count = np.count_nonzero(where) * pixels.size / where.size
    return float(10 * np.log10(255**2 * count / error)) if error else np.inf


def _options(photo: Photo) -> dict[str, Any]:
    metadata = photo.metadata
    options: dict[str, Any] = dict(pillow_options(metadata))
    if metadata.dpi and max(metadata.dpi) < 65535:
        options["dpi"] = metadata.dpi
    if comment := metadata.text.get("Comment"):
        options["comment"] = comment.encode(errors="replace")[:SEGMENT]
    if metadata.iptc and len(metadata.iptc) < SEGMENT:
        block = b"Photoshop 3.0\0" + b"8BIM" + struct.pack(">HHI", _IPTC, 0, len(metadata.iptc)) + metadata.iptc
        block += bytes(len(block) % 2)
        options["extra"] = b"\xff\xed" + struct.pack(">H", len(block) + 2) + block
    return options


def _encoded(image: Image.Image, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, "JPEG", **options)
    return file.getvalue()
