"""Opening and saving photos. Every file is made here."""

import io
import os
import struct
import subprocess
import sys
import warnings
import zlib
from dataclasses import replace

import imagecodecs
import numpy as np
import pillow_heif
import pytest
import tifffile
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image, ImageCms, ImageOps

from inpaint_core import InpaintError, Photo, load_photo, save_photo
from inpaint_core.base.arrays import convert
from inpaint_core.files.colour import for_display
from inpaint_core.files.loading import decode_photo
from inpaint_core.files.photo import CutOffError
from inpaint_core.files.profiles import profile_for_codes
from inpaint_core.files.saving import losses
from tests.scenes import noise, photo, psnr

SUFFIXES = ["png", "tif", "jpg", "webp", "avif", "heic"]
SHAPES = [(20, 30), (20, 30, 2), (20, 30, 3), (20, 30, 4)]


def saved(pixels, path, **options):
    (pixels if isinstance(pixels, Image.Image) else Image.fromarray(pixels)).save(path, **options)
    return path


def copied(original, path):
    with warnings.catch_warnings(action="ignore"):
        save_photo(original, path)
    return load_photo(path)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("suffix", "dtype"),
    [("png", np.uint8), ("png", np.uint16), ("tif", np.uint8), ("tif", np.uint16), ("tif", np.float32)],
)
def test_lossless_formats_keep_every_bit(tmp_path, shape, suffix, dtype):
    pixels = noise(shape, dtype) * 3 - 1 if dtype == np.float32 else noise(shape, dtype)
    path = tmp_path / f"бабушка 写真.{suffix}"
    assert not losses(Photo(pixels), path)
    assert_array_equal(copied(Photo(pixels), path).pixels, pixels, strict=True)


def test_webp_is_lossless_even_under_transparency(tmp_path):
    pixels = noise((20, 30, 4))
    pixels[:5, :, 3] = 0
    assert_array_equal(copied(Photo(pixels), tmp_path / "a.webp").pixels, pixels)


@pytest.mark.parametrize("suffix", ["avif", "heic"])
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("channels", [[1], [0, 1, 2], [0, 1, 2, 1]])
def test_avif_and_heic_keep_depth_grey_and_alpha(tmp_path, suffix, dtype, channels):
    pixels = convert(photo(64, 96)[..., channels].squeeze(), dtype)
    back = copied(Photo(pixels), tmp_path / f"a.{suffix}").pixels
    assert (back.shape, back.dtype) == (pixels.shape, pixels.dtype)
    assert psnr(convert(back, np.uint8), convert(pixels, np.uint8)) > 38


def test_ten_bits_are_stretched_over_the_full_range(tmp_path):
    ramp = np.tile(np.arange(1024, dtype=np.uint16), (16, 1))
    (tmp_path / "a.avif").write_bytes(imagecodecs.avif_encode(ramp, level=100, bitspersample=10))
    assert_allclose(load_photo(tmp_path / "a.avif").pixels, ramp * (65535 / 1023), atol=0.6)


@pytest.mark.parametrize(
    ("mode", "name", "options", "shown"),
    [
        ("P", "a.png", {}, "RGB"),
        ("P", "a.png", {"transparency": 3}, "RGBA"),
        ("1", "a.png", {}, "L"),
        ("P", "a.gif", {}, "RGB"),
        ("P", "a.bmp", {}, "RGB"),
        ("RGB", "a.bmp", {}, "RGB"),
        ("P", "a.tif", {}, "RGB"),
        ("1", "a.tif", {"compression": "group4"}, "L"),
        ("RGB", "a.tif", {"compression": "tiff_lzw"}, "RGB"),
        ("RGB", "a.tif", {"compression": "jpeg"}, "RGB"),
        ("L", "a.tif", {"compression": "packbits"}, "L"),
        ("CMYK", "a.tif", {}, "RGB"),
        ("RGB", "a.jpg", {"progressive": True}, "RGB"),
        ("L", "a.jpg", {}, "L"),
        ("CMYK", "a.jpg", {}, "RGB"),
        ("RGB", "a.webp", {}, "RGB"),
    ],
)
def test_what_pillow_writes_opens_whatever_its_suffix(tmp_path, mode, name, options, shown):
    path = saved(Image.fromarray(photo()).convert(mode), tmp_path / name, **options)
    with Image.open(io.BytesIO(path.read_bytes())) as image:  # Pillow may map a file, which Windows then cannot rename.
        expected = np.asarray(image.convert(shown))
    assert_allclose(load_photo(path.rename(tmp_path / "wrong.heic")).pixels, expected, atol=1)


def test_a_planar_big_endian_tiff_has_its_channels_last(tmp_path):
    pixels = noise((20, 30, 3), np.uint16)
    planes = np.moveaxis(pixels, 2, 0)
    tifffile.imwrite(tmp_path / "a.tif", planes, photometric="rgb", planarconfig="separate", byteorder=">")
    assert_array_equal(load_photo(tmp_path / "a.tif").pixels, pixels, strict=True)


