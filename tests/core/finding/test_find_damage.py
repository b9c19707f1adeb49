import cv2
import numpy as np
import pytest
import skimage.data
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, find_damage, inpaint
from inpaint_core.base.arrays import convert
from inpaint_core.finding.dust import _pieces_of
from inpaint_core.finding.pieces import Pieces
from tests.scenes import dusty, noise, psnr


@pytest.mark.parametrize("slide", [False, True])
def test_light_and_dark_dust_is_found_and_filling_it_helps(slide):
    clean, dirty, dust = dusty()
    clean, dirty = (255 - clean, 255 - dirty) if slide else (clean, dirty)
    found = find_damage(dirty)
    assert found[dust].mean() > 0.85
    assert found.mean() < 5 * dust.mean()
    assert psnr(inpaint(dirty, found, grain=0), clean) > psnr(dirty, clean) + 6


@pytest.mark.parametrize("name", ["page", "astronaut", "chelsea", "logo"])
def test_a_clean_picture_is_left_alone(name):
    assert find_damage(getattr(skimage.data, name)()).mean() < 0.001


def test_lettering_and_eyes_are_left_alone_on_a_dusty_print():
    _, dirty, dust = dusty()
    cv2.putText(dirty, "Aug. 1962, Riga", (26, 261), cv2.FONT_HERSHEY_SIMPLEX, 0.55, (240, 240, 240), 1, cv2.LINE_AA)
    wrong = find_damage(dirty) & (cv2.dilate(dust.view(np.uint8), np.ones((9, 9), np.uint8)) == 0)
    assert wrong[240:270, 20:200].mean() < 0.01
    assert not wrong[62:82, 64:128].any()


def test_a_higher_sensitivity_marks_all_that_a_lower_one_does():
    scan = np.hstack([dusty()[1], skimage.data.coffee()[:300]])  # Its glints are doubtful.
    low, middle, high = (find_damage(scan, sensitivity) for sensitivity in (0, 0.5, 1))
    assert (low <= middle).all() and (middle <= high).all()
    assert low.sum() < middle.sum() < high.sum()


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_depth_and_alpha_make_no_difference(dtype):
    grey = dusty()[1][..., 1]
    assert_array_equal(find_damage(convert(np.dstack([grey, noise(grey.shape)]), dtype)), find_damage(grey))


@pytest.mark.parametrize("shape", [(1, 1), (2, 300), (70, 70, 3)])
def test_a_flat_picture_of_any_size_has_no_damage(shape):
    assert_array_equal(find_damage(np.full(shape, 9, np.uint8), 1), np.zeros(shape[:2], bool), strict=True)


@pytest.mark.parametrize("sensitivity", [-0.1, 2, float("nan"), "high"])
def test_a_bad_sensitivity_is_named(sensitivity):
    with pytest.raises(InpaintError, match="sensitivity"):
        find_damage(noise((9, 9)), sensitivity)


def test_a_lone_faint_scratch_along_the_film_is_found_at_a_high_sensitivity():
    grain = np.random.default_rng(0).normal(0, 3, (400, 700))
    scratch = cv2.line(np.zeros(grain.shape, np.uint8), (0, 100), (700, 108), 1) > 0
    scan = np.uint8(np.linspace(70, 150, 700) + grain + 18 * scratch)
    assert find_damage(scan, 0.8)[scratch].mean() > 0.7


def test_the_soft_rim_of_a_bold_speck_is_marked_with_it():
    """Left out, it would stay as a halo."""
    marks = Pieces(np.pad(np.ones((3, 3), np.int32), 4), np.float32([0, 0.9]))
    rim_on_the_left = np.indices((11, 11))[1] < 7
    marked = _pieces_of(marks, rim_on_the_left, (11, 11)).labels > 0
    assert marked[5].nonzero()[0].tolist() == [3, 4, 5, 6] and marked[:, 5].nonzero()[0].tolist() == [3, 4, 5, 6, 7]
