"""What a photo says about itself survives a save. What would give away a removal does not."""

import contextlib
import io
import struct

import numpy as np
import pillow_heif
import pytest
from PIL import Image, PngImagePlugin

from inpaint_core import InpaintError, Photo, load_photo, save_photo
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.photo import Metadata
from inpaint_core.files.profiles import profile_for_codes
from inpaint_core.files.saving import encode_photo
from inpaint_core.files.tags import iptc, xmp
from inpaint_core.files.tags.exif import Exif
from tests.scenes import mutations, photo

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
SUFFIXES = ["png", "tif", "jpg", "webp", "avif", "heic"]
PROFILE = profile_for_codes(12, 13)
XMP = b"""<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description xmlns:dc="d" xmlns:exif="e" xmlns:xmp="x" xmlns:g="g" exif:GPSLatitude="52,31N">
<dc:title>Wedding</dc:title><xmp:Thumbnails><g:image>UFJFVklFVw</g:image></xmp:Thumbnails>
</rdf:Description></rdf:RDF></x:xmpmeta>"""


def camera_exif():
    exif = Image.Exif()
    exif[271] = "Rollei"
    exif.get_ifd(0x8769)[36867] = "1962:08:04 12:00:00"
    exif.get_ifd(0x8825)[1] = "N"
    return exif.tobytes()


def with_thumbnail(exif):
    """A second directory that points to a picture."""
    data = bytearray(exif[6:])
    order = "<" if data[:2] == b"II" else ">"
    struct.pack_into(order + "I", data, 10 + 12 * struct.unpack_from(order + "H", data, 8)[0], len(data))
    entries = struct.pack(order + "HHIIHHII", 513, 4, 1, len(data) + 30, 514, 4, 1, 12)
    return exif[:6] + data + struct.pack(order + "H", 2) + entries + bytes(4) + b"\xff\xd8\xffTHUMBNAIL"


@pytest.fixture
def camera_photo(tmp_path):
    options = {"exif": with_thumbnail(camera_exif()), "xmp": XMP, "icc_profile": PROFILE, "dpi": (600, 600)}
    Image.fromarray(photo()).save(tmp_path / "camera.jpg", **options)
    return load_photo(tmp_path / "camera.jpg")


def as_others_read_it(path):
    with pillow_heif.open_heif(path).to_pillow() if path.suffix == ".heic" else Image.open(path) as image:
        exif = image.getexif()
        return exif.get(271), exif.get_ifd(0x8769).get(36867), exif.get_ifd(0x8825).get(1), image.info["icc_profile"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_metadata_crosses_formats_and_previews_do_not(camera_photo, tmp_path, suffix):
    save_photo(camera_photo, path := tmp_path / f"a.{suffix}")
    assert as_others_read_it(path) == ("Rollei", "1962:08:04 12:00:00", "N", PROFILE)
    back = load_photo(path).metadata
    assert back.dpi == (600, 600)
    assert b"Wedding" in back.xmp
    assert b"THUMBNAIL" not in path.read_bytes()
    assert b"UFJFVklFVw" not in back.xmp


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_the_location_can_be_left_out(camera_photo, tmp_path, suffix):
    save_photo(camera_photo, path := tmp_path / f"a.{suffix}", keep_location=False)
    assert as_others_read_it(path) == ("Rollei", "1962:08:04 12:00:00", None, PROFILE)
    assert b"52,31N" not in load_photo(path).metadata.xmp


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_png_text_comes_back_through_any_format(tmp_path, suffix):
    text, chunks = {"Author": "Zoë", "Title": "祖母"}, PngImagePlugin.PngInfo()
    for key, words in text.items():
        chunks.add_text(key, words, zip=True)
    Image.fromarray(photo()).save(tmp_path / "a.png", pnginfo=chunks)
    save_photo(load_photo(tmp_path / "a.png"), tmp_path / f"b.{suffix}")
    save_photo(load_photo(tmp_path / f"b.{suffix}"), tmp_path / "c.png")
    with Image.open(tmp_path / "c.png") as image:
        assert image.text == text


def test_iptc_keeps_its_caption_and_loses_its_preview():
    caption, city, preview = (struct.pack(">BBBH", 0x1C, 2, number, 2) + b"hi" for number in (120, 90, 202))
    assert iptc.cleaned(caption + preview + city) == caption + city
    assert iptc.cleaned(caption + city, keep_location=False) == caption


def test_damaged_metadata_never_stops_a_save():
    pixels = photo(16, 16)
    for exif, packet in zip(mutations(with_thumbnail(camera_exif())[6:], 150), mutations(XMP, 150), strict=True):
        cleaned = Exif(exif).to_bytes()
        assert Exif(cleaned).to_bytes() == cleaned
        assert b"52,31N" not in (xmp.without_location(packet) or b"") or not xmp.has_location(packet)
        for name in ("a.png", "a.tif", "a.jpg"):
            data = encode_photo(Photo(pixels, Metadata(exif=exif, xmp=packet, iptc=exif)), name, keep_location=False)
            assert decode_photo(data, name).pixels.shape == pixels.shape


@pytest.mark.parametrize("suffix", ["png", "tif", "jpg", "webp"])
def test_a_damaged_file_gives_a_photo_or_a_message(camera_photo, suffix):
    opened = 0
    for data in mutations(encode_photo(Photo(photo(16, 16), camera_photo.metadata), f"a.{suffix}"), 150):
        with contextlib.suppress(InpaintError):
            opened += isinstance(decode_photo(data, "a").pixels, np.ndarray)
    assert 0 < opened < 150


def test_a_png_text_bomb_is_not_unpacked():
    chunks, file = PngImagePlugin.PngInfo(), io.BytesIO()
    chunks.add_text("Comment", "a" * (80 << 20), zip=True)
    Image.fromarray(photo()).save(file, "PNG", pnginfo=chunks)
    assert not decode_photo(file.getvalue(), "a.png").metadata.text["Comment"]
