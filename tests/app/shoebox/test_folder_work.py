"""A folder remembers its work."""

import os
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from app.document import shoebox
from app.document.listing import items_of
from app.document.reading import read
from app.document.work import signature, summary
from app.document.work.store import WorkStore
from app.shoebox.badges import badge_of
from inpaint_core import Photo, load_photo, save_photo
from inpaint_core.base.area import Area
from inpaint_core.project.edits.edit import Patch
from inpaint_core.project.edits.stain import StainEdit
from inpaint_core.project.render import rendered
from tests.app.shoebox.folders import (
    Disk,
    close,
    command,
    contents,
    items,
    make_folder,
    names,
    open_folder,
    save_all,
    settle,
    show,
    split,
    told,
)
from tests.app.user import wait_for
from tests.scenes import noise

RED = (255, 0, 0)


@pytest.fixture
def folder(newcomer):
    folder = make_folder(newcomer.folder / "box", "a.png", "b.png", "c.png")
    open_folder(newcomer, folder)
    return folder


def daub(user, x=10, y=10, size=20):
    edit = StainEdit(Patch(Area.of(np.ones((size, size), bool), x, y), np.tile(np.uint8(RED), (size * size, 1))))
    user.document.add_stroke(edit)


def work_files(folder):
    return sorted(folder.glob("Lacuna Edits/*.lacuna-work"))


def test_looking_writes_nothing_into_the_folder_and_the_last_photo_shows_again(newcomer, folder):
    before = contents(folder)
    newcomer.press("PgDown")
    close(newcomer)
    open_folder(newcomer, folder)
    assert newcomer.document.name == "b.png" and contents(folder) == before and not newcomer.messages


@pytest.mark.parametrize("move", [shutil.move, lambda old, new: shutil.copytree(old, new, copy_function=shutil.copy)])
def test_all_the_work_comes_back_in_another_place_and_under_other_names(newcomer, folder, move):
    user = newcomer
    daub(user)
    user.press("Ctrl+R")
    show(user, "b.png")
    split(user)
    daub(user)
    save_all(user)
    user.drag((30, 40))
    show(user, "c.png")
    command(user, "leave_out")
    show(user, "b-1.png")
    user.crash()
    move(folder, moved := user.folder / "elsewhere")
    (moved / "a.png").rename(moved / "z.png")
    (moved / "b.png").rename(moved / "a.png")
    open_folder(user, moved)
    assert names(user) == ["a.png", "a-1.png", "a-2.png", "c.png", "z.png"] and not user.messages
    assert [badge_of(item)[0] for item in items(user)] == ["–", "✓", "✓", "–", "✓"]
    assert user.document.name == "a-1.png" and user.mask[40, 30] and tuple(user.document.pixels[15, 15]) == RED
    show(user, "z.png")
    assert user.document.frame.turns == 1 and tuple(user.document.pixels[15, 15]) == RED
    assert user.document.state.saves[-1].path == moved / "Restored" / "a.png"


def test_one_photo_of_the_folder_opens_with_its_work_and_its_copy_with_none(newcomer, folder):
    daub(newcomer)
    close(newcomer)
    shutil.copy2(folder / "a.png", folder / "0.png")
    newcomer.open(folder / "0.png")
    assert not newcomer.document.edits
    newcomer.open(folder / "a.png")
    assert len(newcomer.document.edits) == 1


def test_reopening_the_open_folder_keeps_the_last_stroke_and_one_file_a_photo(newcomer, folder):
    for count in (1, 2):
        daub(newcomer, x=10 * count)
        newcomer.answers = ["Not Now"]
        open_folder(newcomer, folder)
        assert len(newcomer.document.edits) == count and len(work_files(folder)) == 1


def test_a_folder_that_cannot_be_written_keeps_its_work_in_the_data_folder(newcomer, folder):
    (folder / "Lacuna Edits").write_text("in the way")
    daub(newcomer)
    settle(newcomer)
    wait_for(lambda: "kept on this computer" in told(newcomer))
    close(newcomer)
    open_folder(newcomer, folder.rename(newcomer.folder / "moved"))
    assert len(newcomer.document.edits) == 1


def test_working_on_a_copy_of_a_read_only_folder_leaves_the_firsts_work(newcomer, folder):
    (folder / "Lacuna Edits").write_text("in the way")
    daub(newcomer)
    close(newcomer)
    open_folder(newcomer, shutil.copytree(folder, newcomer.folder / "copy"))
    for x in (30, 50):
        daub(newcomer, x)
        settle(newcomer)
    close(newcomer)
    assert [len(read(*items_of([each / "a.png"])).edits) for each in (folder, newcomer.folder / "copy")] == [1, 3]


