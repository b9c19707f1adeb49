"""Zoom, pan, keys, and what the window remembers."""

import os
import subprocess
import sys

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QFocusEvent, QNativeGestureEvent, QPointingDevice, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSlider,
    QAbstractSpinBox,
    QApplication,
    QComboBox,
    QMenu,
    QScrollBar,
    QWidget,
)

from app.canvas.pictures import from_image
from inpaint_core import Photo, save_photo
from tests.app.user import NO_BUTTON, PLAIN, pause
from tests.scenes import photo

ORIGINAL = photo(200, 260)


def wheel(view, at, pixels, angle, phase=Qt.ScrollPhase.NoScrollPhase):
    QApplication.sendEvent(view, QWheelEvent(at, at, pixels, angle, NO_BUTTON, PLAIN, phase, False))


@pytest.mark.parametrize("zoom", [0.5, 1, 3, 12])
def test_a_dab_lands_under_the_pointer(newcomer, zoom):
    user, pixels = newcomer, np.zeros((200, 260), np.uint8)
    pixels[94:100, 120:126] = 255
    save_photo(Photo(pixels), user.folder / "a.png")
    user.open(user.folder / "a.png")
    user.canvas.viewport.move(QPointF(131.3, 99.8), zoom)
    user.window.preferences.brush_size.set(6)
    pause(20)
    # The spot is found on the screen, so that the canvas's own arithmetic is not trusted.
    y, x = np.argwhere(from_image(user.canvas.grab().toImage())[..., 0] > 250).mean(axis=0) + 0.5
    for kind in ("ButtonPress", "ButtonRelease"):
        user.send(kind, QPointF(x, y) / user.canvas.devicePixelRatioF())
    assert user.document.marks().mask.box == (120, 94, 6, 6)


@pytest.mark.parametrize("scale", ["1.5", "2"])
def test_so_it_does_at_other_display_scales(scale):
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", __file__, "-k", "dab_lands or crisp"]
    child = subprocess.run(command, env={**os.environ, "QT_SCALE_FACTOR": scale}, capture_output=True, text=True)
    assert child.returncode == 0, child.stdout


@pytest.mark.parametrize("zoom", [1, 4])
def test_pixels_are_crisp(user, zoom):
    user.canvas.viewport.move(QPointF(130.4, 100.2), zoom)
    corner = user.place((99.5, 79.5)) * user.canvas.devicePixelRatioF()
    shown = from_image(user.canvas.grab().toImage())[round(corner.y()) :, round(corner.x()) :]
    assert_array_equal(shown[: 40 * zoom, : 40 * zoom], ORIGINAL[80:120, 100:140].repeat(zoom, 0).repeat(zoom, 1))


def test_fine_stripes_do_not_shimmer_when_zoomed_out(newcomer):
    save_photo(Photo(np.tile(np.uint8([0, 255]), (1500, 1000))), newcomer.folder / "a.png")
    newcomer.open(newcomer.folder / "a.png")
    for zoom in (0.45, 0.3, 0.17):
        newcomer.canvas.viewport.move(QPointF(1000, 750), zoom)
        assert all(abs(newcomer.colour_at((x, 750))[0] - 128) < 3 for x in range(900, 930, 7))


def test_the_wheel_and_a_pinch_zoom_at_the_pointer(user):
    at, zoom = user.place((40, 150)), user.canvas.viewport.zoom
    wheel(user.canvas, at, QPoint(), QPoint(0, 120))
    pinch, mouse = Qt.NativeGestureType.ZoomNativeGesture, QPointingDevice.primaryPointingDevice()
    QApplication.sendEvent(user.canvas, QNativeGestureEvent(pinch, mouse, 2, at, at, at, 0.2, QPointF()))
    assert user.canvas.viewport.zoom == pytest.approx(zoom * 1.25 * 1.2)
    assert (user.place((40, 150)) - at).manhattanLength() < 2
    user.press("Ctrl+1")
    assert user.canvas.viewport.zoom == 1
    user.press("Ctrl+0")
    assert user.canvas.viewport.zoom == zoom


def test_two_fingers_the_middle_button_and_space_pan(user):
    user.press("Ctrl+1")
    start = user.place((0, 0))
    wheel(user.canvas, start, QPoint(7, 0), QPoint(14, 0), Qt.ScrollPhase.ScrollUpdate)
    user.drag((50, 50), (60, 50), button=Qt.MouseButton.MiddleButton)
    QTest.keyPress(user.canvas, Qt.Key.Key_Space)
    user.drag((50, 50), (50, 70))
    assert (user.place((0, 0)) - start - QPointF(17, 20)).manhattanLength() <= 1 and not user.mask.any()


def test_no_key_sticks_after_switching_windows(user):
    QTest.keyPress(user.canvas, Qt.Key.Key_Space)
    QApplication.sendEvent(user.canvas, QFocusEvent(QEvent.Type.FocusOut))
    user.drag((50, 50), (50, 70))
    assert user.mask[60, 50]


def test_the_original_shows_under_a_held_key_and_left_of_the_split(user):
    user.drag((20, 60), (240, 60))
    user.fill()
    left, right = (next((x, 60) for x in xs if (user.document.pixels != ORIGINAL)[60, x].all())
                   for xs in (range(60, 120), range(160, 230)))  # fmt: skip

    def shows_original():
        return [(user.colour_at(point) == ORIGINAL[point[::-1]]).all() for point in (left, right)]

    QTest.keyPress(user.canvas, Qt.Key.Key_O)
    assert shows_original() == [True, True]
    QTest.keyRelease(user.canvas, Qt.Key.Key_O)
    assert shows_original() == [False, False]
    user.press("Y")
    assert shows_original() == [True, False]
    user.drag((129.5, 150), (250, 150))
    assert shows_original() == [True, True] and not user.mask.any()


def test_settings_are_remembered(user):
    user.press("]", "L")
    user.choose_method("wavelet")
    size = user.window.preferences.brush_size.value
    assert user.window.close()
    user.window.deleteLater()
    user.start()
    user.open(user.folder / "gran.png")
    assert (user.suggestion, user.editor.method.method) == (str(user.folder), "wavelet")
    assert user.window.preferences.brush_size.value == size and user.window.tools.actions["lasso"].isChecked()


def test_every_control_has_a_name_and_no_shortcut_is_taken_twice(user):
    user.drag((50, 50))
    user.fill()
    user.click("Tone")
    user.click("Parameters")
    kinds = QAbstractButton, QAbstractSlider, QAbstractSpinBox, QComboBox
    for key in ("D", "Ctrl+K", "K", "W", "Ctrl+M"):
        user.press(key)
        user.wait()
        pause(10)
        shown = [each for each in user.window.findChildren(QWidget) if isinstance(each, kinds) and each.isVisible()]
        assert [each for each in shown if not each.accessibleName() and not isinstance(each, QScrollBar)] == []
        assert user.window.minimumSizeHint().width() <= 1280 and user.window.minimumSizeHint().height() <= 660
    menus = [menu for menu in user.window.findChildren(QMenu) if menu.menuAction() in user.window.menuBar().actions()]
    keys = [key.toString() for menu in menus for action in menu.actions() for key in action.shortcuts()]
    assert 40 < len(keys) == len(set(keys))
