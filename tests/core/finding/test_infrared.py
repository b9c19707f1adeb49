"""Finding dust from a film scanner's infrared picture."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from inpaint_core import InpaintError, find_damage
from tests.scenes import dusty, noise


def test_only_what_blocks_infrared_is_dust():
    _, scan, marks = dusty()
    dust = marks & (np.arange(marks.shape[1]) < 190)
    infrared = np.uint8((180 + 0.1 * scan[..., 0] + noise(marks.shape) // 64) * (1 - 0.7 * dust))
    found = find_damage(scan, infrared=infrared)
    assert found[dust].mean() > 0.98 and not found[:, 195:].any()
    assert find_damage(scan)[:, 195:].any()


@pytest.mark.parametrize("kind", ["silver", "blank"])
def test_an_infrared_that_tells_nothing_is_passed_over(kind):
    scan = dusty()[1]
    infrared = scan[..., 0] if kind == "silver" else np.full(scan.shape[:2], 255, np.uint8)
    assert_array_equal(find_damage(scan, infrared=infrared), find_damage(scan))


def test_an_infrared_of_another_size_is_named():
    with pytest.raises(InpaintError, match="infrared"):
        find_damage(dusty()[1], infrared=np.zeros((3, 3), np.uint8))
