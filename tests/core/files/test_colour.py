"""Whatever states a file's colour is obeyed on screen, and carried into every format."""

import io
import struct

import imagecodecs
import numpy as np
import pillow_heif
import pytest
from numpy.testing import assert_allclose
from PIL import Image

from inpaint_core import Photo
from inpaint_core.files.colour import for_display
from inpaint_core.files.profiles import codes_of, profile_for_codes
from inpaint_core.files.saving import encode_photo, losses
from tests.core.files.making import SUFFIXES, as_pillow_shows, converted, encoded, opened, psd, said, tiff, with_chunks

BRICK = np.full((16, 16, 3), (180, 90, 70), np.uint8)
# By hand: the levels to the power of 2.2, the matrix from Adobe RGB or Display P3 to sRGB, and sRGB's curve.
FROM_ADOBE, FROM_P3 = (205, 90, 67), (193, 84, 65)
ADOBE_CORNERS = (0.3127, 0.329, 0.64, 0.33, 0.21, 0.71, 0.15, 0.06)
PQ_LEVELS = np.array([365, 520, 617, 758], np.uint16)  # of 1023: 20, 100, 250 and 900 nits


def shown(data):
    photo = opened(data)
    return for_display(photo.pixels, photo.metadata.icc)[..., :3]


def heic(mode, pixels, **options):
    file = io.BytesIO()
    pillow_heif.encode(mode, pixels.shape[1::-1], pixels.tobytes(), file, quality=95, **options)
    return file.getvalue()


def adobe_jpeg():
    exif = Image.Exif()
    exif.get_ifd(0x8769).update({40961: 0xFFFF, 40965: {1: "R03"}})
    return encoded("JPEG", BRICK, exif=exif, quality=100)


def adobe_tiff():
    fractions = [part for value in ADOBE_CORNERS for part in (round(value * 10000), 10000)]
    return tiff(BRICK, extratags=[(318, 5, 2, fractions[:4], True), (319, 5, 6, fractions[4:], True)])


def adobe_png():
    corners = struct.pack(">8I", *(round(value * 1e5) for value in ADOBE_CORNERS))
    return with_chunks(encoded("PNG", BRICK), gAMA=(45455).to_bytes(4), cHRM=corners)


def p3_bmp():
    plain = encoded("BMP", BRICK)
    profile = profile_for_codes(12, 13)
    pixels = plain[54:]
    header = (124).to_bytes(4, "little") + plain[18:54] + bytes(16) + b"DEBM" + bytes(52)
    header += struct.pack("<III", 124 + len(pixels), len(profile), 0)
    return plain[:10] + (138).to_bytes(4, "little") + header + pixels + profile


STATEMENTS = {
    "EXIF": (adobe_jpeg, FROM_ADOBE),
    "TIFF tags": (adobe_tiff, FROM_ADOBE),
    "gAMA and cHRM": (adobe_png, FROM_ADOBE),
    "cICP": (lambda: with_chunks(encoded("PNG", BRICK), cICP=bytes([12, 13, 0, 1]), gAMA=(10**5).to_bytes(4)), FROM_P3),
    "nclx": (
        lambda: imagecodecs.avif_encode(
            BRICK * np.uint16(4), 99, speed=10, bitspersample=10, primaries=12, transfer=13, matrix=6
        ),
        FROM_P3,
    ),
    "a BMP's profile": (p3_bmp, FROM_P3),
    "a linear gAMA": (lambda: with_chunks(encoded("PNG", BRICK[..., 1].copy()), gAMA=(10**5).to_bytes(4)), [160] * 3),
    "sRGB over gAMA": (lambda: with_chunks(encoded("PNG", BRICK), sRGB=b"\0", gAMA=(10**5).to_bytes(4)), BRICK[0, 0]),
}


@pytest.mark.parametrize("statement", STATEMENTS)
def test_colour_is_shown_and_saved_however_it_is_stated(statement):
    make, colour = STATEMENTS[statement]
    assert_allclose(shown(make())[8, 8], colour, atol=2)
    assert_allclose(as_pillow_shows(converted(make(), "jpg"))[8, 8], colour, atol=3)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_stated_colour_reaches_every_format(suffix):
    assert_allclose(shown(converted(adobe_jpeg(), suffix))[8, 8], FROM_ADOBE, atol=3)


def test_a_png_keeps_its_own_colour_chunks():
    copy = converted(adobe_png(), "png")
    assert b"cHRM" in copy
    assert b"iCCP" not in copy


