import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from tests.scenes import box_mask, noise

PHOTO = Box(0, 0, 70, 60)


@pytest.mark.parametrize("pixels", [-9, -2, 0, 1, 6, 7, 25])
def test_an_area_grows_and_shrinks_by_a_disc(pixels):
    mask = box_mask((60, 70), 0, 12, 32, 30) | box_mask((60, 70), 55, 50, 1, 1)
    seeds = mask if pixels >= 0 else ~mask
    gaps = np.indices(mask.shape).transpose(1, 2, 0)[:, :, None] - np.argwhere(seeds)
    near = np.hypot(gaps[..., 0], gaps[..., 1]).min(axis=2) < abs(pixels) + 0.5
    assert_array_equal(Area.of(mask).grown(pixels, PHOTO).mask(PHOTO), near if pixels >= 0 else ~near)


def test_any_part_of_an_area_can_be_read():
    mask = noise((60, 70)) > 128
    for box in (Box(3, 5, 4, 9), Box(13, 0, 40, 60), Box(64, 50, 6, 10)):
        assert_array_equal(Area.of(mask).mask(box), mask[box.slices])
