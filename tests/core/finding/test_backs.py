import numpy as np
import pytest
import skimage.data

from inpaint_core.base.arrays import convert
from inpaint_core.finding.backs import is_back_of_print
from tests.sheets import back_of_print, lay, rectangle, scanned, surface


@pytest.mark.parametrize("seed", range(8))
def test_writing_on_paper_is_a_back(seed):
    assert is_back_of_print(back_of_print(np.random.default_rng(seed)))


def test_so_is_a_blank_page():
    random = np.random.default_rng(0)
    assert is_back_of_print(scanned(surface((400, 600), (240, 234, 220), random), random))


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_a_back_may_be_grey_and_deep(dtype):
    assert is_back_of_print(convert(back_of_print(np.random.default_rng(1))[..., 1], dtype))


@pytest.mark.parametrize("name", ["astronaut", "camera", "coffee", "rocket", "chelsea"])
@pytest.mark.parametrize("levels", [25, 70])
def test_a_photo_that_has_nearly_faded_away_is_no_back(name, levels):
    faded = np.atleast_3d(getattr(skimage.data, name)()) / 255 * levels + np.subtract((240, 230, 205), levels)
    assert not is_back_of_print(scanned(np.float32(faded), np.random.default_rng(0)))


def test_a_small_print_on_a_wide_lid_is_no_back():
    random = np.random.default_rng(0)
    lid = surface((700, 500), (245, 245, 245), random)
    lay(lid, skimage.data.astronaut(), rectangle(120, 130, 100, 130))
    assert not is_back_of_print(scanned(lid, random))


def test_a_few_pixels_are_no_back():
    assert not is_back_of_print(np.full((2, 3000), 240, np.uint8))
