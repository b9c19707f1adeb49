"""TIFF, through tifffile."""

from typing import Any, BinaryIO

import cv2
import numpy as np
import tifffile
from PIL import TiffImagePlugin
from tifffile import EXTRASAMPLE, PHOTOMETRIC

from inpaint_core.base.arrays import Array, convert, stretched, to_float, white_of
from inpaint_core.base.errors import InpaintError
from inpaint_core.files import ifd
from inpaint_core.files.colour import CMYK_NOTE, cmyk_to_srgb
from inpaint_core.files.exif import Exif
from inpaint_core.files.formats.common import Stored, read_with_pillow
from inpaint_core.files.formats.infrared import infrared_page, is_infrared_channel
from inpaint_core.files.photo import Metadata, check_size, further

RAW_CAUSE = "it is a camera RAW file. Develop it first, and open the TIFF or JPEG"
_XMP, _IPTC, _ICC, _LAYERS, _DNG_VERSION = 700, 33723, 34675, 37724, 50706
_RAW_COMPRESSIONS = {32767, 32769, 32770, 32772, 34713, 65000, 65535}
_COLOURS = {PHOTOMETRIC.MINISWHITE: 1, PHOTOMETRIC.MINISBLACK: 1, PHOTOMETRIC.PALETTE: 1, PHOTOMETRIC.SEPARATED: 4}


def read_tiff(file: BinaryIO) -> Stored:
    with tifffile.TiffFile(file, name="photo") as tiff:
        pages: list[Any] = [page.aspage() for page in tiff.pages[:1000]]
        if any(_is_raw(page.aspage()) for page in (*pages, *(pages[0].pages or ()))):
            raise InpaintError(RAW_CAUSE)
        page = next((page for page in pages if not page.is_reduced and not page.is_mask), pages[0])
        fourth = infrared_page(page, pages)
        pages = [page for page in pages if not page.is_reduced and not page.is_mask and page is not fourth]
        infrared = None
        check_size(page.imagewidth, page.imagelength)
        check_size(page.imagewidth, page.imagelength * page.imagedepth * -(-page.samplesperpixel // 5))
        check_size(page.tilewidth, page.tilelength)
        if max(map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))) > tiff.filehandle.size:
            raise EOFError
        notes = further(len(pages), "pages") + ("Its editing layers are not kept.",) * (_LAYERS in page.tags)
        if page.compression == 6 or (page.photometric == PHOTOMETRIC.YCBCR and page.compression != 7):
            file.seek(0)
            pixels, turned = read_with_pillow(TiffImagePlugin.TiffImageFile(file)).pixels, True
        else:
            (pixels, infrared, more), turned = _pixels(page), False
            notes += more
        if fourth is not None:
            infrared = _full_range(fourth.asarray(), fourth.bitspersample)
    file.seek(0)
    data = file.read()
    tags = ifd.Reader(data).first_directory()
    icc, xmp, iptc = (
        entry.value if isinstance(entry, ifd.Entry) else None for entry in map(tags.get, (_ICC, _XMP, _IPTC))
    )
    return Stored(pixels, Metadata(icc, Exif(data).to_bytes(), xmp, iptc), notes, turned, infrared)


def _is_raw(page: Any) -> bool:
    mosaic = page.photometric in (PHOTOMETRIC.CFA, PHOTOMETRIC.LINEAR_RAW)
    return mosaic or _DNG_VERSION in page.tags or page.compression in _RAW_COMPRESSIONS


def _pixels(page: Any) -> tuple[Array, Array | None, tuple[str, ...]]:
    samples = page.asarray(squeeze=False)[:, 0]  # planes, height, width, samples
    samples = samples[0] if len(samples) == 1 else np.moveaxis(samples[..., 0], 0, 2)
    count, bits = _COLOURS.get(page.photometric, 3), int(np.max(page.bitspersample))
    extra = samples.shape[2] - count
    kind = page.extrasamples[0] if page.extrasamples else EXTRASAMPLE.UNASSALPHA
    infrared = _full_range(samples[..., count], bits) if extra > 0 else None
    if infrared is not None and not is_infrared_channel(page, infrared):
        infrared = None
    has_alpha = extra > 0 and kind != EXTRASAMPLE.UNSPECIFIED and infrared is None
    notes: tuple[str, ...] = ("Its extra channels are not kept.",) * (extra > has_alpha + (infrared is not None))
    if page.photometric == PHOTOMETRIC.PALETTE:
        palette = page.colormap.T >> (8 if page.colormap.max() > 255 else 0)
        colour = palette.astype(np.uint8)[samples[..., 0].astype(np.intp)]
    else:
        colour = _full_range(samples[..., :count], bits)
    if page.photometric == PHOTOMETRIC.MINISWHITE:
        colour = colour.dtype.type(white_of(colour.dtype)) - colour
    elif page.photometric == PHOTOMETRIC.SEPARATED:
        colour, notes = cmyk_to_srgb(colour, page.iccprofile), (*notes, CMYK_NOTE)
    elif page.photometric == PHOTOMETRIC.CIELAB:
        colour, notes = _from_lab(colour), (*notes, "The file is Lab. It is converted to sRGB, and saved as RGB.")
    if not has_alpha:
        return colour, infrared, notes
    alpha = convert(_full_range(samples[..., count : count + 1], bits), colour.dtype)
    if kind == EXTRASAMPLE.ASSOCALPHA:
        colour = convert(to_float(colour) / np.where(alpha > 0, to_float(alpha), np.float32(1)), colour.dtype)
    return np.dstack([colour, alpha]), None, notes


def _full_range(samples: Array, bits: int) -> Array:
    if samples.dtype.kind == "f":
        return samples.astype(np.float32, copy=False)
    if samples.dtype.kind == "c":
        raise InpaintError("it holds complex numbers, not a picture")
    if samples.dtype.kind == "i":
        # Signed files without negative values are nearly always 16-bit data that a program widened.
        if samples.min() >= 0 and samples.max() <= 65535 and bits > 16:
            return samples.astype(np.uint16)
        samples = samples.astype(f"u{samples.itemsize}") ^ (1 << (bits - 1))
    return stretched(samples, bits)


def _from_lab(samples: Array) -> Array:
    lab = samples.view(f"i{samples.itemsize}") / np.float32(256 ** (samples.itemsize - 1))
    lab[..., 0] = 100 * to_float(samples[..., 0])
    return convert(cv2.cvtColor(lab, cv2.COLOR_Lab2RGB), samples.dtype)
