"""A folder of photos: the filmstrip, splitting, Restore All and Save All."""

import os

import cv2
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest

from app.cli import main
from app.shoebox import restore_all, thumbnails
from inpaint_core import Photo, load_photo, save_photo
from inpaint_core.restore.steps import Restored
from tests.app.user import LEFT, PLAIN, User, pause, wait_for
from tests.scenes import dusty, photo, psnr, scan_of_two

PHOTOS = {"scan 1.png": photo(100, 130), "scan 2.dat": photo(90, 120), "scan 10.png": dusty()[1]}


@pytest.fixture
def box(newcomer):
    folder = newcomer.folder / "box"
    folder.mkdir()
    for name, pixels in PHOTOS.items():
        save_photo(Photo(pixels), folder / "new.png")
        (folder / "new.png").rename(folder / name)
    (folder / "scan 3.jpg").write_bytes(b"\xff\xd8\xff and no more")
    (folder / "notes.txt").write_text("words")
    open_folder(newcomer, folder)
    return newcomer


def open_folder(user, folder):
    user.files.append(folder)
    user.press("Ctrl+Shift+O")


def items(user):
    return user.window.browser.shoebox.items


def told(user):
    return user.editor.banner._text.text()


def only(*titles):
    def tick(form):
        for step, title in restore_all._TITLES.items():
            User.field(None, title, form).setChecked(step in titles)

    return tick


def test_a_folder_is_listed_by_content_and_each_photo_keeps_its_edits(box):
    assert [item.about.name for item in items(box)] == ["scan 1.png", "scan 2.dat", "scan 3.jpg", "scan 10.png"]
    assert "notes.txt" in told(box)
    box.drag((50, 50))
    box.fill()
    box.press("Ctrl+R")
    first = box.document.pixels.copy()
    box.press("PgDown")
    assert_array_equal(box.document.pixels, PHOTOS["scan 2.dat"])
    box.press("PgDown")
    assert box.document.name == "scan 10.png" and "scan 3.jpg" in items(box)[2].problem
    strip = box.window.browser.bar.filmstrip
    QTest.mouseClick(strip.viewport(), LEFT, pos=strip.visualRect(strip.model().index(0)).center())
    assert_array_equal(box.document.pixels, first)
    assert box.document.frame.turns == 1 and box.window.isWindowModified() and not box.messages


@pytest.mark.parametrize("crash", [True, False])
def test_all_the_work_comes_back_after_a_crash_or_when_kept(box, crash):
    box.drag((50, 50))
    box.press("PgDown")
    box.drag((20, 20))
    if crash:
        box.crash()
    else:
        box.answers = ["Keep for Next Time"]
        box.press("Ctrl+W")
    (box.folder / "box" / "scan 1.png").unlink()
    box.answers = ["Restore"]
    box.window.start(None)
    assert "2 photos" in box.messages[-1] and len(items(box)) == 4 and box.mask[50, 50]
    box.press("PgDown")
    assert box.mask[20, 20] and not box.mask[50, 50]


def test_a_photo_is_not_left_if_its_work_cannot_be_kept(box):
    (box.folder / "data").write_text("in the way")
    box.drag((50, 50))
    box.press("PgDown")
    assert box.mask[50, 50] and "Cannot make its folder" in box.messages[0]
    (box.folder / "data").unlink()
    box.press("PgDown", "PgUp")
    assert box.mask[50, 50] and len(box.messages) == 1


