"""The resolution stays true after a turn, in EXIF and XMP alike."""

import io
from fractions import Fraction

import cv2
import numpy as np
import pytest
from PIL import Image

from inpaint_core.files.reframing import reframed
from inpaint_core.files.saving import encode_photo
from inpaint_core.files.tags.properties import Properties
from tests.core.files.making import encoded, opened, packet


@pytest.mark.parametrize(
    ("orientation", "turned", "suffix", "expected"),
    [(1, True, "png", (600, 300)), (6, False, "tif", (600, 300)), (6, True, "tif", (300, 600)),
     (1, True, "jpg", (300, 600)), (1, False, "png", (300, 600))],
)  # fmt: skip
def test_the_resolutions_follow_the_stored_pixels(orientation, turned, suffix, expected):
    exif = Image.Exif()
    exif.update({274: orientation, 282: 300, 283: 600, 296: 2})
    xmp = packet(
        "<t:YResolution>600/1</t:YResolution>", 'xmlns:t="http://ns.adobe.com/tiff/1.0/" t:XResolution="300/1"'
    )
    photo = opened(encoded("JPEG", exif=exif, xmp=xmp))
    if turned:
        photo = reframed(photo, np.rot90(photo.pixels, -1), [[0, -1, len(photo.pixels)], [1, 0, 0], [0, 0, 1]])
    data = encode_photo(photo, f"a.{suffix}")
    with Image.open(io.BytesIO(data)) as image:
        assert (image.getexif()[282], image.getexif()[283]) == expected
    properties = Properties(opened(data).metadata.xmp)
    assert tuple(Fraction(properties.first(f"tiff:{axis}Resolution")) for axis in "XY") == expected


def test_a_tilted_print_keeps_its_size_in_inches_where_pixels_are_oblong():
    photo = opened(encoded("PNG", dpi=(150, 600)))
    tilt = np.array([[0.8, 0.6], [-0.6, 0.8]])
    corners = np.array([(0, 0), (6, 0), (6, 4), (0, 4)]) @ tilt * photo.metadata.dpi
    matrix = cv2.getPerspectiveTransform(np.float32(corners), np.float32([(0, 0), (60, 0), (60, 80), (0, 80)]))
    assert reframed(photo, np.zeros((80, 60, 3), np.uint8), matrix).metadata.dpi == pytest.approx((10, 20))


@pytest.mark.parametrize(("options", "expected"), [({}, (600, 300)), ({"dpi": (100, 200)}, (200, 100))])
def test_xmp_follows_a_turn_alone_but_gives_way_to_the_files_own_resolution(options, expected):
    xmp = packet("", 'xmlns:t="http://ns.adobe.com/tiff/1.0/" t:XResolution="300/1" t:YResolution="600/1"')
    photo = opened(encoded("JPEG", xmp=xmp, **options))
    photo = reframed(photo, np.rot90(photo.pixels, -1), [[0, -1, len(photo.pixels)], [1, 0, 0], [0, 0, 1]])
    properties = Properties(opened(encode_photo(photo, "a.png")).metadata.xmp)
    assert tuple(Fraction(properties.first(f"tiff:{axis}Resolution")) for axis in "XY") == expected
