"""Writing TIFF. tifffile compresses the pixels; the directories are ours, since it writes no EXIF."""

import io
import struct

import numpy as np
import tifffile

from inpaint_core.base.arrays import Array
from inpaint_core.files import ifd
from inpaint_core.files.exif import Exif
from inpaint_core.files.photo import Photo

_XMP, _IPTC, _ICC = 700, 33723, 34675
_KIND_OF_PAGE, _STRIP_OFFSETS, _STRIP_LENGTHS, _SOFTWARE = 254, 273, 279, 305
_MASK_PAGE = 4


def write_tiff(photo: Photo, quality: int | None) -> bytes:
    """Infrared goes where the scanner's program looks for it: a fourth channel for VueScan, otherwise a page."""
    pixels, infrared, metadata = photo.pixels, photo.infrared, photo.metadata
    exif = Exif(metadata.exif)
    data = exif.start()
    extra = "unassalpha"
    if infrared is not None and _takes_rgbi(exif, pixels, infrared):
        pixels, extra = np.dstack([pixels, infrared]), "unspecified"
    elif infrared is not None:
        flag = ifd.Entry(ifd.LONG, struct.pack(exif.order + "I", _MASK_PAGE))
        ifd.append(data, _add_pixels(data, infrared, extra, exif.order) | {_KIND_OF_PAGE: flag}, exif.order)
    tags = _add_pixels(data, pixels, extra, exif.order) | exif.tags
    for tag, kind, value in ((_ICC, 7, metadata.icc), (_XMP, 1, metadata.xmp), (_IPTC, 7, metadata.iptc)):
        if value:
            tags[tag] = ifd.Entry(kind, value)
    ifd.append(data, tags, exif.order)
    return bytes(data)


def _takes_rgbi(exif: Exif, pixels: Array, infrared: Array) -> bool:
    software = exif.tags.get(_SOFTWARE)
    from_vuescan = isinstance(software, ifd.Entry) and b"VueScan" in software.value
    return from_vuescan and np.atleast_3d(pixels).shape[2] in (1, 3) and pixels.dtype == infrared.dtype


def _add_pixels(data: bytearray, pixels: Array, extra: str, order: str) -> ifd.Directory:
    """Add the strips to `data`, and return the tags that describe them."""
    file, channels = io.BytesIO(), np.atleast_3d(pixels).shape[2]
    tifffile.imwrite(
        file,
        pixels,
        byteorder="<" if order == "<" else ">",
        photometric="rgb" if channels >= 3 else "minisblack",
        planarconfig="contig" if channels > 1 else None,
        extrasamples=[extra] if channels in (2, 4) else None,
        compression="zlib",
        predictor=pixels.dtype.kind != "f",
        bigtiff=False,
        metadata=None,
        software=False,
    )
    written = file.getvalue()
    tags = ifd.Reader(written).first_directory()
    starts, lengths = (map(int, ifd.numbers(tags[tag], order)) for tag in (_STRIP_OFFSETS, _STRIP_LENGTHS))
    offsets = [ifd.add(data, written[start : start + length]) for start, length in zip(starts, lengths, strict=True)]
    return tags | {_STRIP_OFFSETS: ifd.Entry(ifd.LONG, struct.pack(f"{order}{len(offsets)}I", *offsets))}
