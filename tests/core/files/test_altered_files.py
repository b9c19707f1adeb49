"""A cut or altered file gives a photo that can be saved, or an `InpaintError`, in bounded memory."""

import tracemalloc

import imagecodecs
import numpy as np
import pytest

from inpaint_core import InpaintError
from inpaint_core.files.profiles import profile_for_codes
from inpaint_core.files.reframing import reframed
from inpaint_core.files.saving import encode_photo, losses
from tests.core.files.making import (
    PICTURE,
    box,
    converted,
    encoded,
    jxl_container,
    opened,
    psd,
    resource,
    tiff,
    with_segments,
)
from tests.core.files.test_losses import CAPTIONS, KNOT, with_maker_note
from tests.core.files.test_reframing import FACES
from tests.scenes import mutations

SMALL = PICTURE[:16, :16].copy()
RESOURCES = resource(2000, KNOT) + resource(1028, CAPTIONS)
MOST_BYTES = 200 << 20


def with_everything(suffix):
    exif = opened(with_maker_note(20, b"", 0)).metadata.exif
    data = encoded("JPEG", SMALL, exif=b"Exif\0\0" + exif, xmp=FACES)
    return converted(with_segments(data, 0xED, b"Photoshop 3.0\0" + RESOURCES), suffix)


FILES = {
    **{
        suffix: lambda suffix=suffix: with_everything(suffix)
        for suffix in ("jpg", "png", "tif", "webp", "avif", "heic")
    },
    "profile": lambda: encoded("JPEG", SMALL, icc_profile=profile_for_codes(9, 16)),
    "psd": lambda: psd(SMALL[:4, :4], rle=True, layers=1, resources=RESOURCES),
    "jxl": lambda: jxl_container(imagecodecs.jpegxl_encode(SMALL, lossless=True), box(b"xml ", b"<a/>")),
    "jp2": lambda: encoded("JPEG2000", SMALL),
}


@pytest.mark.parametrize("kind", FILES)
def test_an_altered_file_gives_a_photo_or_a_message(kind):
    count = 60
    refused = 0
    tracemalloc.start()
    try:
        for index, data in enumerate(mutations(FILES[kind](), count)):
            try:
                photo = opened(data)
            except InpaintError:
                refused += 1
                continue
            corner = reframed(photo, photo.pixels[:8, :8], np.eye(3))
            name = ("a.jpg", "a.tif", "a.webp", "a.png")[index % 4]
            losses(corner, name)
            assert (
                opened(encode_photo(corner, name, keep_location=index % 3 > 0)).pixels.shape[:2]
                == corner.pixels.shape[:2]
            )
        assert tracemalloc.get_traced_memory()[1] < MOST_BYTES
    finally:
        tracemalloc.stop()
    assert 0 < refused < count


@pytest.mark.parametrize(
    "make",
    [
        lambda: tiff(SMALL, {256: 15_000_000}, tile=(16, 16), compression="zstd"),
        lambda: encoded("JPEG", SMALL).replace(b"\x08\0\x10\0\x10", b"\x08\x40\0\x40\0"),
        lambda: encoded("PNG", SMALL).replace(b"\0\0\0\x10" * 2, b"\0\0\x40\0" * 2),
        lambda: psd(SMALL, rle=True).replace(b"\0\0\0\x10" * 2, b"\0\0\0\x10\0\xf0\0\0"),
    ],
    ids=["TIFF", "JPEG", "PNG", "PSD"],
)
def test_a_size_that_the_data_could_not_fill_is_refused(make):
    with pytest.raises(InpaintError, match="cut off"):
        opened(make())
