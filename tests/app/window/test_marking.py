import cv2
import numpy as np
import pytest
from PySide6.QtCore import QEvent
from PySide6.QtGui import QInputDevice, QPointingDevice, QTabletEvent
from PySide6.QtWidgets import QApplication

from tests.app.user import ALT, LEFT, NO_BUTTON, PLAIN, SHIFT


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


def test_heal_repairs_every_stroke_however_fast_they_come(newcomer):
    pixels, specks = np.full((200, 260), 90, np.uint8), [(30 * n + 20, 20 * n + 15) for n in range(8)]
    for x, y in specks:
        pixels[y - 2 : y + 2, x - 2 : x + 2] = 255
    user = newcomer.open_pixels(pixels)
    assert not user.window.preferences.heal.value
    user.press("H")
    for speck in specks:
        user.drag(speck)
    user.wait()
    assert (user.document.pixels == 90).all() and len(user.document.edits) == 8 and not user.mask.any()


def test_a_heal_is_one_undo_step(user):
    user.press("H")
    user.drag((50, 50))
    user.wait()
    user.press("Ctrl+Z")
    assert not user.document.edits and not user.mask.any()
