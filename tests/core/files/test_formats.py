"""Sound files open, come back as the same kind, and are never called damaged."""

import io
import struct
import subprocess
import sys
import zlib
from dataclasses import replace
from pathlib import Path

import imagecodecs
import numpy as np
import pillow_heif
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageOps

from inpaint_core import InpaintError, Photo, load_photo
from inpaint_core.files.formats import heif_items, heif_tags, jxl
from inpaint_core.files.formats.boxes import Box
from inpaint_core.files.photo import CutOffError
from inpaint_core.files.profiles import profile_for_codes
from inpaint_core.files.reframing import reframed
from inpaint_core.files.saving import encode_photo, losses
from tests.core.files.making import (
    PICTURE,
    box,
    converted,
    encoded,
    jp2_with,
    jxl_container,
    opened,
    packet,
    psd,
    resource,
    said,
    tiff,
    with_chunks,
    with_segments,
)
from tests.scenes import noise, photo, psnr

DEEP = noise((48, 64, 3), np.uint16)
JPEG = encoded("JPEG", quality=95)
PROGRESSIVE = encoded("JPEG", quality=95, progressive=True)
PNG = encoded("PNG")
LETTER = noise((48, 64)) > 60
P3 = profile_for_codes(12, 13)


def from_ios():
    rows = np.insert(np.dstack([PICTURE[..., ::-1], np.full((48, 64), 255, np.uint8)]).reshape(48, -1), 0, 0, axis=1)
    chunks = {
        "CgBI": bytes(4),
        "IHDR": struct.pack(">IIBB3x", 64, 48, 8, 6),
        "IDAT": zlib.compress(rows.tobytes())[2:-4],
    }
    return PNG[:8] + with_chunks(bytes(33), **chunks, IEND=b"")[33:]


EXACT = {
    "JPEG XL": lambda: (imagecodecs.jpegxl_encode(PICTURE, lossless=True), PICTURE),
    "deep JPEG XL": lambda: (imagecodecs.jpegxl_encode(DEEP, lossless=True), DEEP),
    "grey JPEG XL with alpha": lambda: (
        imagecodecs.jpegxl_encode(PICTURE[..., :2].copy(), lossless=True),
        PICTURE[..., :2],
    ),
    "10-bit JPEG XL": lambda: (
        imagecodecs.jpegxl_encode(DEEP >> 6, lossless=True, bitspersample=10),
        np.rint((DEEP >> 6) * (65535 / 1023)),
    ),
    "JPEG 2000": lambda: (encoded("JPEG2000"), PICTURE),
    "a JPEG 2000 codestream": lambda: (encoded("JPEG2000", no_jp2=True), PICTURE),
    "deep JPEG 2000": lambda: (imagecodecs.jpeg2k_encode(DEEP, reversible=True), DEEP),
    "12-bit JPEG 2000": lambda: (
        imagecodecs.jpeg2k_encode(DEEP >> 4, reversible=True, bitspersample=12),
        np.rint((DEEP >> 4) * (65535 / 4095)),
    ),
    "packed PSD": lambda: (psd(PICTURE, rle=True), PICTURE),
    "deep PSD": lambda: (psd(DEEP), DEEP),
    "PSB": lambda: (psd(DEEP, rle=True, version=2), DEEP),
    "grey PSD with a selection": lambda: (psd(PICTURE[..., :2], mode=1, rle=True), PICTURE[..., 0]),
    "bitmap PSD": lambda: (psd(~LETTER[..., None], mode=0), LETTER * 255),
    "indexed PSD": lambda: (psd(PICTURE[..., :1], mode=2, palette=bytes(range(256)) + bytes(512)), PICTURE * (1, 0, 0)),
    "CMYK PSD": lambda: (psd(np.dstack([PICTURE, PICTURE[..., 0] | 255]), mode=4), PICTURE),
    "deep PPM": lambda: (b"P6\n# SANE\n64 48\n65535\n" + DEEP.astype(">u2").tobytes(), DEEP),
    "PPM": lambda: (encoded("PPM"), PICTURE),
    "PCX": lambda: (encoded("PCX"), PICTURE),
    "QOI": lambda: (imagecodecs.qoi_encode(PICTURE), PICTURE),
    "lossless JPEG": lambda: (imagecodecs.jpeg8_encode(PICTURE, lossless=True), PICTURE),
    "JPEG-LS": lambda: (imagecodecs.jpegls_encode(PICTURE), PICTURE),
    "PNG with no end": lambda: (PNG[:-12], PICTURE),
    "PNG with a wrong checksum": lambda: (PNG[:29] + bytes(4) + PNG[33:], PICTURE),
    "PNG with an unknown critical chunk": lambda: (with_chunks(PNG, ABCD=b"1"), PICTURE),
    "PNG from iOS": lambda: (from_ios(), np.dstack([PICTURE, PICTURE[..., 0] | 255])),
    "TIFF with too long a strip": lambda: (tiff(PICTURE, {279: 60000}, compression="lzw"), PICTURE),
    "ThunderScan TIFF": lambda: (tiff(0xC0 | PICTURE[..., 0] >> 4, {258: 4, 259: 32809}), (PICTURE[..., 0] >> 4) * 17),
}


