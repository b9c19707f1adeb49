import numpy as np
import pytest
from numpy.testing import assert_array_equal

from tests.app.user import ALT
from tests.scenes import box_mask, noise

SQUARE = [(20, 20), (80, 20), (80, 80), (20, 80)]


@pytest.mark.parametrize("clicks", [False, True])
def test_lasso_and_polygon(user, clicks):
    user.press("L")
    for points in [[point] for point in SQUARE] if clicks else [SQUARE]:
        user.drag(*points)
    user.press(*["Return"] * clicks)
    assert_array_equal(user.mask, box_mask(user.mask.shape, 20, 20, 61, 61))


def test_rectangles_add_and_subtract_and_the_mask_grows_shrinks_and_inverts(user):
    user.press("R")
    user.drag((19.5, 19.5), (79.5, 79.5))
    user.drag((49.5, 9.5), (99.5, 99.5), keys=ALT)
    assert_array_equal(user.mask, expected := box_mask(user.mask.shape, 20, 20, 30, 60))
    user.press("Ctrl+]")
    assert user.document.marks().mask.box == (18, 18, 34, 64)
    user.press("Ctrl+[", "Ctrl+I")
    assert_array_equal(user.mask, ~expected)


def test_the_wand_takes_one_digit_or_all(newcomer):
    pixels = noise((100, 200, 3)) // 2
    pixels[40:60, 20:24] = pixels[40:60, 120:124] = 255, 140, 0
    user = newcomer.open_pixels(pixels)
    user.press("W")
    user.drag((21, 50))
    assert user.document.marks().mask.box == (19, 39, 6, 22)
    user.click("Connected")
    user.drag((21, 50))
    assert user.mask.sum() == 2 * 6 * 22


@pytest.mark.parametrize("key", ["L", "R", "W"])
def test_subtract_works_without_the_alt_key(newcomer, key):
    pixels = np.zeros((200, 260), np.uint8)
    pixels[20:81, 20:81] = 200
    user = newcomer.open_pixels(pixels)
    user.press("Ctrl+I", key)
    shape = {"L": SQUARE, "R": SQUARE[::2], "W": [(50, 50)]}[key]
    user.click("Subtract")
    user.drag(*shape)
    assert not user.mask[50, 50] and user.mask[150, 150]
    user.click("Add")
    user.drag(*shape)
    assert user.mask.all()


def test_a_rectangle_is_upright_on_the_screen_when_the_frame_is_not(user):
    user.document.set_frame("Straighten", user.document.frame.tilted(20, user.document.bounds))
    user.press("R")
    frame = user.document.frame
    user.drag(*(frame.to_original([(30, 30), (90, 60)]) - 0.5))
    expected = box_mask(frame.size[::-1], 30, 30, 60, 30)
    assert np.count_nonzero((frame.apply(user.mask * np.uint8(255)) > 127) != expected) < 100
