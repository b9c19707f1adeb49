"""What passes between the format modules and the loader."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from PIL import Image

from inpaint_core.base.arrays import Array
from inpaint_core.files.colour import CMYK_NOTE, cmyk_to_srgb
from inpaint_core.files.photo import Metadata, check_size


class Stored(NamedTuple):
    pixels: Array
    metadata: Metadata
    left_behind: tuple[str, ...] = ()
    turned: bool = False
    """True if the decoder has applied the orientation already."""
    infrared: Array | None = None


def metadata_of(image: Image.Image) -> Metadata:
    info, comment = image.info, image.info.get("comment")
    xmp = info.get("xmp")
    return Metadata(
        icc=info.get("icc_profile") or None,
        exif=info.get("exif") or None,
        xmp=xmp.encode() if isinstance(xmp, str) else xmp or None,
        dpi=(float(info["dpi"][0]), float(info["dpi"][1])) if "dpi" in info else None,
        text={"Comment": comment.decode(errors="replace").rstrip("\0")} if comment else {},
    )


def read_with_pillow(image: Image.Image, left_behind: tuple[str, ...] = ()) -> Stored:
    """For the formats in which Pillow loses no depth."""
    check_size(*image.size)
    metadata = metadata_of(image)
    if image.mode == "CMYK":
        pixels = cmyk_to_srgb(np.asarray(image), metadata.icc)
        return Stored(pixels, replace(metadata, icc=None), (*left_behind, CMYK_NOTE))
    if image.mode == "1":
        image = image.convert("L")
    elif image.mode not in ("L", "LA", "RGB", "RGBA") or "transparency" in image.info:
        mode = "L" if image.mode == "L" else "RGB"
        image = image.convert(mode + "A" * image.has_transparency_data)
    return Stored(np.array(image), metadata, left_behind)


def pillow_options(metadata: Metadata) -> dict[str, bytes]:
    exif = metadata.exif and b"Exif\0\0" + metadata.exif
    options = {"icc_profile": metadata.icc, "exif": exif, "xmp": metadata.xmp}
    return {name: value for name, value in options.items() if value}