@pytest.mark.parametrize("kind", EXACT)
def test_a_sound_file_opens_exactly(kind):
    data, pixels = EXACT[kind]()
    assert_array_equal(opened(data).pixels, pixels)


def test_a_tga_is_known_by_its_suffix(tmp_path):
    (tmp_path / "a.tga").write_bytes(encoded("TGA"))
    assert_array_equal(load_photo(tmp_path / "a.tga").pixels, PICTURE)


def with_height_at_end(stated):
    at = JPEG.index(b"\xff\xc0") + 5
    return JPEG[:at] + stated.to_bytes(2) + JPEG[at + 2 : -2] + b"\xff\xdc\0\x04\0\x30\xff\xd9"


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(JPEG[:-2], id="no end"),
        pytest.param(PROGRESSIVE[:-2], id="progressive with no end"),
        pytest.param(JPEG[:-2] + noise((9000,)).tobytes(), id="a trailer in place of the end"),
        pytest.param(JPEG[:-2] + b"\xff\xfe\0\x04hi\xff\xd9", id="a comment after the picture"),
        pytest.param(JPEG[:20] + b"junk" + JPEG[20:], id="junk between segments"),
        pytest.param(with_segments(JPEG, 0xE2, b"MPF\0II*\0junk"), id="a broken index of pictures"),
        pytest.param(with_height_at_end(0), id="no height"),
        pytest.param(with_height_at_end(65535), id="the largest height"),
    ],
)
def test_a_jpeg_that_viewers_put_up_with_opens_and_saves(tmp_path, data):
    (tmp_path / "a").write_bytes(data)
    assert_array_equal(load_photo(tmp_path / "a").pixels, opened(JPEG).pixels)
    assert psnr(opened(converted(data, "jpg")).pixels, opened(JPEG).pixels) > 44


@pytest.mark.parametrize(
    "data", [JPEG[:-40], PROGRESSIVE[:-40], PROGRESSIVE[: PROGRESSIVE.rindex(b"\xff\xc4")]], ids="abc"
)
def test_a_jpeg_that_lacks_a_little_is_still_cut_off(tmp_path, data):
    (tmp_path / "a").write_bytes(data)
    with pytest.raises(CutOffError):
        load_photo(tmp_path / "a")


def test_a_twelve_bit_jpeg_keeps_its_depth():
    pixels = opened(imagecodecs.jpeg8_encode(PICTURE * np.uint16(16), 99, bitspersample=12, subsampling="444")).pixels
    assert_allclose(pixels / 256, PICTURE, atol=2)


@pytest.mark.parametrize("orientation", [1, 3, 6])
def test_a_ycbcr_tiff_opens_upright(orientation):
    planes = np.asarray(Image.fromarray(PICTURE).convert("YCbCr"))
    data = tiff(planes, photometric="ycbcr", subsampling=(1, 1), extratags=[(274, 3, 1, orientation, True)])
    assert psnr(opened(data).pixels, np.rot90(PICTURE, {1: 0, 3: 2, 6: 3}[orientation])) > 40


def avif_with(*properties, **changes):
    container = heif_items.parsed(encoded("AVIF", quality=95, subsampling="4:4:4", speed=10))
    container.picture.properties |= {Box(*each): True for each in properties}
    container.items[container.primary] = replace(container.picture, **changes)
    return heif_items.packed(container)


@pytest.mark.parametrize(
    ("make", "feature"),
    [
        (lambda: tiff(PICTURE, {259: 34661}), "JBIG"),
        (lambda: tiff(PICTURE, {259: 12345}), "12345"),
        (lambda: JPEG.replace(b"\xff\xc0", b"\xff\xc5"), "hierarchical"),
        (lambda: avif_with(kind=b"vvc1", properties={}), "H.266"),
        (lambda: psd(PICTURE, mode=7), "multichannel"),
        (lambda: psd(PICTURE, resources=resource(1057, b"\0\0\0\1\0")), "Maximize Compatibility"),
        (lambda: b"%!PS-Adobe-3.0", "PostScript"),
    ],
)
def test_what_cannot_be_decoded_is_unsupported_and_not_damaged(make, feature):
    with pytest.raises(InpaintError, match="unsupported") as refusal:
        opened(make())
    assert feature in str(refusal.value)
    assert "damaged" not in str(refusal.value)