def test_a_later_releases_work_is_left_as_it_is(newcomer, folder, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(summary, "FORMAT_VERSION", 99)
        daub(newcomer)
        close(newcomer)
    before = contents(folder)
    open_folder(newcomer, folder)
    assert "newer Lacuna" in told(newcomer) and contents(folder) == before


def test_work_that_cannot_be_deleted_is_outdated_all_the_same(newcomer, folder, monkeypatch):
    monkeypatch.setattr(WorkStore, "delete", lambda self, paths: None)
    for x in (10, 20, 30):
        daub(newcomer, x)
        settle(newcomer)
    close(newcomer)
    open_folder(newcomer, folder)
    assert len(work_files(folder)) == 3 and len(items(newcomer)) == 3 and len(newcomer.document.edits) == 3


def test_a_photo_is_not_left_while_its_work_cannot_be_kept(newcomer, folder, monkeypatch):
    (disk := Disk(monkeypatch)).fail()
    daub(newcomer)
    newcomer.press("PgDown")
    assert newcomer.document.name == "a.png" and "the disk is full" in newcomer.messages[0]
    disk.mend()
    newcomer.press("PgDown", "PgUp")
    assert len(newcomer.document.edits) == 1 and len(newcomer.messages) == 1


@pytest.mark.parametrize("spoil", [lambda data: data[:20], lambda data: data[: len(data) // 2]])
def test_damaged_work_is_set_aside_and_costs_no_other(newcomer, folder, spoil):
    user = newcomer
    daub(user)
    split(user)
    close(user)
    (path,) = folder.glob("Lacuna Edits/a.png.*")
    path.write_bytes(damaged := spoil(path.read_bytes()))
    user.open(folder / "a.png")
    said = told(user)
    show(user, "a.png")
    assert "work on a.png is damaged" in said + told(user) and not user.document.edits
    assert path.with_name(path.name + ".damaged").read_bytes() == damaged
    show(user, "a-1.png")
    assert len(user.document.edits) == 1


def test_a_photo_that_was_scanned_again_starts_afresh_and_its_work_waits_for_the_old_one(newcomer, folder):
    user = newcomer
    old = (folder / "a.png").read_bytes()
    daub(user)
    settle(user)
    save_photo(Photo(new := noise((60, 100, 3), seed=9)), folder / "a.png")
    saved = user.save_as("out.png")
    assert "a.png has changed" in user.messages[0] and not saved.exists()
    save_all(user)
    assert "a.png has changed" in told(user) and not (folder / "Restored" / "a.png").exists()
    user.press("PgDown", "PgUp")
    assert "a.png has changed" in told(user)
    assert_array_equal(user.document.pixels, new)
    close(user)
    open_folder(user, folder)
    assert "a.png has changed" in told(user) and not user.document.edits
    close(user)
    (folder / "a.png").write_bytes(old)
    open_folder(user, folder)
    assert len(user.document.edits) == 1


def test_saving_over_the_original_keeps_it_with_the_work(newcomer, folder):
    user = newcomer
    original = load_photo(folder / "a.png").pixels
    daub(user)
    user.save_as("box/a.png", "Replace")
    daub(user, x=50)
    user.press("Ctrl+S")
    close(user)
    (folder / "a.png").rename(folder / "0.png")
    assert tuple(load_photo(folder / "0.png").pixels[15, 55]) == RED
    open_folder(user, folder)
    assert names(user) == ["0.png", "b.png", "c.png"] and len(user.document.edits) == 2
    command(user, "start_over")
    assert_array_equal(user.document.pixels, original)
    assert len(list(folder.glob("Lacuna Edits/Originals/*"))) == 1


def test_start_over_is_one_step_and_the_history_survives_another_photo(newcomer, folder):
    user = newcomer
    daub(user)
    user.press("Ctrl+R")
    user.drag((70, 40))
    worked = rendered(user.document.project()).pixels
    command(user, "start_over")
    assert not user.document.project().changes_picture and not user.mask.any()
    user.press("PgDown", "PgUp", "Ctrl+Z")
    assert_array_equal(rendered(user.document.project()).pixels, worked)
    assert user.mask[40, 70]
    user.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z", "PgDown", "PgUp", "Ctrl+Shift+Z")
    assert len(user.document.edits) == 1 and not user.document.state.frame and not user.mask.any()


def test_the_histories_of_all_photos_share_one_budget(newcomer, folder, monkeypatch):
    monkeypatch.setattr(shoebox, "MOST_BYTES", 2000)
    for _ in range(2):
        daub(newcomer)
        newcomer.press("PgDown")
    assert [bool(item.trail and item.trail.done) for item in items(newcomer)] == [False, True, False]


def test_a_split_takes_the_scans_edits_along_and_can_be_undone_and_redone(newcomer, folder):
    user = newcomer
    daub(user, x=40)
    split(user)
    assert user.document.name == "a-1.png" and tuple(user.document.pixels[15, 41]) == RED
    user.document.set_visible(range(1), False)
    assert tuple(user.document.pixels[15, 41]) != RED
    user.answers = ["Put Back"]
    user.press("Ctrl+Z", "Ctrl+Z")
    assert names(user) == ["a.png", "b.png", "c.png"] and items(user)[0].included and len(user.document.edits) == 1
    user.press("Ctrl+Shift+Z")
    assert names(user)[:3] == ["a.png", "a-1.png", "a-2.png"]


def test_a_split_on_a_full_disk_stores_no_print_and_leaves_the_scan(newcomer, folder, monkeypatch):
    daub(newcomer)
    settle(newcomer)
    Disk(monkeypatch).fail({2, 3})
    split(newcomer)
    assert "the disk is full" in newcomer.messages[0] and len(items(newcomer)) == 3 and items(newcomer)[0].included
    assert len(work_files(folder)) == 1 and len(newcomer.document.edits) == 1


def test_two_windows_that_change_one_photo_keep_a_version_each(newcomer, folder):
    daub(newcomer)
    settle(newcomer)
    (other,) = items_of([folder / "a.png"])
    other.write(replace(read(other), edits=(), frame=newcomer.document.frame.turned(1)))
    daub(newcomer, x=50)
    close(newcomer)
    open_folder(newcomer, folder)
    assert names(newcomer)[:2] == ["a.png", "a (version 2).png"] and len(newcomer.document.edits) == 2
    show(newcomer, "a (version 2).png")
    assert newcomer.document.frame.turns == 1 and "Two windows" in told(newcomer)


def test_what_another_window_did_to_another_photo_is_taken_up(newcomer, folder):
    (other,) = items_of([folder / "b.png"])
    other.write(replace(read(other), frame=newcomer.document.frame.turned(1)))
    newcomer.press("PgDown", "Ctrl+R")
    close(newcomer)
    assert len(work_files(folder)) == 1 and read(items_of([folder / "b.png"])[0]).frame.turns == 2


def test_a_folder_is_listed_without_reading_its_photos(newcomer, folder, monkeypatch):
    daub(newcomer)
    close(newcomer)
    monkeypatch.delattr(signature, "_probe")
    assert items_of([folder / "a.png"])[0].about.unsaved


def test_the_thumbnail_shows_the_edits(newcomer, folder):
    daub(newcomer, 20, 0, 60)
    newcomer.press("PgDown")
    strip = newcomer.window.browser.bar.filmstrip
    middle = strip.visualRect(strip.model().index(0)).center()

    def is_red():
        return np.abs(np.subtract(strip.viewport().grab().toImage().pixelColor(middle).getRgb()[:3], RED)).max() < 20

    wait_for(is_red)


WORK_UNTIL_KILLED = """
import os, pathlib, sys
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QApplication
from app.document import item, recovery
from tests.app.shoebox.folders import settle, split
from tests.app.user import User

folder, application = pathlib.Path(sys.argv[1]), QApplication([])
QSettings.setDefaultFormat(QSettings.Format.IniFormat)
QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder / "other"))
recovery.data_folder = lambda: folder / "data"
user = User(folder)
user.open(folder / "box" / "a.png")
user.drag((50, 50))
settle(user)
write = item.Item.write
item.Item.write = lambda self, project: os._exit(9) if self.name == "a-2.png" else write(self, project)
split(user)
"""


def test_a_kill_in_the_middle_of_a_split_leaves_the_scan_as_it_was(newcomer, folder):
    close(newcomer)
    arguments = [sys.executable, "-c", WORK_UNTIL_KILLED, newcomer.folder]
    assert subprocess.run(arguments, cwd=Path(__file__).parents[3], env=os.environ).returncode == 9
    open_folder(newcomer, folder)
    assert names(newcomer) == ["a.png", "b.png", "c.png"] and newcomer.mask[50, 50] and not newcomer.messages
