"""Reading HEIC and AVIF. Pillow alone would read their 10 and 12 bits as 8."""

import io
import struct
from dataclasses import replace
from typing import Any, BinaryIO

import imagecodecs
import numpy as np
from PIL import AvifImagePlugin

from inpaint_core.base.arrays import Array, stretched
from inpaint_core.files import leftovers
from inpaint_core.files.colour import unpremultiplied
from inpaint_core.files.formats import heif_items, heif_tags
from inpaint_core.files.formats.boxes import Box, split
from inpaint_core.files.formats.common import Stored, depth_of, read_with_pillow
from inpaint_core.files.formats.heif_items import Container
from inpaint_core.files.photo import UnsupportedError, check_size

_OF_THE_PICTURE = {b"ftyp", b"meta", b"mdat", b"moov", b"free", b"skip"}
_FOR_THE_DECODER = {b"ispe", b"pixi", b"av1C", b"colr", b"auxC", b"lsel", b"a1op", b"a1lx"}


def read_heif(file: BinaryIO, side: int | None = None) -> Stored:
    """With `side`, a HEIC's own thumbnail will do if its longer side is at least that."""
    data = file.read()
    boxes, rest = split(data)
    # An MP4 that follows the picture is made of boxes too, and begins with a second `ftyp`.
    end = next((index for index, box in enumerate(boxes) if index and box.name == b"ftyp"), len(boxes))
    names = {box.name for box in boxes[:end]}
    if b"meta" not in names:
        return _sequence(data, names)
    container = heif_items.parsed(data)
    for item in container.items.values():
        for size in (box.body for box in item.properties if box.name == b"ispe"):
            check_size(*struct.unpack_from(">II", size, 4))
    coding = heif_tags.coding_of(container)
    pixels = _decoded_heic(data, side) if coding.format == "HEIC" else _decoded_avif(container, coding)
    if coding.chroma == "400" and pixels.ndim == 3 and pixels.shape[2] >= 3:
        pixels = pixels[..., ::3]
    metadata, notes = heif_tags.metadata_of(container, grey=np.atleast_3d(pixels).shape[2] < 3)
    trailer = b"".join(bytes(box) for index, box in enumerate(boxes) if index >= end or box.name not in _OF_THE_PICTURE)
    notes += leftovers.appended(trailer + rest * (rest[4:8] != b"mdat"))
    notes += ("Its video frames are not kept, only the still picture.",) * (b"moov" in names)
    orientation = heif_tags.orientation_of(container)
    bits = depth_of(pixels, coding.bits)
    return Stored(pixels, metadata, notes, orientation, turned=coding.format == "HEIC", bits=bits)


def _sequence(data: bytes, names: set[bytes]) -> Stored:
    """A file of frames, with no still picture."""
    if b"mini" in names:
        raise UnsupportedError("the condensed form of the HEIF container")
    if b"moov" not in names:
        raise EOFError
    if b"av1C" not in data:
        raise UnsupportedError("a sequence of frames with no still picture")
    image = AvifImagePlugin.AvifImageFile(io.BytesIO(data))
    return read_with_pillow(image, leftovers.further(image.n_frames, "frames"))


def _decoded_heic(data: bytes, side: int | None) -> Array:
    import pillow_heif

    heif = pillow_heif.open_heif(io.BytesIO(data), convert_hdr_to_8bit=False, hdr_to_16bit=False)
    picture: Any = heif[heif.primary_index]
    large_enough = [index for index, size in enumerate(picture.info["thumbnails"]) if side and size >= side]
    chosen = picture.get_thumbnail(large_enough[0]) if large_enough else picture
    pixels = stretched(np.array(chosen), chosen.info["bit_depth"])
    return unpremultiplied(pixels) if picture.premultiplied_alpha and chosen is picture else pixels


def _decoded_avif(container: Container, coding: heif_tags.Coding) -> Array:
    if container.picture.kind not in (b"av01", b"grid"):
        raise UnsupportedError(f"a derived picture of the kind {leftovers.printable(container.picture.kind)}")
    data = heif_items.packed(_bare(container, coding))
    if coding.bits > 8:
        pixels = stretched(imagecodecs.avif_decode(data), coding.bits)
    else:
        pixels = read_with_pillow(AvifImagePlugin.AvifImageFile(io.BytesIO(data))).pixels
    for name, body in container.picture.properties:
        if name == b"clap":
            pixels = _cropped(pixels, body)
    return pixels


def _bare(container: Container, coding: heif_tags.Coding) -> Container:
    """Only the picture and its alpha, laid out plainly. libavif refuses much that the standard and browsers allow."""
    own = container.parts(container.primary)
    for number, item in container.items.items():
        if heif_tags.is_alpha(item) and set(item.references.get(b"auxl", ())) & set(own):
            own += container.parts(number)
    items = {}
    for number in own:
        item = container.items[number]
        properties = {box: essential for box, essential in item.properties.items() if box.name in _FOR_THE_DECODER}
        if not any(box.name == b"pixi" for box in properties):
            properties[Box(b"pixi", bytes(4) + bytes([1, coding.bits]))] = False
        items[number] = replace(item, properties=properties)
    return Container(b"avif\0\0\0\0avifmif1miaf", container.primary, items)


def _cropped(pixels: Array, aperture: bytes) -> Array:
    """A clean aperture is a size, and the offset of its centre, as fractions. Viewers ignore one that does not fit."""
    numbers = struct.unpack(">4IiIiI", aperture) if len(aperture) == 32 else (0,) * 8
    if not all(numbers[1::2]):
        return pixels
    width, height, right, down = (a / b for a, b in zip(numbers[::2], numbers[1::2], strict=True))
    x = int((pixels.shape[1] - width) / 2 + right)
    y = int((pixels.shape[0] - height) / 2 + down)
    cropped = pixels[y : y + round(height), x : x + round(width)]
    return cropped if min(x, y) >= 0 and cropped.size else pixels
