"""What passes between the format modules and the loader."""

from typing import NamedTuple

import numpy as np
from PIL import Image

from inpaint_core.base.arrays import Array
from inpaint_core.files import leftovers
from inpaint_core.files.colour import cmyk_to_srgb
from inpaint_core.files.photo import Metadata, check_size
from inpaint_core.files.tags.iptc import decoded


class Stored(NamedTuple):
    pixels: Array
    metadata: Metadata
    left_behind: leftovers.Notes = ()
    orientation: int | None = None
    """If the format has a way of its own to say it, which overrules EXIF's."""
    turned: bool = False
    """True if the decoder has applied the orientation already."""
    infrared: Array | None = None
    bits: int | None = None
    states_srgb: bool = False
    """True if the lack of a profile means sRGB, whatever EXIF says."""


def read_with_pillow(image: Image.Image, left_behind: leftovers.Notes = ()) -> Stored:
    """For the formats in which Pillow loses no depth."""
    check_size(*image.size)
    metadata = _metadata_of(image)
    if image.mode == "CMYK":
        return Stored(cmyk_to_srgb(np.asarray(image), metadata.icc), metadata, (*left_behind, leftovers.CMYK))
    if image.mode == "1":
        return Stored(np.array(image.convert("L")), metadata, left_behind, bits=1)
    if image.mode not in ("L", "LA", "RGB", "RGBA") or "transparency" in image.info:
        mode = "L" if image.mode == "L" else "RGB"
        image = image.convert(mode + "A" * image.has_transparency_data)
    return Stored(np.array(image), metadata, left_behind)


def _metadata_of(image: Image.Image) -> Metadata:
    info = image.info
    xmp = info.get("xmp")
    return Metadata(
        icc=info.get("icc_profile") or None,
        exif=info.get("exif") or None,
        xmp=xmp.encode() if isinstance(xmp, str) else xmp or None,
        dpi=(float(info["dpi"][0]), float(info["dpi"][1])) if "dpi" in info else None,
        text={"Comment": decoded(info["comment"])} if info.get("comment") else {},
    )


def pillow_options(metadata: Metadata) -> dict[str, bytes]:
    exif = metadata.exif and b"Exif\0\0" + metadata.exif
    options = {"icc_profile": metadata.icc, "exif": exif, "xmp": metadata.xmp}
    return {name: value for name, value in options.items() if value}


def depth_of(pixels: Array, bits: int) -> int | None:
    """For `Stored.bits`. One bit counts only if its two colours are black and white."""
    if bits > 1:
        return bits if pixels.dtype.kind == "u" and bits < 8 * pixels.itemsize else None
    layers = np.atleast_3d(pixels)
    if layers.shape[2] == 1:
        return 1
    first = layers[..., :1]
    return 1 if layers.shape[2] == 3 and (layers == first).all() and ((first == 0) | (first == 255)).all() else None
