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


PLACES = [box_mask((96, 128), x, 30, 14, 14) for x in (15, 55, 95)]
ALL = np.any(PLACES, axis=0)
BLACK, PAPER = np.zeros((96, 128, 3), np.uint8), np.full((96, 128, 3), 255, np.uint8)


def labelled(ground, *colours):
    picture = ground.copy()
    for place, colour in zip(PLACES, colours, strict=True):
        picture[place] = colour
    return picture


@pytest.mark.parametrize(
    "picture",
    [
        pytest.param(labelled(BLACK, (200, 120, 130), (0, 128, 0), (40, 0, 0)), id="colours on black"),
        pytest.param(labelled(BLACK[..., 0], 255, 128, 30), id="greys"),
        pytest.param(labelled(BLACK[..., 0], 1, 15, 255), id="numbers"),
        pytest.param(labelled(BLACK[..., 0].astype(np.uint16), 1, 300, 65535), id="deep numbers"),
        pytest.param(
            labelled(BLACK + np.uint8([68, 1, 84]), (253, 231, 37), (33, 145, 140), (59, 82, 139)), id="a map"
        ),
        pytest.param(labelled(PAPER, (255, 0, 0), (0, 0, 200), (255, 255, 120)), id="colours on white"),
        pytest.param(np.dstack([BLACK, labelled(BLACK[..., 0], 255, 100, 20)]), id="thin paint on a layer"),
        pytest.param(np.dstack([photo(), labelled(PAPER[..., 0], 0, 150, 235)]), id="softly erased"),
        pytest.param(labelled(photo(), (255, 0, 0), (0, 255, 0), (0, 0, 255)), id="colours on the photo"),
        pytest.param(np.where(ALL[..., None], photo() * 0.8 + (50, 50, 0), photo()).astype(np.uint8), id="highlighter"),
        pytest.param(labelled(noise((96, 128, 3)) // 86, 255, 128, 40), id="a noisy black"),
    ],
)
def test_soft_grey_and_coloured_marks_are_taken_whole(tmp_path, picture):
    mask, notices = read(tmp_path, picture)
    assert_array_equal(mask, ALL)
    assert not notices


@pytest.mark.parametrize("ground", [BLACK, photo()], ids=["black", "the photo"])
def test_several_colours_survive_a_jpeg(tmp_path, ground):
    found = read(tmp_path, labelled(ground, (255, 255, 0), (0, 70, 0), (0, 0, 255)), "mask.jpg").mask
    assert min(found[place].mean() for place in PLACES) > 0.97
    assert not (found & ~cv2.dilate(ALL.view(np.uint8), np.ones((9, 9), np.uint8)).view(bool)).any()  # half a block


def test_a_mask_that_was_once_a_jpeg_gains_no_specks(tmp_path):
    Image.fromarray(WHITE).save(tmp_path / "a.jpg", quality=75)
    found = read(tmp_path, load_photo(tmp_path / "a.jpg").pixels).mask
    assert found[MASK].all()
    assert np.count_nonzero(found & ~cv2.dilate(WHITE, np.ones((5, 5), np.uint8)).astype(bool)) < 20


def test_greys_on_white_are_taken_whole_when_inverted(tmp_path):
    assert_array_equal(read(tmp_path, labelled(PAPER, 0, 128, 220), invert=True).mask, ALL)


def test_a_feathered_edge_is_part_of_the_mark(tmp_path):
    soft = cv2.GaussianBlur(labelled(BLACK[..., 0], 255, 90, 0), (0, 0), 3)
    assert read(tmp_path, soft).mask[soft > 8].all()


def test_a_mark_too_faint_for_a_jpeg_is_named(tmp_path):
    mask, (notice,) = read(tmp_path, labelled(BLACK[..., 0], 255, 0, 11), "mask.jpg")
    assert "faint" in notice
    assert not mask[PLACES[2]].all()


def test_labels_on_black_are_no_copy_of_a_dark_photo(tmp_path):
    night = Photo(noise((96, 128, 3)) // 24)
    assert_array_equal(read(tmp_path, labelled(BLACK, (200, 0, 0), (0, 90, 0), (0, 0, 60)), onto=night).mask, ALL)
