"""Writing TIFF. tifffile compresses the pixels; the directories are ours, since it writes no EXIF."""

import io

import numpy as np
import tifffile
from PIL import Image

from inpaint_core.base.arrays import Array
from inpaint_core.files.formats.tiff import ICC, IPTC, PHOTOSHOP, XMP
from inpaint_core.files.photo import Photo
from inpaint_core.files.tags import ifd
from inpaint_core.files.tags.exif import Exif

_KIND_OF_PAGE = 254
_PHOTOMETRIC = 262
_STRIP_OFFSETS = 273
_STRIP_LENGTHS = 279
_SOFTWARE = 305
_MASK_PAGE = 4
_ZERO_IS_WHITE = 0
_BYTE = 1


def write_tiff(photo: Photo, quality: int | None) -> bytes:
    """Infrared goes where the scanner's program looks for it: a fourth channel for VueScan, otherwise a page."""
    pixels = photo.pixels
    infrared = photo.infrared
    metadata = photo.metadata
    exif = Exif(metadata.exif)
    data = exif.start()
    extra = "unassalpha"
    if infrared is not None and _takes_rgbi(exif, pixels, infrared):
        pixels = np.dstack([pixels, infrared])
        extra = "unspecified"
    elif infrared is not None:
        page = _add_strips(data, _deflated(infrared, extra, exif.order), exif.order)
        ifd.append(data, page | {_KIND_OF_PAGE: ifd.entry(ifd.LONG, [_MASK_PAGE], exif.order)}, exif.order)
    if photo.origin.bits == 1:
        tags = _add_strips(data, _as_fax(pixels), exif.order)
        tags[_PHOTOMETRIC] = ifd.entry(ifd.SHORT, [_ZERO_IS_WHITE], exif.order)
    else:
        tags = _add_strips(data, _deflated(pixels, extra, exif.order), exif.order)
    blocks = {ICC: metadata.icc, XMP: metadata.xmp, IPTC: metadata.iptc, PHOTOSHOP: metadata.photoshop}
    tags |= {
        tag: ifd.Entry(ifd.UNDEFINED if tag in (ICC, IPTC) else _BYTE, block) for tag, block in blocks.items() if block
    }
    ifd.append(data, tags | exif.tags, exif.order)
    return bytes(data)


def _takes_rgbi(exif: Exif, pixels: Array, infrared: Array) -> bool:
    from_vuescan = b"VueScan" in (ifd.value(exif.tags.get(_SOFTWARE)) or b"")
    return from_vuescan and np.atleast_3d(pixels).shape[2] in (1, 3) and pixels.dtype == infrared.dtype


def _deflated(pixels: Array, extra: str, order: str) -> bytes:
    file = io.BytesIO()
    channels = np.atleast_3d(pixels).shape[2]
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
    return file.getvalue()


def _as_fax(pixels: Array) -> bytes:
    """Group 4, with a set bit for black."""
    file = io.BytesIO()
    Image.fromarray(pixels == 0).save(file, "TIFF", compression="group4")
    return file.getvalue()


def _add_strips(data: bytearray, tiff: bytes, order: str) -> ifd.Directory:
    """Add the pixels of the file `tiff` to `data`, and return the tags that describe them."""
    reader = ifd.Reader(tiff)
    tags = reader.first_directory()
    starts, lengths = (map(int, ifd.numbers(tags[tag], reader.order)) for tag in (_STRIP_OFFSETS, _STRIP_LENGTHS))
    offsets = [ifd.add(data, tiff[start : start + length]) for start, length in zip(starts, lengths, strict=True)]
    for tag, entry in tags.items():
        if isinstance(entry, ifd.Entry) and reader.order != order:
            swapped = np.frombuffer(entry.value, "u2" if entry.type == ifd.SHORT else "u4").byteswap()
            tags[tag] = ifd.Entry(entry.type, swapped.tobytes())
    return tags | {_STRIP_OFFSETS: ifd.entry(ifd.LONG, offsets, order)}
