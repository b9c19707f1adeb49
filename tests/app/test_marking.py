import cv2
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtCore import QEvent
from PySide6.QtGui import QInputDevice, QPointingDevice, QTabletEvent
from PySide6.QtWidgets import QApplication

from inpaint_core import Photo, find_damage, save_photo
from tests.app.user import ALT, LEFT, NO_BUTTON, PLAIN, SHIFT, until
from tests.scenes import box_mask, dusty, noise

SQUARE = [(20, 20), (80, 20), (80, 80), (20, 80)]


def opened(user, pixels):
    save_photo(Photo(pixels), user.folder / "a.png")
    user.open(user.folder / "a.png")
    return user


def test_a_fast_stroke_has_no_gaps_and_is_one_undo_step(user):
    user.window.preferences.brush_size.set(1)
    user.drag((3, 5), (250, 190), (10, 170))
    assert cv2.connectedComponents(user.mask.view(np.uint8))[0] == 2 and user.mask[5, 3] and user.mask[170, 10]
    user.press("Ctrl+Z")
    assert not user.mask.any()


def test_brackets_size_the_brush(user):
    user.press("]", "]", "[")
    user.drag((100, 100))
    size = user.window.preferences.brush_size.value
    assert size > 24 and user.mask.sum() == pytest.approx(np.pi * size**2 / 4, rel=0.05)


def test_shift_draws_straight_and_alt_or_e_erases(user):
    user.drag((20, 100))
    user.drag((220, 100), keys=SHIFT)
    assert user.mask[100, 20:220].all()
    user.drag((60, 100), keys=ALT)
    user.press("E")
    user.drag((160, 100))
    assert user.mask[100, [60, 110, 160]].tolist() == [False, True, False]
    user.press("Ctrl+D")
    assert not user.mask.any()


def test_pen_pressure_sets_the_size_and_the_other_end_erases(user):
    def dab(point, pressure, end):
        pen = QPointingDevice("pen", 1, QInputDevice.DeviceType.Stylus, end, QInputDevice.Capability.Pressure, 1, 1)
        for kind, held in ((QEvent.Type.TabletPress, LEFT), (QEvent.Type.TabletRelease, NO_BUTTON)):
            at = user.place(point)
            QApplication.sendEvent(
                user.canvas, QTabletEvent(kind, pen, at, at, pressure, 0, 0, 0, 0, 0, PLAIN, LEFT, held)
            )

    dab((50, 50), 1.0, QPointingDevice.PointerType.Pen)
    dab((150, 50), 0.5, QPointingDevice.PointerType.Pen)
    assert user.mask[:, :100].sum() == pytest.approx(4 * user.mask[:, 100:].sum(), rel=0.1)
    dab((150, 50), 1.0, QPointingDevice.PointerType.Eraser)
    assert user.mask[50, 50] and not user.mask[:, 100:].any()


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
    user = opened(newcomer, pixels)
    user.press("W")
    user.drag((21, 50))
    assert user.document.marks().mask.box == (19, 39, 6, 22)
    user.click("Connected")
    user.drag((21, 50))
    assert user.mask.sum() == 2 * 6 * 22


def test_object_select_takes_the_object_with_a_margin_and_obeys_a_correction(newcomer):
    pixels, thing = noise((200, 260, 3)) // 4, np.zeros((200, 260), np.uint8)
    for centre in ((90, 100), (170, 100)):
        cv2.circle(thing, centre, 25, 1, -1)
    pixels[thing > 0] += np.uint8((180, 40, 0))
    user = opened(newcomer, pixels)
    user.press("S")
    user.drag((40, 50), (130, 100), (220, 150))
    assert user.mask[cv2.dilate(thing, np.ones((3, 3), np.uint8)) > 0].all() and user.mask.sum() < 1.6 * thing.sum()
    user.drag((160, 100), (180, 100), keys=ALT)
    assert user.mask[100, 90] and not user.mask[100, 170]


def test_heal_repairs_every_stroke_however_fast_they_come(newcomer):
    pixels, specks = np.full((200, 260), 90, np.uint8), [(30 * n + 20, 20 * n + 15) for n in range(8)]
    for x, y in specks:
        pixels[y - 2 : y + 2, x - 2 : x + 2] = 255
    user = opened(newcomer, pixels)
    assert not user.window.preferences.heal.value
    user.press("H")
    for speck in specks:
        user.drag(speck)
    user.wait()
    assert (user.document.pixels == 90).all() and len(user.document.repairs) == 8 and not user.mask.any()


def test_a_heal_is_one_undo_step(user):
    user.press("H")
    user.drag((50, 50))
    user.wait()
    user.press("Ctrl+Z")
    assert not user.document.repairs and not user.mask.any()


def test_found_damage_follows_the_slider_and_the_area_and_can_be_edited(newcomer):
    user = opened(newcomer, dirty := dusty()[1])
    user.press("D")
    until(lambda: user.editor.damage.ready)
    y, x = np.argwhere(find_damage(dirty, 0.8) & ~find_damage(dirty, 0))[0]
    shown = []
    for value in (0, 80):
        user.editor.damage.slider.setValue(value)
        shown.append(user.colour_at((x, y)).tolist())
    assert shown[0] != shown[1]
    user.click("Limit to Area")
    user.drag((-0.5, -0.5), (199.5, 299.5))
    user.click("Add to Mask")
    assert_array_equal(user.mask, find_damage(dirty, 0.8) & box_mask(dirty.shape, 0, 0, 200, 300))
    user.drag((300, 200))
    assert user.mask[200, 300]
