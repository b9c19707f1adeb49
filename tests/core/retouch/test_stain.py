import cv2
import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, lift_stain
from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import convert
from inpaint_core.retouch.stain.film import Film
from tests.scenes import noise, photo, psnr

CLEAN = photo(240, 300)


def stained(kind, clean=CLEAN):
    """Tea with a tide line, or a strip of yellowed tape; and a rough mask."""
    shape = np.zeros(CLEAN.shape[:2], np.uint8)
    if kind == "tea":
        cv2.ellipse(shape, (150, 120), (75, 55), 30, 0, 360, 1, -1)
    else:
        cv2.fillPoly(shape, [np.array([(40, 80), (250, 120), (242, 165), (32, 125)])], 1)
    amount = shape * (1 + (kind == "tea") * np.exp(-cv2.distanceTransform(shape, cv2.DIST_L2, 5) / 3))
    film = np.exp(-cv2.GaussianBlur(amount, (0, 0), 1)[..., None] * (0.08, 0.2, 0.45))
    return np.uint8(clean * film + 0.5), dilated(shape > 0, 9)


@pytest.mark.parametrize("kind", ["tea", "tape"])
def test_the_stain_goes_and_the_picture_stays(kind):
    image, mask = stained(kind)
    lifted = lift_stain(image, mask)
    assert psnr(lifted[mask], CLEAN[mask]) > psnr(image[mask], CLEAN[mask]) + 10
    assert_array_equal(lifted[~mask], image[~mask])


def test_on_a_sepia_print_no_stray_colour_is_left():
    clean = np.uint8(20 + 225 * (grey(CLEAN)[..., None] / 255) ** np.array([0.85, 1, 1.25]))
    image, mask = stained("tea", clean)
    streaks = mask & (np.indices(mask.shape)[1] % 20 < 5)
    mottled = np.uint8(image * np.where(streaks[..., None], (1, 0.97, 0.9), 1))
    warmth = [it[mask] @ np.array([1, 0, -1]) for it in (lift_stain(mottled, mask), clean)]
    assert np.subtract(*warmth).std() < 2.5


def grey(image):
    return cv2.cvtColor(image, cv2.COLOR_RGB2GRAY)


@pytest.mark.parametrize("kind", ["tea", "tape"])
def test_a_grey_file_gains_too(kind):
    image, mask = stained(kind)
    image, clean = grey(image), grey(CLEAN)
    assert psnr(lift_stain(image, mask)[mask], clean[mask]) > psnr(image[mask], clean[mask]) + 4


@pytest.mark.parametrize("kind", ["tea", "tape"])
def test_a_stroke_over_no_stain_leaves_a_grey_file_nearly_alone(kind):
    _, mask = stained(kind)
    assert psnr(lift_stain(grey(CLEAN), mask)[mask], grey(CLEAN)[mask]) > 42


def test_a_long_tide_line_is_lifted_with_work_that_follows_its_own_area(monkeypatch):
    clean = cv2.resize(CLEAN, (1400, 1400), interpolation=cv2.INTER_CUBIC)
    line = cv2.line(np.zeros(clean.shape[:2], np.float32), (30, 30), (1370, 1370), 1, 18)
    image = np.uint8(clean * np.exp(-cv2.GaussianBlur(line, (0, 0), 1)[..., None] * (0.08, 0.2, 0.45)) + 0.5)
    mask, measured, over = dilated(line > 0, 7), [], Film.over
    monkeypatch.setattr(Film, "over", lambda pixels, part, line: measured.append(part.size) or over(pixels, part, line))
    lifted = lift_stain(image, mask)
    assert sum(measured) < 0.35 * mask.size
    assert psnr(lifted[mask], clean[mask]) > psnr(image[mask], clean[mask]) + 10
    assert_array_equal(lifted[~mask], image[~mask])


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_depth_makes_no_difference_and_alpha_is_kept(dtype):
    image, mask = stained("tape")
    deep = convert(np.dstack([image, noise(mask.shape) | 128]), dtype)
    lifted = lift_stain(deep, mask)
    assert_array_equal(lifted[..., 3], deep[..., 3], strict=True)
    assert psnr(convert(lifted[..., :3], np.uint8), lift_stain(image, mask)) > 45


@pytest.mark.parametrize("shape", [(1, 1), (2, 90, 2), (60, 60, 3)])
@pytest.mark.parametrize("marked", [False, True])
def test_a_flat_picture_stays_under_an_empty_or_a_full_mask(shape, marked):
    flat = np.full(shape, 140, np.uint8)
    assert_array_equal(lift_stain(flat, np.full(shape[:2], marked)), flat, strict=True)


def test_a_mask_of_another_size_is_named():
    with pytest.raises(InpaintError, match="size"):
        lift_stain(CLEAN, np.ones((3, 3)))
