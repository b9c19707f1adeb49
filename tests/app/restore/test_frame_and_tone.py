import cv2
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from inpaint_core import load_photo, restore_tone
from inpaint_core.base.arrays import convert
from tests.scenes import photo, psnr

ORIGINAL = photo(200, 260)


def saved(user):
    return load_photo(user.save_as("out.png", "Replace")).pixels


def drag_edges(user, *points):
    """Between corners of pixels, where `drag` takes their middles."""
    user.drag(*(np.array(points) - 0.5))


def test_a_crop_resamples_nothing_and_can_be_widened_again_after_an_edit(user):
    user.click("Crop")
    drag_edges(user, (0, 0), (30, 20))
    drag_edges(user, (260, 110), (200, 110))
    drag_edges(user, (100, 100), (105, 50), (105, -60))
    user.click("Fill")
    assert_array_equal(saved(user), ORIGINAL[0:180, 35:205])
    assert (user.colour_at((10, 100)) == user.colour_at((20, 150))).all()
    user.drag((100, 100))
    user.fill()
    user.click("Crop")
    user.click("Reset")
    assert_array_equal(saved(user), user.document.pixels)
    assert (user.document.pixels != ORIGINAL)[100, 100].any()


def test_a_print_ratio_holds_while_a_handle_is_dragged(user):
    user.click("Crop")
    user.field("Shape").setCurrentText("4 × 6 in, 10 × 15 cm")
    assert user.document.frame.size == (260, 173)
    drag_edges(user, user.document.frame.corners[2], (150, 60))
    assert user.document.frame.size == (150, 100)


def test_tools_work_through_a_turned_and_mirrored_frame(user):
    user.click("Turn Right")
    user.click("Mirror")
    user.click("Turn Right")
    assert_array_equal(saved(user), np.rot90(np.rot90(ORIGINAL, -1)[:, ::-1], -1))
    assert user.place((0, 0)).x() > user.place((259, 0)).x()
    assert_array_equal(user.colour_at((40, 30)), ORIGINAL[30, 40])
    user.drag((40, 30))
    assert user.mask[30, 40] and user.mask.sum() == pytest.approx(np.pi * 12**2, rel=0.05)


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_line_along_the_horizon_levels_it(newcomer, mirrored):
    pixels = cv2.fillPoly(
        np.full((200, 260), 220, np.uint8), [np.array([(0, 80), (260, 120), (260, 200), (0, 200)])], 30
    )
    user = newcomer.open_pixels(pixels)
    for name in ["Mirror"] * mirrored + ["Crop", "Level"]:
        user.click(name)
    user.drag((13, 82), (247, 118))
    assert np.ptp((saved(user) > 125).sum(axis=0)) <= 1 and user.document.frame.overhang(user.document.bounds) < 0.01


def test_straightening_is_one_undo_step_and_going_back_loses_nothing(user):
    user.click("Crop")
    slider = user.field("Straighten")
    user.slide(slider, 20, 60, 100)
    assert user.document.frame.tilt == pytest.approx(10)
    user.slide(slider, 40, 0)
    assert user.document.state.frame is None
    user.press("Ctrl+Z")
    assert slider.value() == 100
    user.press("Ctrl+Z")
    assert not user.window.isWindowModified()


def test_four_corners_flatten_a_print_photographed_at_an_angle(newcomer):
    whole, corners = (
        np.float32([(0, 0), (260, 0), (260, 200), (0, 200)]),
        np.float32([(70, 40), (330, 60), (370, 270), (30, 250)]),
    )
    warp = cv2.getPerspectiveTransform(whole - 0.5, corners - 0.5)
    user = newcomer.open_pixels(cv2.warpPerspective(ORIGINAL, warp, (400, 300), flags=cv2.INTER_CUBIC))
    user.click("Crop")
    user.click("Corners")
    for start, end in zip([(0, 0), (400, 0), (400, 300), (0, 300)], corners, strict=True):
        drag_edges(user, start, end)
    user.press("Return")
    flat = cv2.resize(saved(user), (260, 200), interpolation=cv2.INTER_AREA)
    assert psnr(flat[3:-3, 3:-3], ORIGINAL[3:-3, 3:-3]) > 30
    user.drag((200, 150))
    assert user.mask[150, 200]


def faded(dtype=np.uint8):
    return convert(np.float32(ORIGINAL / 255 * (0.55, 0.45, 0.35) + (0.38, 0.3, 0.25)), dtype)


def test_restore_tone_shows_and_saves_what_the_library_gives_and_is_never_baked_in(newcomer):
    user = newcomer.open_pixels(pixels := faded(np.uint16))
    user.press("Ctrl+T")
    user.slide(user.editor.restore.tone.sliders["strength"], 90, 70)
    expected = restore_tone(pixels, 0.7)
    assert_array_equal(saved(user), expected, strict=True)
    assert_allclose(user.colour_at((40, 30)), expected[30, 40] / 257, atol=1)
    assert np.abs(expected[30, 40] / 257 - pixels[30, 40] / 257).max() > 5
    user.drag((100, 100))
    user.fill()
    user.click("Reset", user.editor.restore.tone)
    assert_array_equal(saved(user), user.document.pixels)
    assert np.abs(user.document.pixels.astype(int) - pixels).mean() < 257


def test_the_picker_makes_a_thing_grey(newcomer):
    user = newcomer.open_pixels(np.full((60, 60, 3), (150, 135, 115), np.uint8))
    user.click("Pick Grey")
    user.drag((30, 30))
    assert np.ptp(user.colour_at((10, 10))) <= 2 and not user.mask.any()


def test_a_sepia_print_can_be_made_neutral(newcomer):
    grey = cv2.cvtColor(ORIGINAL, cv2.COLOR_RGB2GRAY)[..., None] / 255
    user = newcomer.open_pixels(np.uint8((1 - grey) * (95, 70, 45) + grey * (225, 205, 170)))
    user.press("Ctrl+T")
    assert np.ptp(saved(user), axis=2).mean() > 10
    user.click("Black and White")
    assert np.ptp(saved(user), axis=2).max() <= 1
