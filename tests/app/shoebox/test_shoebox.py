"""A folder of photos: the filmstrip, splitting, Restore All and Save All."""

import os
from dataclasses import replace
from types import SimpleNamespace

import cv2
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from app.cli import main
from app.document.reading import read
from app.document.unfiled import left_over
from app.shoebox import restore_all, thumbnails
from inpaint_core import Photo, load_photo, save_photo
from inpaint_core.base.area import Area
from inpaint_core.finding.pieces import Pieces
from inpaint_core.project.records import Doubt
from inpaint_core.restore import mending
from inpaint_core.restore.steps import USUAL_STEPS
from inpaint_core.retouch.tone import Tone
from tests.app.shoebox.folders import (
    command,
    items,
    make_folder,
    only,
    open_folder,
    restore_all_with,
    settle,
    split,
    told,
)
from tests.app.user import LEFT, PLAIN, pause, wait_for
from tests.core.restore.finders import pretend_to_find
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


def test_a_folder_is_listed_by_content_and_each_photo_keeps_its_edits(box):
    assert [item.name for item in items(box)] == ["scan 1.png", "scan 2.dat", "scan 3.jpg", "scan 10.png"]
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


def test_a_pasted_photo_comes_back_after_a_crash_but_not_in_a_second_window(user):
    user.press("Ctrl+C", "Ctrl+V")
    QApplication.clipboard().clear()
    user.drag((50, 50))
    settle(user)
    assert not left_over(unfiled_too=True).items
    user.crash()
    user.window.start(None)
    assert user.mask[50, 50] and user.window.isWindowModified() and not user.messages
    assert_array_equal(user.document.pixels, photo(200, 260))


def test_a_photo_can_be_pasted_with_no_data_folder_to_write_to(user):
    (user.folder / "data").write_text("in the way")
    user.press("Ctrl+C", "Ctrl+V")
    QApplication.clipboard().clear()
    assert user.document.name == "Pasted photo.png" and not user.messages


def test_dropped_files_get_thumbnails_only_where_they_are_in_sight(newcomer, monkeypatch):
    save_photo(Photo(np.full((30, 40, 3), (10, 200, 30), np.uint8)), newcomer.folder / "0.png")
    paths = [newcomer.folder / f"{number}.png" for number in range(500)]
    for path in paths[1:]:
        os.link(paths[0], path)
    made, make = [], thumbnails._picture
    monkeypatch.setattr(thumbnails, "_picture", lambda item, before: made.append(item) or make(item, before))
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
    box.forms = [only(*USUAL_STEPS)]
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
    assert "dust" in [edit.step for edit in box.document.edits]
    box.press("Ctrl+W")
    assert not box.window.session and not box.messages


def test_restore_all_marks_doubts_and_never_overwrites_what_the_user_did_meanwhile(box, monkeypatch):
    seen = []

    def slow(project, steps, check):
        seen.append(bool(project.marks.mask))
        while len(seen) == 1 and not items(box)[0].revision:
            check()
        return replace(project, doubts=(Doubt("cracks", Area.nothing()),) * (project.name == "scan 2.dat"))

    monkeypatch.setattr(restore_all, "restored", slow)
    box.forms = [only("tone")]
    box.click("Restore All")
    wait_for(lambda: seen)
    box.drag((50, 50))
    box.wait()
    assert seen == [False, False, False, True] and box.mask[50, 50]
    assert [item.about.doubtful for item in items(box)] == [False, True, False, False]
    box.press("Q")
    assert box.document.name == "scan 2.dat"
    box.press("Ctrl+Z")
    assert not items(box)[1].about.doubtful


def test_a_second_restore_all_keeps_the_badges_and_looks_for_nothing_again(box, monkeypatch):
    searches = []

    def a_doubt(pixels, check):
        searches.append(pixels.shape)
        labels = np.zeros(pixels.shape[:2], np.uint16)
        labels[5:9, 5:9] = 1
        return Pieces(labels, np.float32([0, 0.45]))

    pretend_to_find(monkeypatch, cracks=a_doubt)
    monkeypatch.setattr(mending, "opinion_of", lambda pieces, survey: SimpleNamespace(boldness=2))
    for _ in range(2):
        restore_all_with(box, "cracks")
        assert [item.about.doubtful for item in items(box)] == [True, True, False, True] and len(searches) == 3


@pytest.mark.parametrize("meanwhile", ["split", "leave out"])
def test_restore_all_drops_its_result_for_a_photo_that_is_split_or_left_out_meanwhile(newcomer, monkeypatch, meanwhile):
    user = newcomer
    open_folder(user, make_folder(user.folder / "box", "a.png", "b.png"))
    started = []

    def slow(project, steps, check):
        started.append(project.name)
        while items(user)[0].included:
            check()
        return project.adjusted(Tone(brightness=0.5))

    monkeypatch.setattr(restore_all, "restored", slow)
    user.forms = [only("tone")]
    user.click("Restore All")
    wait_for(lambda: started)
    split(user) if meanwhile == "split" else command(user, "leave_out")
    user.wait()
    settle(user)
    toned = [item.name for item in items(user) if read(item).tone]
    assert toned == (["a-1.png", "a-2.png", "b.png"] if meanwhile == "split" else ["b.png"])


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