def test_deep_linear_shadows_do_not_band():
    ramp = np.arange(0, 1024, 16, dtype=np.uint16)[None]
    for pixels in (ramp, np.dstack([ramp] * 3)):
        levels = for_display(pixels, profile_for_codes(1, 8, grey=pixels.ndim == 2))[0, :, 1]
        assert (levels[0], levels[-1]) == (0, 33)
        assert np.diff(levels).max() <= 1


def hdr(kind, transfer=16):
    pixels = np.tile(PQ_LEVELS.repeat(16)[:, None], (16, 1, 3))
    if kind == "png":
        return with_chunks(imagecodecs.png_encode(pixels * 64), cICP=bytes([9, transfer, 0, 1]))
    if kind == "heic":
        return heic("RGB;10", pixels, color_primaries=9, transfer_characteristics=transfer, full_range_flag=1)
    return imagecodecs.avif_encode(pixels, 99, speed=10, bitspersample=10, primaries=9, transfer=transfer, matrix=9)


@pytest.mark.parametrize(
    ("source", "suffix", "transfer"),
    [
        ("avif", "avif", 16),
        ("avif", "heic", 18),
        ("heic", "heic", 16),
        ("heic", "png", 18),
        ("png", "avif", 16),
        ("avif", "tif", 16),
    ],
)
def test_hdr_stays_hdr(source, suffix, transfer):
    copy = converted(hdr(source, transfer), suffix)
    mark = {"png": b"cICP\x09%c", "tif": b"cicp\0\0\0\0\x09%c"}.get(suffix, b"nclx\0\x09\0%c") % transfer
    assert mark in copy
    assert b"colrprof" not in copy
    assert codes_of(opened(copy).metadata.icc) == (9, transfer)
    assert_allclose(opened(copy).pixels[8, 8::16, 1] / 64, PQ_LEVELS, atol=4)
    assert source == "png" or suffix == "tif" or not said(hdr(source, transfer), suffix)


@pytest.mark.parametrize("suffix", ["jpg", "webp"])
def test_hdr_is_tone_mapped_elsewhere_as_the_screen_shows_it(suffix):
    levels = as_pillow_shows(converted(hdr("avif"), suffix))[8, 8::16, 1]
    assert_allclose(levels[:2], (88, 186), atol=2)  # 203 nits are white, and dimmer light is left alone.
    assert levels[2] + 10 < levels[3] < 255
    assert_allclose(shown(hdr("avif"))[8, 8::16, 1], levels, atol=1)
    assert "tone-mapped" in said(hdr("avif"), suffix)


def test_floats_above_white_are_compressed_and_not_cut_off():
    bright = Photo(np.array([[0.5, 1.5, 2, 6]], np.float32))
    levels = opened(encode_photo(bright, "a.png")).pixels[0]
    assert levels[0] == 32768
    assert levels[1] < levels[2] < levels[3] == 65535
    assert "highlights" in " ".join(losses(bright, "a.png"))
    assert not losses(bright, "a.tif")


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
def test_lab_is_relative_to_d50(dtype):
    lab = np.array([[[54.29, 80.81, 69.89], [29.57, 68.3, -112.03], [53.59, 0, 0]]])  # sRGB's red, blue and mid grey
    unit = 256 ** (np.dtype(dtype).itemsize - 1)
    offset = np.rint((lab + np.array([0, 128, 128])) * (np.iinfo(dtype).max / 100, unit, unit)).astype(dtype)
    signed = offset ^ np.array([0, 128 * unit, 128 * unit], dtype)
    for data in (tiff(signed, photometric="cielab"), psd(offset, mode=9)):
        assert_allclose(shown(data)[0], [(255, 0, 0), (0, 0, 255), (128, 128, 128)], atol=7 if unit == 1 else 2)


def test_premultiplied_alpha_is_made_straight():
    stored = np.full((16, 16, 4), (90, 45, 35, 128), np.uint8)
    straight = np.dstack([BRICK, stored[..., 3]])
    over_white = stored + np.array([127, 127, 127, 0], np.uint8)
    for data in (
        heic("RGBa", stored),
        encoded("AVIF", straight, alpha_premultiplied=True, quality=100),
        tiff(stored, photometric="rgb", extrasamples=["assocalpha"]),
        psd(over_white, layers=-1),
    ):
        assert_allclose(opened(data).pixels, straight, atol=4)
