"""pyramid, oliveira, hadhoud and OpenCV's two."""

import cv2
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from inpaint_core import inpaint, steps
from tests.scenes import box_mask, noise, photo, psnr, scratched_wall, trivially_filled

A, B = 0.073235, 0.176765


def around_one_pixel():
    image = np.zeros((9, 9), np.float32)
    image[3:6, 3:6] = [[0.1, 0.2, 0.3], [0.8, 0.0, 0.4], [0.9, 0.7, 0.2]]
    return image, box_mask(image.shape, 4, 4, 1, 1)


def test_pyramid_by_hand():
    # With a = 0.5 the taps are (1, 2, 1) / 4. The coarse pixel over the hole is 1 - 1/4, and expanding copies it.
    image = np.ones((9, 9), np.float32)
    mask = box_mask((9, 9), 4, 4, 1, 1)
    assert inpaint(image, mask, "pyramid", levels=1, repeats=1, a=0.5, start="black")[4, 4] == pytest.approx(0.75)
    assert inpaint(image, mask, "pyramid", levels=1, repeats=2, a=0.5, start="black")[4, 4] == pytest.approx(0.9375)


def test_pyramid_substitutes_on_every_level():
    # Columns 7 to 9 are missing. Halved, they give (0.75, 0, 0.75), and halved again 0.375. That takes the 0's place,
    # and expands to 0.375 between two means of it and 0.75. Without the substitution the middle would stay black.
    image = np.ones((17, 17), np.float32)
    filled = inpaint(image, box_mask(image.shape, 7, 0, 3, 17), "pyramid", levels=2, repeats=1, a=0.5, start="black")
    assert_allclose(filled[8, 6:11], [1, 0.5625, 0.375, 0.5625, 1], atol=1e-6)


def test_pyramid_reports_each_level_at_its_own_size():
    image = photo()
    reported = list(steps(image, box_mask(image.shape, 50, 40, 16, 16), "pyramid", levels=2))
    assert [step.label for step in reported] == ["Level 1 of 3", "Level 2 of 3", "Level 3 of 3"]
    assert [len(step.picture) for step in reported] == [12, 24, 48]


@pytest.mark.parametrize(("kernel", "expected"), [("weighted", A * 1.5 + B * 2.1), ("uniform", 3.6 / 8)])
def test_oliveira_by_hand(kernel, expected):
    assert inpaint(*around_one_pixel(), "oliveira", kernel=kernel)[4, 4] == pytest.approx(expected, abs=1e-6)


def test_oliveira_stops_each_region_on_its_own():
    image = photo()
    small = box_mask(image.shape, 20, 40, 4, 4)
    large = box_mask(image.shape, 28, 36, 12, 12)
    alone, together = (inpaint(image, mask, "oliveira", threshold=2.0) for mask in (small, small | large))
    assert_array_equal(alone[small], together[small])
    assert not np.array_equal(alone[small], inpaint(image, small, "oliveira", threshold=0.0)[small])


def test_oliveira_stops_by_count():
    image = np.ones((30, 30), np.float32)
    mask = box_mask((30, 30), 10, 10, 9, 9)
    assert inpaint(image, mask, "oliveira", iterations=4, start="black")[14, 14] == 0
    assert inpaint(image, mask, "oliveira", iterations=5, start="black")[14, 14] > 0


def test_oliveira_is_seen_to_close_the_hole_from_its_rim():
    mask = box_mask((96, 128), 50, 40, 9, 9)
    image = np.where(mask[..., None], np.uint8(0), photo() | 1)
    reported = list(steps(image, mask, "oliveira"))
    assert [np.count_nonzero(step.pixels[..., 0] == 0) for step in reported[:5]] == [49, 25, 9, 1, 0]


@pytest.mark.parametrize(("kernel", "expected"), [("weighted", A * 0.1 + B * (0.2 + 0.8)), ("uniform", 1.1 / 8)])
def test_hadhoud_by_hand(kernel, expected):
    assert inpaint(*around_one_pixel(), "hadhoud", kernel=kernel)[4, 4] == pytest.approx(expected, abs=1e-6)


def test_hadhoud_reads_only_from_above_and_left_and_goes_down_in_bands():
    image = photo()
    mask = box_mask(image.shape, 40, 30, 20, 20)
    other = image.copy()
    other[50:] = other[:, 60:] = 0
    assert_array_equal(inpaint(image, mask, "hadhoud")[mask], inpaint(other, mask, "hadhoud")[mask])
    assert [step.box.y for step in steps(image, mask, "hadhoud")] == [30, 34, 38, 42, 46]


@pytest.mark.parametrize(("method", "flag"), [("telea", cv2.INPAINT_TELEA), ("navier-stokes", cv2.INPAINT_NS)])
def test_the_references_are_opencvs_in_one_step(method, flag):
    image = photo()
    mask = box_mask(image.shape, 30, 40, 60, 4)
    (step,) = steps(image, mask, method)
    assert psnr(step.pixels, cv2.inpaint(image, mask.view(np.uint8), 3, flag)[step.box.slices]) > 33


@pytest.mark.parametrize("method", ["pyramid", "oliveira", "telea", "navier-stokes"])
def test_a_scratch_across_a_ramp_vanishes(method):
    ramp = np.tile(np.linspace(0.2, 0.8, 64, dtype=np.float32), (40, 1))
    assert_allclose(inpaint(ramp, box_mask(ramp.shape, 30, 10, 2, 20), method), ramp, atol=0.015)


@pytest.mark.parametrize("method", ["pyramid", "oliveira", "hadhoud", "telea", "navier-stokes"])
def test_scratches_on_a_photo_are_mended(method):
    image, mask = scratched_wall()
    ours, trivial = (
        psnr(fill[mask], image[mask]) for fill in (inpaint(image, mask, method), trivially_filled(image, mask))
    )
    assert ours > 26 > trivial + 2


@pytest.mark.parametrize("method", ["pyramid", "oliveira", "hadhoud", "kriging"])
def test_alpha_is_filled_too(method):
    image = np.dstack([noise((40, 40, 3)), np.full((40, 40), 77, np.uint8)])
    mask = box_mask(image.shape, 10, 10, 5, 5)
    image[mask] = 0
    assert (inpaint(image, mask, method)[..., 3] == 77).all()
