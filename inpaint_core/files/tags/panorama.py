"""Telling a 360-degree photo, whose left and right edges meet."""

import re

from inpaint_core.files.photo import Photo


def wraps_around(photo: Photo) -> bool:
    """By Google's Photo Sphere tags, which cameras and stitchers write as attributes or as elements."""
    packet = photo.metadata.xmp or b""

    def value(name: str) -> bytes | None:
        found = re.search(rb":%b\s*(?:=\s*[\"']|>)\s*(\w+)" % name.encode(), packet)
        return found[1].lower() if found else None

    if value("ProjectionType") not in (b"equirectangular", b"cylindrical"):
        return False
    full = value("FullPanoWidthPixels")
    cropped = value("CroppedAreaImageWidthPixels")
    return full == cropped if full and cropped else photo.pixels.shape[1] == 2 * len(photo.pixels)
