"""Writing JPEG. One that came from a JPEG is encoded as that was, so that untouched blocks round to the same values."""

import io
from collections.abc import Iterator
from typing import Any

import cv2
import numpy as np
from PIL import Image, JpegImagePlugin

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.files.formats import jpeg
from inpaint_core.files.formats.common import pillow_options
from inpaint_core.files.formats.jpeg_segments import APP1, APP13, SEGMENT, Parts, parts_of, segment
from inpaint_core.files.photo import Metadata, Photo
from inpaint_core.files.tags import extended_xmp, photoshop

_QUALITY = 95
_FULL_COLOUR_FROM = 90  # Below this quality, halving the colour's resolution is the better way to save bytes.
_FULL = 0
_HALVED_BOTH_WAYS = 2
_LEAST_PSNR = 45.0
# Decoding and encoding again filters subsampled colour by (1, 6, 1) / 8. These taps undo that.
_UNBLUR = np.array([-0.00714, 0.04163, -0.24264, 1.4163, -0.24264, 0.04163, -0.00714], np.float32)


def write_jpeg(photo: Photo, quality: int | None) -> bytes:
    """`photo.pixels` are turned the way its source stored them, which keeps the block grid."""
    pixels = photo.pixels
    options = _options(photo.metadata)
    parts = parts_of(photo.origin.source) if photo.origin.format == "JPEG" and photo.origin.source else None
    source = parts and jpeg.opened(parts)
    if quality or not parts or not source:
        quality = quality or _QUALITY
        sampling = _FULL if quality >= _FULL_COLOUR_FROM else _HALVED_BOTH_WAYS
        return _encoded(Image.fromarray(pixels), quality=quality, subsampling=sampling, **options)
    window = _window(photo, source)
    same = _untouched(pixels, np.asarray(source)[window]) if window else None
    for image, settings in _attempts(pixels, parts, source, window if same is not None else None, same):
        data = _encoded(image, **settings, **options)
        if _psnr(np.asarray(jpeg.opened(parts_of(data))), pixels, same) > _LEAST_PSNR:
            break
    return data


def _window(photo: Photo, source: Image.Image) -> tuple[slice, slice] | None:
    """Where the pixels lie in the source, if they are still on its grid of blocks."""
    if photo.origin.corner is None:
        return None
    x, y = photo.origin.corner
    height, width = photo.pixels.shape[:2]
    return np.s_[y : y + height, x : x + width] if x + width <= source.width and y + height <= source.height else None


def _untouched(pixels: Array, before: Array) -> Mask | None:
    """None if they are too few to judge the whole by, as after a change of tone."""
    same = np.asarray(np.atleast_3d(before == pixels).all(axis=2)) if before.shape == pixels.shape else None
    return same if same is not None and np.count_nonzero(same) > same.size / 4 else None


def _attempts(
    pixels: Array,
    parts: Parts,
    source: JpegImagePlugin.JpegImageFile,
    window: tuple[slice, slice] | None,
    same: Mask | None,
) -> Iterator[tuple[Image.Image, dict[str, Any]]]:
    """The source's own settings, then finer ones for when those change the picture too much."""
    image = Image.fromarray(pixels)
    sampling = max(_FULL, JpegImagePlugin.get_sampling(source))
    if source.mode == image.mode:
        tables = [source.quantization[layer[3]] for layer in source.layer]
        settings = {"qtables": tables[:2] if tables[1:2] == tables[2:] else tables, "subsampling": sampling}
        if source.mode == "RGB" and source.info.get("adobe_transform") == 0:
            settings["keep_rgb"] = True
        elif source.mode == "RGB" and window and same is not None:
            yield _as_encoded(pixels, _ycbcr(parts)[window], same, sampling), settings
        yield image, settings
    if same is None:
        yield image, {"quality": _QUALITY, "subsampling": sampling}
    yield image, {"quality": 97, "subsampling": _FULL}
    yield image, {"quality": 100, "subsampling": _FULL}


def _ycbcr(parts: Parts) -> Array:
    image = jpeg.opened(parts)
    assert image
    image.draft("YCbCr", None)
    return np.asarray(image)


def _as_encoded(pixels: Array, source: Array, same: Mask, sampling: int) -> Image.Image:
    """YCbCr as near as can be to what the source's encoder saw: unchanged pixels skip the trip through RGB."""
    height, width = same.shape
    planes = cv2.cvtColor(pixels, cv2.COLOR_RGB2YCrCb)[..., [0, 2, 1]]
    np.copyto(planes, source, where=same[..., None])
    if sampling != _FULL:
        rows = 2 if sampling == _HALVED_BOTH_WAYS else 1
        colour: Array = np.pad(planes[..., 1:], ((0, height % rows), (0, width % 2), (0, 0)), "edge").astype(np.float32)
        colour = cv2.resize(colour, None, fx=0.5, fy=1 / rows, interpolation=cv2.INTER_AREA)
        down = _UNBLUR if rows == 2 else np.ones(1, np.float32)
        colour = cv2.sepFilter2D(colour, -1, _UNBLUR, down, borderType=cv2.BORDER_REFLECT)
        planes[..., 1:] = np.rint(colour).clip(0, 255).astype(np.uint8).repeat(2, 1).repeat(rows, 0)[:height, :width]
    return Image.frombytes("YCbCr", (width, height), planes.tobytes())


def _psnr(saved: Array, pixels: Array, where: Mask | None) -> float:
    where = np.ones(pixels.shape[:2], bool) if where is None else where
    error = cv2.norm(saved, np.ascontiguousarray(pixels), cv2.NORM_L2SQR, where.view(np.uint8))
    count = np.count_nonzero(where) * pixels.size / where.size
    return float(10 * np.log10(255**2 * count / error)) if error else np.inf


def _options(metadata: Metadata) -> dict[str, Any]:
    options: dict[str, Any] = dict(pillow_options(Metadata(metadata.icc, metadata.exif)))
    if metadata.dpi and max(metadata.dpi) < 65535:
        options["dpi"] = metadata.dpi
    if comment := metadata.text.get("Comment"):
        options["comment"] = comment.encode(errors="replace")[:SEGMENT]
    resources = photoshop.with_iptc(metadata.photoshop, metadata.iptc) or b""
    segments = [segment(APP1, body) for body in extended_xmp.segments(metadata.xmp, SEGMENT)] if metadata.xmp else []
    segments += [
        segment(APP13, jpeg.PHOTOSHOP + resources[at : at + SEGMENT]) for at in range(0, len(resources), SEGMENT)
    ]
    segments += [segment(extra.key[0], extra.body) for extra in metadata.extras]
    return options | {"extra": b"".join(segments)}


def _encoded(image: Image.Image, **options: Any) -> bytes:
    file = io.BytesIO()
    image.save(file, "JPEG", **options)
    return file.getvalue()
