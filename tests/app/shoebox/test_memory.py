"""A photo that has been left is let go, whatever was done to it."""

import gc
import weakref

import pytest
from PySide6.QtCore import QCoreApplication, QEvent

from app.jobs.worker import Worker
from inpaint_core import Photo, save_photo
from tests.app.user import pause, wait_for
from tests.scenes import photo

STROKE = (60, 60), (90, 70)
WORK = {
    "nothing": [],
    "fill": ["B", STROKE, "Return", "T"],
    "heal": ["B", "H", STROKE],
    "find damage": ["D"],
    "crack brush": ["J", STROKE],
    "stain": ["U", STROKE, "Return"],
    "clone": ["K", STROKE[:1], ((120, 120), (140, 130))],
    "frame and tone": ["Ctrl+T", "A", "Ctrl+K"],
    "select": ["S", STROKE[:1]],
    "compare": ["B", STROKE, "Ctrl+M", "Esc"],
}


@pytest.mark.parametrize("work", WORK)
def test_a_photo_that_was_left_is_freed(newcomer, work):
    user = newcomer
    (folder := user.folder / "scans").mkdir()
    for name in ("a.png", "b.png"):
        save_photo(Photo(photo(200, 260)), folder / name)
    user.window.open_path(folder)
    for action in WORK[work]:
        user.press(action) if isinstance(action, str) else user.drag(*action)
        user.wait()
    pixels = weakref.ref(user.document.pixels)
    user.press("PgDown")
    assert user.document.name == "b.png"
    wait_for(lambda: not Worker.running)
    for _ in range(2):
        pause(20)
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
        gc.collect()
    assert pixels() is None