def test_an_avif_is_cropped_and_then_turned():
    aperture = struct.pack(">8i", 40, 1, 20, 1, -4, 1, 2, 1)
    pixels = opened(avif_with((b"clap", aperture), (b"irot", b"\1"))).pixels
    assert psnr(pixels, np.rot90(PICTURE[16:36, 8:48])) > 36


@pytest.mark.parametrize("orientation", range(2, 9))
def test_an_avifs_turns_are_those_that_its_writer_meant(orientation):
    image = Image.fromarray(PICTURE)
    image.getexif()[274] = orientation
    data = encoded("AVIF", exif=image.getexif().tobytes(), quality=90, speed=10)
    assert psnr(opened(data).pixels, np.asarray(ImageOps.exif_transpose(image))) > 30


def as_a_phone_would(suffix, pixels, bits, chroma, quality):
    pixels = pixels if bits == 8 else pixels * np.uint16(4)
    if suffix == "avif":
        return imagecodecs.avif_encode(pixels, quality, speed=8, bitspersample=bits, pixelformat=f"yuv{chroma}")
    file = io.BytesIO()
    mode = "RGB" if bits == 8 else "RGB;10"
    pillow_heif.encode(mode, pixels.shape[1::-1], pixels.tobytes(), file, quality=quality, chroma=chroma)
    return file.getvalue()


@pytest.mark.parametrize(
    ("suffix", "bits", "chroma", "quality"),
    [("heic", 8, "420", 45), ("heic", 10, "422", 65), ("avif", 8, "420", 60), ("avif", 10, "444", 80)],
)
def test_heic_and_avif_keep_their_layout_depth_and_size(suffix, bits, chroma, quality):
    source = as_a_phone_would(suffix, photo(), bits, chroma, quality)
    copy = converted(source, suffix)
    assert heif_tags.coding_of(heif_items.parsed(copy))[1:] == (bits, chroma)
    assert 0.85 < len(copy) / len(source) < 1.35
    assert not said(source, suffix)


def test_a_heic_from_another_format_has_the_layout_that_every_viewer_decodes():
    assert pillow_heif.open_heif(io.BytesIO(converted(PNG, "heic"))).info["chroma"] == 420


def test_grey_with_alpha_comes_back_from_heic():
    assert opened(encode_photo(Photo(PICTURE[..., :2]), "a.heic")).pixels.shape == (48, 64, 2)


@pytest.mark.parametrize("suffix", ["png", "tif"])
@pytest.mark.parametrize(
    "data",
    [
        encoded("PNG", LETTER),
        encoded("TIFF", LETTER, compression="group4"),
        tiff(LETTER, byteorder=">", photometric="minisblack"),
    ],
    ids=["PNG", "Group 4", "big-endian"],
)
def test_a_one_bit_scan_stays_one_bit(data, suffix):
    scan = opened(data)
    scan.pixels[:4, :8] = (90, 170) * 4  # as a fill leaves it
    assert not losses(scan, f"a.{suffix}")
    with Image.open(io.BytesIO(encode_photo(scan, f"a.{suffix}"))) as copy:
        assert copy.mode == "1"
        assert_array_equal(np.asarray(copy.convert("L")) > 0, scan.pixels > 127)


def test_a_one_bit_scan_that_cannot_stay_so_is_named():
    scan = opened(encoded("PNG", LETTER))
    assert "1-bit" in losses(scan, "a.jpg")[0]
    grey = replace(scan, pixels=PICTURE[..., 0])
    assert "greys" in losses(grey, "a.png")[0]
    assert_array_equal(opened(encode_photo(grey, "a.png")).pixels, grey.pixels)


def camera_exif():
    exif = Image.Exif()
    exif[271] = "Rollei"
    return exif.tobytes()[6:]


def test_jpeg_xl_has_its_metadata_whether_plain_packed_or_in_a_jpeg():
    title = packet("<dc:title>Wedding</dc:title>")
    boxes = box(b"Exif", bytes(4) + camera_exif()), box(b"brob", b"xml " + imagecodecs.brotli_encode(title))
    repacked = imagecodecs.jpegxl_encode_jpeg(
        encoded("JPEG", exif=b"Exif\0\0" + camera_exif(), xmp=title, icc_profile=P3)
    )
    for data in (jxl_container(imagecodecs.jpegxl_encode(PICTURE, lossless=True), *boxes), repacked):
        metadata = opened(data).metadata
        assert (b"Rollei" in metadata.exif, metadata.xmp) == (True, title)
    assert metadata.icc == P3


