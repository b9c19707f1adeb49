"""The pages of TIFFs and scanned PDFs."""

import io
import zlib

import numpy as np
import pypdfium2
import pytest
import tifffile
from PIL import Image

from inpaint_core import InpaintError, load_photo
from inpaint_core.files import profiles
from inpaint_core.files.pages import count_pages, decode_page, load_page, page_name
from inpaint_core.files.thumbnails import thumbnail
from tests.core.files.making import PICTURE, encoded, opened
from tests.core.files.pdfs import drawn, image, pdf, stream, text
from tests.scenes import psnr

GREY = PICTURE[..., 1].copy()
DEEP = PICTURE.astype(np.uint16) * 256 + PICTURE[::-1]
OTHER = 255 - PICTURE[::-1]


def tiff_of(*pages, **options):
    file = io.BytesIO()
    with tifffile.TiffWriter(file, **options) as writer:
        for pixels, tags in pages:
            writer.write(pixels, metadata=None, **tags)
    return file.getvalue()


@pytest.fixture
def saved(tmp_path):
    def save(data):
        (path := tmp_path / "a.scan").write_bytes(data)
        return path

    return save


@pytest.mark.parametrize("options", [{}, {"bigtiff": True, "byteorder": ">"}])
def test_each_page_of_a_tiff_has_its_own_pixels_and_tags(saved, options):
    turned = {"compression": "lzw", "resolution": (300, 600), "extratags": [(274, "H", 1, 6)]}
    first = {"resolution": (100, 100), "software": "Feeder 2"}
    data = tiff_of((PICTURE, first), (DEEP, turned), (GREY, {"tile": (16, 16), "compression": "zlib"}), **options)
    path = saved(data)
    assert count_pages(path) == 3
    for index, expected in enumerate([PICTURE, np.rot90(DEEP, -1), GREY]):
        page = load_page(path, index)
        for same in (page, decode_page(data, "a", index), opened(page.origin.data)):
            np.testing.assert_array_equal(same.pixels, expected)
        assert not page.origin.left_behind
    assert load_page(path, 1).metadata.dpi == (600, 300)
    assert thumbnail(path, 64, 1).shape == (64, 48, 4)
    assert load_photo(path).origin.left_behind == ("Only the first of the file's 3 pages is kept.",)
    with pytest.raises(InpaintError, match="no page 4"):
        load_page(path, 3)


@pytest.mark.parametrize("compression", ["jpeg", "group4", "packbits"])
def test_pages_come_out_as_libtiff_reads_them(compression):
    pages = [Image.fromarray(each).convert("1" if compression == "group4" else "RGB") for each in (PICTURE, OTHER)]
    data = encoded("TIFF", pages[0], save_all=True, append_images=pages[1:], compression=compression)
    with Image.open(io.BytesIO(data)) as expected:
        expected.seek(1)
        expected = np.array(expected.convert("L" if compression == "group4" else "RGB"))
    np.testing.assert_array_equal(decode_page(data, "a", 1).pixels, expected)


@pytest.mark.parametrize("flagged", [True, False])
def test_infrared_and_thumbnails_are_not_pages(saved, flagged):
    scanner = {"software": "SilverFast"}
    small = PICTURE[::4, ::4], {"subfiletype": int(flagged)}
    data = tiff_of(small, (PICTURE, scanner), (GREY, {"subfiletype": 2}), (OTHER, scanner), (~GREY, {"subfiletype": 2}))
    if flagged:
        data = data.replace(b"\xfe\0\4\0\1\0\0\0\2", b"\xfe\0\4\0\1\0\0\0\4").replace(b"SilverFast", b"Some other")
    path = saved(data)
    assert count_pages(path) == 2
    for index, (pixels, infrared) in enumerate([(PICTURE, GREY), (OTHER, ~GREY)]):
        np.testing.assert_array_equal(load_page(path, index).pixels, pixels)
        np.testing.assert_array_equal(load_page(path, index).infrared, infrared)


