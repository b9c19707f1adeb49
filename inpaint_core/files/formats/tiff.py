"""Reading TIFF, through tifffile, and through libtiff for the old kinds that tifffile lacks."""

import math
from typing import Any, BinaryIO

import imagecodecs
import numpy as np
import tifffile
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC

from inpaint_core.base.arrays import Array, convert, stretched, white_of
from inpaint_core.base.errors import InpaintError
from inpaint_core.files import leftovers
from inpaint_core.files.colour import cmyk_to_srgb, lab_to_srgb, unpremultiplied
from inpaint_core.files.formats.common import Stored, depth_of
from inpaint_core.files.formats.infrared import is_infrared_channel
from inpaint_core.files.formats.tiff_pages import directories_of, pages_among
from inpaint_core.files.formats.tiff_samples import samples_of
from inpaint_core.files.kinds import RAW_CAUSE
from inpaint_core.files.photo import Metadata, UnsupportedError, check_size
from inpaint_core.files.tags import ifd

XMP = 700
IPTC = 33723
PHOTOSHOP = 34377
ICC = 34675
_PHOTOMETRIC = 262
_ORIENTATION = 274
_LAYERS = 37724
_DNG_VERSION = 50706
_RAW_COMPRESSIONS = {32767, 32769, 32770, 32772, 34713, 65000, 65535}
# These decoders notice when their data runs out, and none packs more than `_BEST_PACKING` bytes into one.
_PLAIN = {COMPRESSION.NONE, COMPRESSION.LZW, COMPRESSION.ADOBE_DEFLATE, COMPRESSION.DEFLATE, COMPRESSION.PACKBITS}
_BEST_PACKING = 4096
_ONLY_IN_LIBTIFF = {6, 32766, 32771, 32809, 32909, 34676, 34677}  # old JPEG, NeXT, fax, ThunderScan, Pixar, SGI
_JPEG = {COMPRESSION.JPEG, COMPRESSION.JPEG_LOSSY, COMPRESSION.ALT_JPEG}
_COLOURS = {
    PHOTOMETRIC.MINISWHITE: 1,
    PHOTOMETRIC.MINISBLACK: 1,
    PHOTOMETRIC.MASK: 1,
    PHOTOMETRIC.PALETTE: 1,
    PHOTOMETRIC.RGB: 3,
    PHOTOMETRIC.CIELAB: 3,
    PHOTOMETRIC.ICCLAB: 3,
    PHOTOMETRIC.SEPARATED: 4,
}


def read_tiff(file: BinaryIO) -> Stored:
    with tifffile.TiffFile(file, name="photo") as tiff:
        directories = directories_of(tiff)
        if any(_is_raw(each.aspage()) for each in (*directories, *(directories[0].pages or ()))):
            raise InpaintError(RAW_CAUSE)
        pages = pages_among(directories)
        page = directories[pages[0].picture]
        _check(page)
        file.seek(0)
        data = file.read()
        stored = _decoded(page, data)
        if pages[0].infrared is not None:
            fourth = directories[pages[0].infrared]
            _check(fourth)
            stored = stored._replace(infrared=_full_range(samples_of(fourth, data)[0, ..., 0], fourth.bitspersample))
        notes = leftovers.further(page.imagedepth + len(pages) - 1, "pages")
        notes += (leftovers.LAYERS,) * (_LAYERS in page.tags)
        used = {index for each in pages for index in each}
        masks = (each.is_mask and not each.is_reduced for index, each in enumerate(directories) if index not in used)
        notes += ("Its mask page is not kept.",) * any(masks)
    return stored._replace(metadata=_metadata(data, page.offset), left_behind=notes + stored.left_behind)


def _metadata(data: bytes, offset: int) -> Metadata:
    """The tags of the page at `offset` are the picture's, with those of the first page where it has none."""
    reader = ifd.Reader(data)
    tags = reader.first_directory() | reader.directory_at(offset)
    icc, xmp, iptc, resources = (ifd.value(tags.get(tag)) for tag in (ICC, XMP, IPTC, PHOTOSHOP))
    return Metadata(icc, data, xmp, iptc, photoshop=resources)


def _is_raw(page: Any) -> bool:
    mosaic = page.photometric in (PHOTOMETRIC.CFA, PHOTOMETRIC.LINEAR_RAW)
    return mosaic or _DNG_VERSION in page.tags or page.compression in _RAW_COMPRESSIONS