def test_a_tiff_with_zero_for_white_is_not_a_negative(tmp_path):
    tifffile.imwrite(tmp_path / "a.tif", np.zeros((4, 4), np.uint16), photometric="miniswhite")
    assert (load_photo(tmp_path / "a.tif").pixels == 65535).all()


@pytest.mark.parametrize("orientation", range(1, 9))
@pytest.mark.parametrize("source", ["jpg", "png", "webp", "tif"])
def test_orientations_show_upright_and_are_never_turned_twice(tmp_path, orientation, source):
    exif = Image.Exif()
    exif[274] = orientation
    with Image.open(saved(photo(48, 64), tmp_path / "reference.png", exif=exif)) as image:
        upright = np.asarray(ImageOps.exif_transpose(image))
    original = load_photo(saved(photo(48, 64), tmp_path / f"a.{source}", exif=exif, quality=98) if source != "tif"
                          else saved(photo(48, 64), tmp_path / "a.tif", exif=exif))  # fmt: skip
    assert psnr(original.pixels, upright) > 30
    for suffix in SUFFIXES if source == "jpg" else ["jpg"]:
        assert psnr(copied(original, tmp_path / f"b.{suffix}").pixels, upright) > 30
    with Image.open(tmp_path / "b.jpg") as image:
        assert psnr(np.asarray(ImageOps.exif_transpose(image)), upright) > 30


@pytest.mark.parametrize("subsampling", [0, 1, 2])
@pytest.mark.parametrize("quality", [60, 92])
def test_jpeg_to_jpeg_keeps_tables_subsampling_and_untouched_pixels(tmp_path, subsampling, quality):
    exif = Image.Exif()
    exif[274] = 6
    original = load_photo(
        saved(photo(203, 251), tmp_path / "a.jpg", quality=quality, subsampling=subsampling, exif=exif)
    )
    repaired = original.pixels.copy()
    repaired[:16, :16] = 0
    back = copied(replace(original, pixels=repaired), tmp_path / "b.jpg").pixels
    assert psnr(back[40:], original.pixels[40:]) > 44
    assert back[:12, :12].max() < 30
    with Image.open(tmp_path / "a.jpg") as before, Image.open(tmp_path / "b.jpg") as after:
        assert (after.quantization, after.layer) == (before.quantization, before.layer)


def test_colours_show_through_the_profile():
    wide, colour = profile_for_codes(12, 13), np.array([[[200, 80, 60]]], np.uint8)
    expected = ImageCms.profileToProfile(Image.fromarray(colour), io.BytesIO(wide), ImageCms.createProfile("sRGB"))
    assert_array_equal(for_display(colour, wide)[..., :3], np.asarray(expected))
    assert for_display(colour, wide)[0, 0, 0] > 210
    assert_array_equal(for_display(colour, b"damaged")[..., :3], colour)


@pytest.mark.parametrize(
    ("pixels", "name", "word"),
    [(noise((8, 8), np.uint16), "a.jpg", "16-bit"), (noise((8, 8, 4)), "a.jpg", "alpha"),
     (noise((8, 8), np.float32), "a.png", "floating"), (noise((8, 8)), "a.webp", "grey")],
)  # fmt: skip
def test_a_loss_is_named_before_saving(tmp_path, pixels, name, word):
    with pytest.warns(UserWarning, match=word):
        save_photo(Photo(pixels), tmp_path / name)


def test_transparency_becomes_white_and_not_black(tmp_path):
    assert copied(Photo(np.zeros((8, 8, 4), np.uint8)), tmp_path / "a.jpg").pixels.min() > 250


@pytest.mark.parametrize("kind", ["TIFF", "GIF", "WEBP", "PNG", "MPO"])
def test_further_pages_and_frames_are_named(tmp_path, kind):
    more = [Image.fromarray(noise((96, 128, 3)))]
    path = saved(photo(), tmp_path / "a", format=kind, save_all=True, append_images=more)
    assert psnr(load_photo(path).pixels[..., :3], photo()) > 25
    assert "kept" in " ".join(losses(load_photo(path), "b.png"))


def test_cmyk_is_named(tmp_path):
    path = saved(Image.fromarray(photo()).convert("CMYK"), tmp_path / "a.jpg")
    assert "CMYK" in " ".join(losses(load_photo(path), "b.jpg"))


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"", "empty"), (b"Dear Anna,\n" * 9, "not an image"), (b"II*\0\x10\0\0\0CR\2\0" + bytes(99), "RAW"),
     (b"FUJIFILMCCD-RAW " + bytes(99), "RAW"), (b"\0\0\0\x18ftypcrx " + bytes(99), "RAW")],
)  # fmt: skip
def test_a_file_that_is_no_photo_is_named_with_its_cause(tmp_path, data, cause):
    (tmp_path / "gran.jpg").write_bytes(data)
    with pytest.raises(InpaintError, match=f"gran.jpg.*{cause}"):
        load_photo(tmp_path / "gran.jpg")