def test_dropped_files_get_thumbnails_only_where_they_are_in_sight(newcomer, monkeypatch):
    save_photo(Photo(np.full((30, 40, 3), (10, 200, 30), np.uint8)), newcomer.folder / "0.png")
    paths = [newcomer.folder / f"{number}.png" for number in range(500)]
    for path in paths[1:]:
        os.link(paths[0], path)
    made, make = [], thumbnails._picture
    monkeypatch.setattr(thumbnails, "_picture", lambda item: made.append(item) or make(item))
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    newcomer.window.dropEvent(QDropEvent(QPointF(9, 9), Qt.DropAction.CopyAction, data, LEFT, PLAIN))
    wait_for(lambda: newcomer.window.session)
    strip = newcomer.window.browser.bar.filmstrip
    middle = strip.visualRect(strip.model().index(5)).center()
    wait_for(lambda: strip.viewport().grab().toImage().pixelColor(middle).getRgb()[:3] == (10, 200, 30))
    pause(100)
    assert len(items(newcomer)) == 500 and len(made) < 30


def test_restore_all_and_save_all_give_what_the_command_does_and_replace_nothing(box):
    folder = box.folder / "box"
    before = {path: path.read_bytes() for path in folder.iterdir()}
    box.forms = [only("dust", "cracks", "tone")]
    box.click("Restore All")
    box.wait()
    assert "Restored 3 photos" in told(box) and "scan 3.jpg" in told(box)
    box.forms = [lambda form: box.field("Folder", form).setText(str(folder))]
    box.click("Save All")
    box.wait()
    assert main(["restore", *map(str, sorted(before)), "-o", str(box.folder / "command")]) == 1
    for stem in ("scan 1", "scan 2", "scan 10"):
        expected = load_photo(box.folder / "command" / f"{stem}.png").pixels
        assert_array_equal(load_photo(folder / f"{stem}-restored.png").pixels, expected)
    assert all(path.read_bytes() == data for path, data in before.items())
    box.press("PgDown", "PgDown")
    assert "dust" in box.document.edits[0].purpose
    box.press("Ctrl+W")
    assert not box.window.session and not box.messages


def test_restore_all_marks_doubts_and_never_overwrites_what_the_user_did_meanwhile(box, monkeypatch):
    seen = []

    def slow(project, steps, check):
        seen.append(bool(project.marks.mask))
        while len(seen) == 1 and not items(box)[0].version:
            check()
        return Restored(project, 3 * (project.name == "scan 2.dat"))

    monkeypatch.setattr(restore_all, "restored", slow)
    box.forms = [only("tone")]
    box.click("Restore All")
    wait_for(lambda: seen)
    box.drag((50, 50))
    box.wait()
    assert seen == [False, False, False, True] and box.mask[50, 50]
    assert [item.about.doubts for item in items(box)] == [0, 3, 0, 0]
    box.press("PgDown")
    assert "not sure" in told(box)


def test_restore_all_can_be_stopped(box, monkeypatch):
    def endless(project, steps, check):
        while True:
            check()

    monkeypatch.setattr(restore_all, "restored", endless)
    box.forms = [only("tone")]
    box.click("Restore All")
    box.click("Stop")
    assert "Restored 0 photos" in told(box) and not box.window.browser.bar.batch


@pytest.mark.parametrize("by_hand", [True, False])
def test_a_scan_is_split_into_finished_files(newcomer, by_hand):
    scan, prints = scan_of_two()
    user = newcomer.open_pixels(scan, "page.png")
    if by_hand:
        user.click("Split")
        user.drag((20, 400), (100, 440))
        user.drag((300, 400), (400, 440))
        user.click("Subtract")
        user.drag((50, 420))
        user.drag((350, 420))
        user.press("Return")
    else:
        user.forms = [only("split")]
        user.window.commands["restore_all"].trigger()
    wait_for(lambda: user.document.name == "page-1.png")
    user.wait()
    assert user.document.bounds.width < 0.6 * scan.shape[1]
    user.click("Save All")
    user.wait()
    files = sorted((user.folder / "Restored").iterdir())
    assert [path.name for path in files] == ["page-1.png", "page-2.png"]
    for path, truth in zip(files, prints, strict=True):
        result = load_photo(path).pixels
        assert np.abs(np.subtract(result.shape, truth.shape)).max() <= 3
        assert psnr(cv2.resize(result, truth.shape[1::-1]), truth) > 22
