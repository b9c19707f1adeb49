"""The grid of a folder's photos, and captions for one photo or many."""

import numpy as np
import pytest
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from inpaint_core import load_photo
from inpaint_core.files.captioning import caption_of
from tests.app.shoebox.folders import close, command, make_folder, open_folder, save_all, split
from tests.app.shoebox.test_folder_work import RED, daub
from tests.app.user import LEFT, PLAIN, wait_for


@pytest.fixture
def folder(newcomer):
    folder = make_folder(newcomer.folder / "box", "a.png", "b.png", "c.png")
    open_folder(newcomer, folder)
    return folder


def middle_of(grid, row):
    return grid.visualRect(grid.model().index(row)).center()


def type_caption(user, **fields):
    def fill_in():
        form = QApplication.activeModalWidget()
        for name, text in fields.items():
            QTest.keyClicks(getattr(form, name), text)
        QTest.keyClick(form.date, Qt.Key.Key_Return)

    QTimer.singleShot(0, fill_in)
    command(user, "caption")
    user.wait()


def test_the_overview_shows_before_beside_after_and_opens_a_photo(newcomer, folder):
    daub(newcomer, 20, 0, 60)
    newcomer.press("Ctrl+G")
    grid = newcomer.window.browser.overview.grid

    def colour(offset):
        return grid.viewport().grab().toImage().pixelColor(middle_of(grid, 0) + QPoint(offset, 0)).getRgb()[:3]

    wait_for(lambda: np.abs(np.subtract(colour(100), RED)).max() < 20 and colour(-100) != colour(-90))
    assert np.abs(np.subtract(colour(-100), RED)).max() > 50
    newcomer.press("Right", "Return")
    assert newcomer.document.name == "b.png" and newcomer.canvas.isVisible()


def test_arrow_keys_move_along_the_filmstrip(newcomer, folder):
    newcomer.window.browser.bar.filmstrip.setFocus()
    newcomer.press("Right", "Right")
    assert newcomer.document.name == "c.png"


def test_a_date_for_many_leaves_each_ones_caption_and_reaches_the_saved_pictures(newcomer, folder):
    user = newcomer
    type_caption(user, text="Gran <at> the sea")
    user.press("PgDown")
    split(user)
    user.press("Ctrl+G")
    grid = user.window.browser.overview.grid
    for row, keys in ((0, PLAIN), (1, Qt.KeyboardModifier.ControlModifier)):
        QTest.mouseClick(grid.viewport(), LEFT, keys, middle_of(grid, row))
    type_caption(user, date="June 1952")
    close(user)
    open_folder(user, folder)
    save_all(user)
    captions = {path.stem: caption_of(load_photo(path)) for path in (folder / "Restored").iterdir()}
    assert {name for name, caption in captions.items() if caption.date == "1952-06"} == {"a", "b-1", "b-2"}
    assert [name for name, caption in captions.items() if caption.text == "Gran <at> the sea"] == ["a"]