def test_a_dng_is_not_opened_as_its_thumbnail(tmp_path):
    tifffile.imwrite(tmp_path / "a.tif", photo(), extratags=[(50706, 1, 4, (1, 4, 0, 0), True)])
    with pytest.raises(InpaintError, match="RAW"):
        load_photo(tmp_path / "a.tif")


def test_a_missing_file_and_a_folder(tmp_path):
    for path, cause in ((tmp_path / "a.png", "does not exist"), (tmp_path, "folder|denied")):
        with pytest.raises(InpaintError, match=cause):
            load_photo(path)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_cut_off_file_is_refused(tmp_path, suffix):
    save_photo(Photo(photo()), path := tmp_path / f"a.{suffix}")
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(InpaintError, match="cut off"):
        load_photo(path)


def test_the_start_of_a_cut_off_jpeg_can_be_had(tmp_path):
    path = saved(photo(), tmp_path / "a.jpg", quality=95)
    path.write_bytes(data := path.read_bytes()[: path.stat().st_size * 2 // 3])
    with pytest.raises(CutOffError):
        load_photo(path)
    assert psnr(decode_photo(data, "a.jpg").pixels[:32], photo()[:32]) > 30


@pytest.mark.parametrize("kind", ["PNG", "JPEG", "BMP", "GIF", "TIFF"])
def test_too_large_a_picture_is_refused_from_its_header(tmp_path, kind):
    data = bytearray(saved(noise((11, 13)), path := tmp_path / "a", format=kind).read_bytes())
    if kind == "PNG":
        data[16:24] = struct.pack(">II", 60000, 60000)
        data[29:33] = zlib.crc32(data[12:29]).to_bytes(4)
    for layout, small in {"JPEG": [(">HH", (11, 13))], "BMP": [("<II", (13, 11))], "GIF": [("<HH", (13, 11))]}.get(
        kind, []
    ):
        data = data.replace(struct.pack(layout, *small), struct.pack(layout, 60000, 60000))
    path.write_bytes(data)
    if kind == "TIFF":
        with tifffile.TiffFile(path, mode="r+") as tiff:
            for tag in (256, 257):
                tiff.pages[0].tags[tag].overwrite(60000)
    with pytest.raises(InpaintError, match="limit is 300"):
        load_photo(path)


def test_a_200_megapixel_scan_opens(tmp_path):
    Image.new("L", (16000, 12500), 77).save(tmp_path / "a.jpg")
    pixels = load_photo(tmp_path / "a.jpg").pixels
    assert (pixels.shape, pixels[-1, -1]) == ((12500, 16000), 77)


def test_a_heic_from_another_writer_opens(tmp_path):
    pillow_heif.from_pillow(Image.fromarray(photo())).save(tmp_path / "a.heif", quality=90)
    assert psnr(load_photo(tmp_path / "a.heif").pixels, photo()) > 32


def test_a_full_disk_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def no_space(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "a.png").write_bytes(b"the only copy")
    monkeypatch.setattr(os, "fsync", no_space)
    with pytest.raises(InpaintError, match="disk is full"):
        save_photo(Photo(photo()), path)
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"the only copy"]


def test_a_kill_while_saving_leaves_the_old_file_whole(tmp_path):
    (path := tmp_path / "a.png").write_bytes(b"the only copy")
    script = "import os, sys, numpy, inpaint_core as c; os.fsync = lambda _: os._exit(9)\n"
    script += "c.save_photo(c.Photo(numpy.zeros((9, 9), 'u1')), sys.argv[1])"
    assert subprocess.run([sys.executable, "-c", script, path]).returncode == 9
    assert path.read_bytes() == b"the only copy"


@pytest.mark.parametrize(("name", "cause"), [("a.psd", "suffix"), ("nowhere/a.png", "folder does not exist")])
def test_a_bad_place_to_save_is_named(tmp_path, name, cause):
    with pytest.raises(InpaintError, match=cause):
        save_photo(Photo(photo()), tmp_path / name)


@pytest.mark.parametrize("suffix", ["jpg", "webp", "avif", "heic"])
def test_a_lower_quality_makes_a_smaller_file(tmp_path, suffix):
    for quality in (30, 90):
        save_photo(Photo(photo()), tmp_path / f"{quality}.{suffix}", quality=quality)
    assert (tmp_path / f"30.{suffix}").stat().st_size < 0.7 * (tmp_path / f"90.{suffix}").stat().st_size


@pytest.mark.parametrize("quality", [0, 101, 0.9, "high", True])
def test_a_bad_quality_is_refused(tmp_path, quality):
    with pytest.raises(InpaintError, match="1 to 100"):
        save_photo(Photo(photo()), tmp_path / "a.jpg", quality=quality)
