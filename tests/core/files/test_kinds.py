"""Telling files apart, and small pictures of them."""

import numpy as np
import pytest
from PIL import Image

from inpaint_core import InpaintError, Photo, load_photo, save_photo
from inpaint_core.files.kinds import is_photo, what_is
from inpaint_core.files.saving import FORMATS
from inpaint_core.files.thumbnails import thumbnail
from tests.scenes import photo, psnr


@pytest.mark.parametrize("form", FORMATS, ids=lambda form: form.name)
def test_a_photo_is_known_by_its_content(tmp_path, form):
    save_photo(Photo(photo(32, 48)), path := tmp_path / f"a{form.suffixes[0]}")
    path = path.rename(tmp_path / "a.txt")
    assert (is_photo(path), what_is(path)) == (True, form.name)
    assert thumbnail(path, 24).shape == (16, 24, 4)
    assert thumbnail(path, 99).shape == (32, 48, 4)


@pytest.mark.parametrize(
    ("name", "data", "kind"),
    [("a.jpg", b"", "empty"), ("a.bmp", b"BMW for sale, one careful owner", "not a photo"),
     ("a.mov", b"\0\0\0\x14ftypqt  ", "a video"), ("a", b"%!PS-Adobe", "a PostScript file"),
     ("a.NEF", b"MM\0*\0\0\0\x08", "a camera RAW file")],
)  # fmt: skip
def test_other_files_are_named(tmp_path, name, data, kind):
    (tmp_path / name).write_bytes(data)
    assert (is_photo(tmp_path / name), what_is(tmp_path / name)) == (False, kind)
    with pytest.raises(InpaintError):
        thumbnail(tmp_path / name, 32)


def test_a_jpegs_thumbnail_is_upright(tmp_path):
    exif = Image.Exif()
    exif[274] = 6
    Image.fromarray(photo(192, 256)).save(tmp_path / "a.jpg", exif=exif, quality=95, subsampling=0)
    expected = load_photo(tmp_path / "a.jpg").pixels.reshape(32, 8, 24, 8, 3).mean(axis=(1, 3))
    assert psnr(thumbnail(tmp_path / "a.jpg", 32)[..., :3], expected.astype(np.uint8)) > 38