@pytest.mark.skipif(sys.platform == "win32", reason="libjxl is out of reach")
def test_a_jpeg_xls_own_profile_is_read():
    repacked = imagecodecs.jpegxl_encode_jpeg(encoded("JPEG", icc_profile=P3))
    assert opened(repacked.replace(b"jbrd", b"free")).metadata.icc == P3


def test_jpeg_2000_has_its_profile_resolution_and_tags():
    resolution = box(b"res ", box(b"resc", struct.pack(">4H2b", 60000, 254, 30000, 254, 2, 2)))
    data = jp2_with(
        encoded("JPEG2000"),
        box(b"colr", b"\2\0\0" + P3) + resolution,
        box(b"uuid", b"JpgTiffExif->JP2" + camera_exif()),
    )
    read = opened(data)
    assert_array_equal(read.pixels, PICTURE)
    assert (read.metadata.icc, read.metadata.dpi, b"Rollei" in read.metadata.exif) == (P3, (300, 600), True)


def test_a_psd_has_its_profile_and_names_its_layers():
    data = psd(PICTURE, layers=3, resources=resource(1039, P3) + resource(1058, camera_exif()))
    assert (opened(data).metadata.icc, b"Rollei" in opened(data).metadata.exif) == (P3, True)
    assert "layers" in said(data, "tif")


def test_a_jpeg_cut_along_its_blocks_keeps_its_tables():
    source = opened(encoded("JPEG", photo(), quality=70))
    part = reframed(source, source.pixels[16:80, 32:112], [[1, 0, -32], [0, 1, -16], [0, 0, 1]])
    copy = encode_photo(part, "a.jpg")
    assert psnr(opened(copy).pixels, part.pixels) > 45
    assert Image.open(io.BytesIO(copy)).quantization == Image.open(io.BytesIO(source.origin.data)).quantization


def test_a_jpeg_whose_every_pixel_changed_is_not_held_to_its_sources_coarse_tables():
    source = opened(encoded("JPEG", photo(), quality=50))
    toned = replace(source, pixels=(source.pixels * 0.8 + 7).astype(np.uint8))
    assert psnr(opened(encode_photo(toned, "a.jpg")).pixels, toned.pixels) > 45


def test_codecs_are_not_imported_until_a_file_needs_them():
    script = "import sys, inpaint_core.files.saving; sys.exit(bool({'tifffile', 'pillow_heif'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_jpeg_xls_header_gives_its_turn_and_its_hdr():
    # 8 x 8 grey pixels of the level 99 from libjxl's own encoder: BT.2020, PQ, orientation 6.
    read = opened(bytes.fromhex("ff0a412c1090478f381c0000000002080401003c004b188b15801dd4ff0018d0af9a1801"))
    assert (read.origin.orientation, read.metadata.icc) == (6, profile_for_codes(9, 16))
    assert (read.pixels == 99).all()


@pytest.mark.parametrize("reachable", [True, False])
def test_a_lossy_jpeg_xl_with_a_profile_keeps_its_shadows(monkeypatch, reachable):
    # From libjxl's encoder: the greys 0 to 63 over (10, 220, 20), in a wide gamut with a curve of its own.
    if not reachable:
        monkeypatch.setattr(jxl, "_embedded_profile", lambda *_: None)
    read = load_photo(Path(__file__).with_name("lossy-with-profile.jxl"))
    assert read.pixels.dtype == np.uint8 and len(np.unique(read.pixels[4, :, 1])) > 50
    if reachable and sys.platform != "win32":
        assert np.abs(read.pixels[4, :, 1] - np.arange(64)).mean() < 1.5
        assert np.abs(read.pixels[28, 32] - np.array([10, 220, 20])).max() < 12
    else:
        assert "profile" in read.origin.left_behind[0] and not read.metadata.icc


@pytest.mark.parametrize(("offset", "tile_offset", "tile"), [(100, 100, 256), (100, 90, 32), (20, 0, 32)])
def test_jpeg_2000s_tiles_may_have_an_offset(offset, tile_offset, tile):
    picture = np.tile(PICTURE, (4, 4, 1))[:150, :200]
    data = encoded("JPEG2000", picture, offset=(offset,) * 2, tile_offset=(tile_offset,) * 2, tile_size=(tile,) * 2)
    assert (opened(data).pixels == picture).all()
