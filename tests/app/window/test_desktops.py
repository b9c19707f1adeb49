"""What other desktops do differently, as far as it can be simulated."""

import ctypes
import sys
from types import SimpleNamespace

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt
from PySide6.QtGui import QFileOpenEvent, QImageReader, QInputDevice, QPointingDevice, QWheelEvent
from PySide6.QtWidgets import QApplication

from app import libraries, startup
from app.jobs.worker import Worker
from app.main import main
from app.window.finder import FileRequests
from inpaint_core import Photo, save_photo
from tests.app.user import wait_for
from tests.scenes import photo


def test_a_worker_has_stack_enough_for_the_compiler(qapp):
    assert Worker(print).stackSize() >= 8 << 20


def test_files_from_finder_open_together(newcomer, qapp):
    FileRequests(qapp, newcomer.window)
    for name in ("a.png", "b.png"):
        save_photo(Photo(photo()), newcomer.folder / name)
        QApplication.sendEvent(qapp, QFileOpenEvent(str(newcomer.folder / name)))
    wait_for(lambda: newcomer.window.session)
    assert [item.name for item in newcomer.window.browser.shoebox.items] == ["a.png", "b.png"]


def test_a_macs_delete_key_deletes_an_edit(user):
    user.drag((50, 50))
    user.fill()
    assert user.document.edits
    user.press("Backspace")
    assert not user.document.edits


def test_the_bracket_keys_have_twins_that_need_no_altgr(user):
    def dab(*keys):
        user.press("Ctrl+D", *keys)
        user.drag((100, 100))
        return user.mask.sum()

    assert dab("Shift+Down") < dab("Shift+Up", "Shift+Up") == dab("[", "]")
    before = user.mask.sum()
    user.press("Ctrl+Up")
    assert (grown := user.mask.sum()) > before
    user.press("Ctrl+Down")
    assert user.mask.sum() < grown


@pytest.mark.parametrize(
    ("platform", "angle", "phase", "zooms"),
    [
        ("wayland", 120, Qt.ScrollPhase.NoScrollPhase, True),
        ("wayland", 30, Qt.ScrollPhase.NoScrollPhase, True),
        ("wayland", 120, Qt.ScrollPhase.ScrollUpdate, False),
        ("xcb", 120, Qt.ScrollPhase.NoScrollPhase, True),
        ("xcb", 21, Qt.ScrollPhase.NoScrollPhase, False),
    ],
)
def test_a_wheel_zooms_even_if_it_is_called_a_touchpad(user, monkeypatch, platform, angle, phase, zooms):
    monkeypatch.setattr("app.canvas.view.QGuiApplication", SimpleNamespace(platformName=lambda: platform))
    kind = QInputDevice.DeviceType.TouchPad, QPointingDevice.PointerType.Finger, QInputDevice.Capability.Scroll
    touchpad = QPointingDevice("touchpad", 7, *kind, 1, 3)
    at, before = QPointF(90, 90), user.canvas.viewport.zoom
    unpressed = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
    source = Qt.MouseEventSource.MouseEventNotSynthesized
    QApplication.sendEvent(
        user.canvas, QWheelEvent(at, at, QPoint(), QPoint(0, angle), *unpressed, phase, False, source, touchpad)
    )
    assert (user.canvas.viewport.zoom > before) == zooms


def test_a_pasted_picture_may_be_as_large_as_a_file_and_a_refusal_says_why(newcomer):
    assert QImageReader.allocationLimit() << 20 >= 300e6 * 4
    data = QMimeData()
    data.setData("application/x-qt-image", b"")  # as when Qt has refused to decode it
    QApplication.clipboard().setMimeData(data)
    newcomer.press("Ctrl+V")
    QApplication.clipboard().clear()
    assert "300 megapixels" in newcomer.messages[0]


@pytest.mark.skipif(sys.platform != "linux", reason="X11")
def test_a_missing_x11_library_is_named_with_its_package(monkeypatch, capsys):
    monkeypatch.setattr(libraries, "_loads", lambda library: "cursor" not in library)
    monkeypatch.setattr(libraries.shutil, "which", lambda name: name == "apt-get")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    assert main([]) == 1
    assert "sudo apt-get install libxcb-cursor0\n" in capsys.readouterr().err


def test_with_no_console_an_error_at_start_up_comes_in_a_box(monkeypatch):
    def fail(_):
        raise RuntimeError("no graphics driver")

    boxes = []
    user32 = SimpleNamespace(MessageBoxW=lambda _, text, *__: boxes.append(text))
    monkeypatch.setattr(ctypes, "windll", SimpleNamespace(user32=user32), raising=False)
    monkeypatch.setattr(sys, "stderr", None)
    monkeypatch.setattr(startup, "run", fail)
    monkeypatch.setattr("gc.freeze", lambda: None)
    assert main([]) == 1
    assert "no graphics driver" in boxes[0]