def test_a_tiff_cut_off_between_pages_keeps_those_before_and_tells_of_the_rest(saved):
    data = tiff_of(*[(PICTURE, {})] * 4)
    path = saved(data[: len(data) // 2 - 10 + len(data) // 16])
    np.testing.assert_array_equal(load_page(path, 1).pixels, PICTURE)
    assert count_pages(path) == 4
    for page in (2, 3):
        with pytest.raises(InpaintError, match=f"page {page + 1} of a.scan.*cut off"):
            load_page(path, page)


def test_a_file_that_changes_is_counted_again(saved):
    assert [count_pages(saved(tiff_of(*[(GREY, {})] * count))) for count in (2, 1, 3)] == [2, 1, 3]
    assert count_pages(saved(b"II*\0 nonsense")) == count_pages(saved(encoded("PNG"))) == 1


def test_page_names_sort_in_order():
    assert [page_name("a.pdf", 2, 12), page_name("a.pdf", 0, 1)] == ["a-p03.pdf", "a.pdf"]


def test_a_pdfs_jpeg_is_taken_as_it_is(capfd, caplog):
    photo = opened(pdf([image(PICTURE, jpeg=True)], [drawn(0) + text(mode=3)]))
    np.testing.assert_array_equal(photo.pixels, opened(encoded("JPEG", quality=90)).pixels)
    assert (photo.origin.format, photo.metadata.dpi, photo.origin.left_behind) == ("JPEG", (32, 32), ())
    assert not capfd.readouterr().err and not caplog.records


@pytest.mark.parametrize("pixels", [PICTURE, GREY, DEEP, GREY > 128], ids=["RGB", "grey", "16 bits", "1 bit"])
def test_a_pdfs_lossless_picture_keeps_its_depth(pixels):
    photo = opened(pdf([image(pixels)]))
    np.testing.assert_array_equal(photo.pixels, pixels * np.uint8(255) if pixels.dtype == bool else pixels)
    assert photo.metadata.dpi == (32, 32)


@pytest.mark.parametrize("jpeg", [True, False])
def test_a_pdfs_profile_is_kept(jpeg):
    icc = profiles.profile_for(profiles.ADOBE_RGB, 2.2, "Wide")
    data = pdf([image(PICTURE, "/ColorSpace [/ICCBased 4 0 R]", jpeg=jpeg), stream("/N 3", icc)], [drawn(0)])
    assert opened(data).metadata.icc == icc
    assert psnr(opened(data).pixels, opened(encoded("JPEG", quality=90)).pixels if jpeg else PICTURE) > 60


FORM = stream("/Subtype /Form /BBox [0 0 1 1] /Matrix [0 1 1 0 0 0]", b"/X0 Do")


@pytest.mark.parametrize(
    ("picture", "content", "page"),
    [
        (image(PICTURE, jpeg=True), drawn(0), "/Rotate 90"),
        (image(PICTURE), drawn(0, "144 0 0 -108 0 108"), "/Rotate 270"),
        (image(PICTURE, jpeg=True), drawn(0, "0 108 -144 0 144 0"), ""),
        (image(PICTURE), drawn(1), "/Rotate 180"),
        (image(GREY, "/Decode [1 0]", jpeg=True), drawn(0), ""),
        (image(GREY > 128, "/ImageMask true"), drawn(0), ""),
    ],
    ids=["page turned", "flipped", "picture turned", "in a form", "inverted", "stencil"],
)
def test_a_page_looks_as_in_a_viewer(picture, content, page):
    data = pdf([picture, FORM], [content], page)
    ours = Image.fromarray(opened(data).pixels).convert("RGB")
    shown = pypdfium2.PdfDocument(data)[0].render(2).to_pil().convert("RGB")
    assert sorted(ours.size) == [48, 64]
    assert psnr(*(np.array(each.resize((16, 16), Image.Resampling.BOX)) for each in (ours, shown))) > 28


def test_a_page_of_strips_is_rendered_at_their_resolution():
    strips = drawn(0, "144 0 0 54 0 54") + drawn(1, "144 0 0 54 0 0")
    np.testing.assert_array_equal(opened(pdf([image(PICTURE[:24]), image(PICTURE[24:])], [strips])).pixels, PICTURE)


def test_pages_of_text_are_not_counted(saved):
    letter = text() + drawn(0, "12 0 0 9 0 0")
    path = saved(pdf([image(PICTURE), image(OTHER)], [letter, drawn(0), text(), drawn(1) + text()]))
    assert count_pages(path) == 2
    np.testing.assert_array_equal(load_page(path, 1).pixels, OTHER)
    assert "text" in load_page(path, 1).origin.left_behind[0]
    np.testing.assert_array_equal(load_photo(path).pixels, PICTURE)
    assert "first of the file's 2 pages" in load_photo(path).origin.left_behind[0]


LOCK = f"/ID [<00> <00>] /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 /O <{'ab' * 32}> /U <{'cd' * 32}> >>"


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (lambda: pdf([image(PICTURE)], trailer=LOCK), "locked with a password"),
        (lambda: pdf([image(PICTURE)])[:2000], "damaged or cut off"),
        (lambda: pdf([image(PICTURE, jpeg=True, data=encoded("JPEG")[:900])]), "cut off"),
        (lambda: pdf([image(PICTURE, data=zlib.compress(PICTURE.tobytes())[:3000])]), "cut off"),
        (
            lambda: pdf([image(GREY), image(PICTURE, jpeg=True, data=encoded("JPEG")[:900])], [drawn(0) + drawn(1)]),
            "cut",
        ),
        (lambda: pdf([image(GREY, data=zlib.compress(bytes(4 << 20)))]), "far more data"),
        (lambda: pdf([], [drawn(0)]), "picture is missing"),
        (lambda: pdf([], [text()]), "no scanned picture"),
        (lambda: pdf([image(PICTURE, "/Width 60000 /Height 60000")]), "too large"),
        (lambda: pdf([image(GREY)], [drawn(0, "1 0 0 1 0 0") * 2], "/MediaBox [0 0 14400 14400]"), "too large"),
        (lambda: pdf([image(GREY)], [drawn(0)] * 5001), "more than 5,000 pages"),
    ],
)
def test_a_pdf_is_refused_with_its_cause(saved, data, cause):
    path = saved(data())
    assert count_pages(path) == 1
    with pytest.raises(InpaintError, match=f"Cannot open a.scan: .*{cause}"):
        load_page(path, 0)
