import cv2
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PIL import Image

from inpaint_core import InpaintError, Photo, load_photo
from inpaint_core.files.masks import load_mask, save_mask
from tests.scenes import box_mask, mixed_mask, noise, photo

PHOTO, MASK = Photo(photo()), mixed_mask((96, 128))
WHITE = MASK * np.uint8(255)


def painted(ground, colour):
    picture = ground.copy()
    picture[MASK] = colour
    return picture


def read(tmp_path, picture, name="mask.png", onto=PHOTO, **options):
    Image.fromarray(picture).save(tmp_path / name, quality=85)
    return load_mask(tmp_path / name, onto, **options)


@pytest.mark.parametrize(
    "picture",
    [
        pytest.param(WHITE, id="8 bits"),
        pytest.param(MASK, id="1 bit"),
        pytest.param(MASK * np.uint16(65535), id="16 bits"),
        pytest.param(MASK.astype(np.uint8), id="0 and 1"),
        pytest.param(MASK.astype(np.uint16), id="0 and 1 in 16 bits"),
        pytest.param(np.dstack([WHITE] * 3 + [WHITE | 255]), id="opaque RGBA"),
        pytest.param(painted(np.zeros((96, 128, 4), np.uint8), (0, 0, 0, 255)), id="black on a clear layer"),
        pytest.param(painted(np.zeros((96, 128, 4), np.uint8), (255, 0, 0, 120)), id="thin red on a clear layer"),
        pytest.param(painted(photo(), (255, 0, 0)), id="red on the photo"),
        pytest.param(painted(photo(), (255, 255, 255)), id="white on the photo"),
        pytest.param(painted(photo(), (0, 0, 0)), id="black on the photo"),
        pytest.param(np.dstack([photo(), ~WHITE]), id="erased from the photo"),
    ],
)
def test_a_mask_is_read_however_it_was_drawn(tmp_path, picture):
    assert_array_equal(read(tmp_path, picture).mask, MASK)


def test_a_jpegs_noise_is_not_part_of_the_mask(tmp_path):
    assert_array_equal(read(tmp_path, WHITE, "mask.jpg").mask, MASK)
    found = read(tmp_path, painted(photo(), (0, 255, 0)), "mask.jpg").mask
    assert found[MASK].mean() > 0.97
    assert not (found & ~cv2.dilate(WHITE, np.ones((5, 5), np.uint8)).astype(bool)).any()


def test_black_on_white_is_noticed_and_can_be_inverted(tmp_path):
    assert "invert" in read(tmp_path, ~WHITE).notices[0]
    assert_array_equal(read(tmp_path, ~WHITE, invert=True).mask, MASK)


def test_another_scale_is_resized_with_a_notice(tmp_path):
    mask, (notice,) = read(tmp_path, WHITE.repeat(2, 0).repeat(2, 1))
    assert_array_equal(mask, MASK)
    assert "resized from 256 x 192 to 128 x 96" in notice


def test_another_shape_is_refused_with_both_sizes(tmp_path):
    with pytest.raises(InpaintError, match=r"100 x 96.*128 x 96"):
        read(tmp_path, WHITE[:, :100])


def test_another_photo_is_no_mask(tmp_path):
    with pytest.raises(InpaintError, match="not a mask"):
        read(tmp_path, noise((96, 128)))


@pytest.mark.parametrize(("orientation", "turns", "options"), [(6, -1, {}), (8, 1, {}), (3, 2, {"as_stored": True})])
def test_a_mask_drawn_before_the_orientation_tag_is_turned(tmp_path, orientation, turns, options):
    exif = Image.Exif()
    exif[274] = orientation
    Image.fromarray(photo()).save(tmp_path / "a.jpg", exif=exif)
    assert_array_equal(
        read(tmp_path, WHITE, onto=load_photo(tmp_path / "a.jpg"), **options).mask, np.rot90(MASK, turns)
    )


def test_an_exported_mask_is_white_on_black(tmp_path):
    save_mask(mask := box_mask((9, 9), 1, 2, 3, 4), tmp_path / "a.png")
    assert_array_equal(cv2.imread(str(tmp_path / "a.png"), cv2.IMREAD_UNCHANGED), mask * 255)
