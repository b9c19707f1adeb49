"""A file that has lost its end is refused, though some decoders would make up the rest."""

import io

import imagecodecs
import numpy as np
import pytest
import tifffile

from inpaint_core import InpaintError
from inpaint_core.files.pages import decode_page
from tests.core.files.making import PICTURE, encoded, opened, tiff
from tests.core.files.test_pages import GREY, tiff_of

LAYOUTS = {"one strip": {"rowsperstrip": 48}, "strips": {"rowsperstrip": 10}, "tiles": {"tile": (32, 32)}}
COMPRESSIONS = [None, "lzw", "zlib", "packbits", "zstd", "lzma", "jpeg"]


def last_length(data):
    with tifffile.TiffFile(io.BytesIO(data)) as file:
        page = file.pages.first
        return "TileByteCounts" if page.is_tiled else "StripByteCounts", list(page.databytecounts)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("compression", COMPRESSIONS)
def test_a_cut_off_tiff_is_refused(compression, layout):
    data = tiff(PICTURE, compression=compression, **LAYOUTS[layout])
    for length in (len(data) * 6 // 10, len(data) - 60):
        with pytest.raises(InpaintError, match="cut off"):
            opened(data[:length])


@pytest.mark.parametrize("layout", ["one strip", "strips"])
@pytest.mark.parametrize("compression", ["lzw", "zlib", "packbits"])
def test_what_counts_is_the_data_and_not_its_stated_length(compression, layout):
    options = {"compression": compression, **LAYOUTS[layout]}
    tag, lengths = last_length(tiff(PICTURE, **options))
    overstated = tiff(PICTURE, {tag: [*lengths[:-1], lengths[-1] + 500]}, **options)
    np.testing.assert_array_equal(opened(overstated).pixels, PICTURE)
    with pytest.raises(InpaintError, match="cut off"):
        opened(tiff(PICTURE, {tag: [lengths[0] // 2, *lengths[1:]]}, **options))


def test_a_cut_off_page_or_infrared_picture_is_refused():
    lzw = {"compression": "lzw"}
    with pytest.raises(InpaintError, match="cut off"):
        decode_page(tiff_of((PICTURE, lzw), (PICTURE, lzw))[:-900], "a", 1)
    with pytest.raises(InpaintError, match="cut off"):
        opened(tiff_of((PICTURE, {"software": "VueScan"}), (GREY, lzw))[:-900])


@pytest.mark.parametrize(
    "data",
    [*(lambda kind=kind: encoded(kind) for kind in ("PNG", "WEBP", "AVIF", "JPEG2000", "BMP", "GIF", "PPM", "PCX")),
     lambda: imagecodecs.jpegxl_encode(PICTURE), lambda: imagecodecs.png_encode(PICTURE * np.uint16(257))],
)  # fmt: skip
def test_other_formats_are_refused_too(data):
    data = bytes(data())
    with pytest.raises(InpaintError, match="cut off"):
        opened(data[: len(data) * 7 // 10])