def _check(page: Any) -> None:
    check_size(page.imagewidth, page.imagelength)
    check_size(page.imagewidth, page.imagelength * page.imagedepth * -(-page.samplesperpixel // 5))
    check_size(page.tilewidth, page.tilelength)
    if page.compression not in {COMPRESSION.NONE, *_ONLY_IN_LIBTIFF} and len(page.dataoffsets) < math.prod(
        page.chunked
    ):
        raise ValueError("some of its strips or tiles are missing")
    least = page.imagewidth * page.imagelength * int(np.max(page.bitspersample)) // 8
    if page.compression in _PLAIN and least > _BEST_PACKING * page.parent.filehandle.size:
        raise EOFError


def _decoded(page: Any, data: bytes) -> Stored:
    # Some programs overstate the length of the last strip, so that alone proves nothing.
    overruns = max(map(sum, zip(page.dataoffsets, page.databytecounts, strict=False))) > len(data)
    feature = _beyond_tifffile(page)
    if overruns and (feature or page.compression not in _PLAIN):
        raise EOFError
    if feature and page.compression not in _PLAIN | _ONLY_IN_LIBTIFF:  # libtiff would give a black picture.
        raise UnsupportedError(feature)
    try:
        return _through_libtiff(page, data) if feature else _through_tifffile(page, data)
    except (InpaintError, MemoryError):
        raise
    except Exception as error:
        if overruns:
            raise EOFError from error
        if feature:
            raise UnsupportedError(feature) from error
        if isinstance(error, NotImplementedError) and page.compression in _PLAIN:
            return _through_libtiff(page, data)
        raise


def _model(page: Any) -> Any:
    """Viewers guess it where the tag is missing."""
    if page.photometric == PHOTOMETRIC.YCBCR and page.compression in _JPEG:
        return PHOTOMETRIC.RGB  # The decoder converts it.
    if _PHOTOMETRIC in page.tags or page.bitspersample == 1:
        return page.photometric
    return PHOTOMETRIC.RGB if page.samplesperpixel >= 3 else PHOTOMETRIC.MINISBLACK


def _beyond_tifffile(page: Any) -> str | None:
    """Words for what it cannot decode."""
    if page.compression in _ONLY_IN_LIBTIFF or page.compression not in tifffile.TIFF.DECOMPRESSORS:
        return f"TIFF's compression {getattr(page.compression, 'name', page.compression)}"
    if _COLOURS.get(_model(page), np.inf) > page.samplesperpixel:
        name = getattr(page.photometric, "name", page.photometric)
        return f"TIFF's colour model {name} with {page.samplesperpixel} channels of {page.bitspersample} bits"
    return None if page.dtype else f"samples of {page.bitspersample} bits"


def _through_libtiff(page: Any, data: bytes) -> Stored:
    if tag := page.tags.get(_ORIENTATION):  # libtiff would mirror the picture, but not turn it.
        upright = (1).to_bytes(2, "little" if data.startswith(b"II") else "big")
        data = data[: tag.valueoffset] + upright + data[tag.valueoffset + 2 :]
    rgba = imagecodecs.tiff_decode(data, page.index, asrgb=True)
    colour = rgba[..., :1] if page.samplesperpixel < 3 and page.photometric != PHOTOMETRIC.PALETTE else rgba[..., :3]
    pixels = unpremultiplied(np.dstack([colour, rgba[..., 3]])) if page.extrasamples else colour
    bits = int(np.max(page.bitspersample))
    notes = ("This kind of TIFF is read at only 8 bits a channel.",) * (bits > 8)
    return Stored(pixels, Metadata(), notes, bits=depth_of(pixels, bits))


def _through_tifffile(page: Any, data: bytes) -> Stored:
    samples = samples_of(page, data)
    samples = samples[0] if len(samples) == 1 else np.moveaxis(samples[..., 0], 0, 2)
    count = _COLOURS[_model(page)]
    bits = int(np.max(page.bitspersample))
    pixels, notes = _colour(page, samples[..., :count], bits)
    if bits > 8 * pixels.itemsize and (samples.dtype.kind == "f" or samples.max() > 65535):
        notes += (f"Its {bits}-bit samples are reduced to {8 * pixels.itemsize} bits.",)
    infrared = None
    for index, kind in enumerate(page.extrasamples or [EXTRASAMPLE.UNASSALPHA] * (samples.shape[2] - count)):
        channel = _full_range(samples[..., count + index], bits)
        if index == 0 and is_infrared_channel(page, channel):
            infrared = channel
        elif index == 0 and kind != EXTRASAMPLE.UNSPECIFIED:
            pixels = np.dstack([pixels, convert(channel, pixels.dtype)])
            pixels = unpremultiplied(pixels) if kind == EXTRASAMPLE.ASSOCALPHA else pixels
        else:
            notes += (leftovers.CHANNELS,)
    return Stored(pixels, Metadata(), notes, infrared=infrared, bits=depth_of(pixels, bits))


def _colour(page: Any, samples: Array, bits: int) -> tuple[Array, leftovers.Notes]:
    model = _model(page)
    if model == PHOTOMETRIC.PALETTE:
        palette = page.colormap.T >> (8 if page.colormap.max() > 255 else 0)
        return palette.astype(np.uint8)[samples[..., 0].astype(np.intp)], ()
    colour = _full_range(samples, bits)
    if model == PHOTOMETRIC.MINISWHITE:
        return colour.dtype.type(white_of(colour.dtype)) - colour, ()
    if model == PHOTOMETRIC.SEPARATED:
        return cmyk_to_srgb(colour, page.iccprofile), (leftovers.CMYK,)
    if model in (PHOTOMETRIC.CIELAB, PHOTOMETRIC.ICCLAB):
        sign = (model == PHOTOMETRIC.CIELAB) << (8 * colour.itemsize - 1)  # CIELAB's a and b are signed.
        return lab_to_srgb(colour ^ np.array([0, sign, sign], colour.dtype)), (leftovers.LAB,)
    return colour, ()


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
