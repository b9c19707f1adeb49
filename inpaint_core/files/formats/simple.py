"""BMP, GIF and WebP. Pillow's classes are used directly: `Image.open` has a lower size limit of its own."""

import io
from typing import BinaryIO

from PIL import BmpImagePlugin, GifImagePlugin, Image, WebPImagePlugin

from inpaint_core.files.formats.common import Stored, pillow_options, read_with_pillow
from inpaint_core.files.photo import Photo, check_size, further


def read_bmp(file: BinaryIO) -> Stored:
    return read_with_pillow(BmpImagePlugin.BmpImageFile(file))


def read_gif(file: BinaryIO) -> Stored:
    header = file.read(10)
    check_size(int.from_bytes(header[6:8], "little"), int.from_bytes(header[8:10], "little"))
    file.seek(0)
    image = GifImagePlugin.GifImageFile(file)
    return read_with_pillow(image, further(image.n_frames, "frames"))


def read_webp(file: BinaryIO) -> Stored:
    header = file.read(30)
    if header[12:16] == b"VP8X":
        check_size(int.from_bytes(header[24:27], "little") + 1, int.from_bytes(header[27:30], "little") + 1)
    file.seek(0)
    image = WebPImagePlugin.WebPImageFile(file)
    return read_with_pillow(image, further(image.n_frames, "frames"))


def write_webp(photo: Photo, quality: int | None) -> bytes:
    file, options = io.BytesIO(), pillow_options(photo.metadata)
    settings = {"quality": quality} if quality else {"lossless": True, "exact": True, "quality": 30, "method": 2}
    Image.fromarray(photo.pixels).save(file, "WEBP", **settings, **options)
    return file.getvalue()
