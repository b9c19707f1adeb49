"""Save All updates its own files, and no others."""

import os
import sys

import numpy as np
import pytest
from PIL import Image

from app.document.listing import items_of
from app.document.reading import read
from app.shoebox import save_all as saving
from app.shoebox.badges import badge_of
from inpaint_core import load_photo
from inpaint_core.files.saving import has_location
from inpaint_core.files.tags import attributes
from inpaint_core.project import export
from tests.app.shoebox.folders import close, command, contents, items, make_folder, open_folder, save_all, show, told
from tests.app.user import wait_for
from tests.scenes import photo


@pytest.fixture
def folder(newcomer):
    folder = make_folder(newcomer.folder / "box", "a.png", "b.png")
    open_folder(newcomer, folder)
    return folder


def test_it_updates_its_own_files_and_leaves_one_that_somebody_has_changed(newcomer, folder):
    user = newcomer
    save_all(user)
    close(user)
    (folder / "Restored" / "b.png").write_bytes(b"retouched elsewhere")
    open_folder(user, folder)
    assert "Skipped" not in told(user) and len(items(user)) == 2
    user.press("Ctrl+R")
    save_all(user)
    saved = contents(folder / "Restored")
    assert sorted(saved) == ["a.png", "b-2.png", "b.png"] and saved["b.png"] == b"retouched elsewhere"
    assert load_photo(folder / "Restored" / "a.png").pixels.shape[:2] == (100, 60)
    before = {path: path.stat().st_ino for path in (folder / "Restored").iterdir()}
    save_all(user)
    assert {path: path.stat().st_ino for path in (folder / "Restored").iterdir()} == before


@pytest.mark.parametrize("destination", ["Finished", "."])
def test_its_results_are_not_taken_for_photos_of_the_folder(newcomer, folder, destination):
    save_all(newcomer, destination)
    close(newcomer)
    open_folder(newcomer, folder)
    assert len(list(folder.rglob("*.png"))) == 4 and len(items(newcomer)) == 2


def test_a_result_is_current_only_for_the_settings_that_made_it(newcomer):
    user = newcomer
    (folder := user.folder / "box").mkdir()
    exif = Image.Exif()
    exif.get_ifd(0x8825).update({1: "N", 2: (52.0, 1.0, 2.0)})
    Image.fromarray(photo()).save(folder / "a.jpg", exif=exif, quality=95)
    open_folder(user, folder)
    saved = folder / "Restored" / "a.jpg"
    save_all(user)
    assert has_location(load_photo(saved))
    user.window.preferences.omit_location.set(True)
    save_all(user)
    assert not has_location(load_photo(saved))
    size = saved.stat().st_size
    user.window.preferences.quality.set(70)
    save_all(user)
    assert saved.stat().st_size < 0.7 * size and list(contents(saved.parent)) == ["a.jpg"]


def test_a_name_that_another_window_takes_meanwhile_is_not_claimed_twice(newcomer, folder, monkeypatch):
    write = export.write_encoded

    def too_late(data, photo, path, **options):
        if path.name == "a.png":
            path.write_bytes(b"the other window's")
        return write(data, photo, path, **options)

    monkeypatch.setattr(export, "write_encoded", too_late)
    save_all(newcomer)
    saved = contents(folder / "Restored")
    assert saved["a.png"] == b"the other window's" and saved["a-2.png"] == (folder / "a.png").read_bytes()


def test_a_photo_with_stored_work_is_saved_as_plain_save_would(newcomer):
    user = newcomer
    folder = make_folder(user.folder / "box", "a.jpg", "b.png")
    data = (folder / "a.jpg").read_bytes()
    (folder / "a.jpg").write_bytes(data[:2] + b"\xff\xe9\x00\x0aunknown!" + data[2:])
    attributes.write(folder / "a.jpg", {"user.xdg.tags": b"gran"})
    open_folder(user, folder)
    user.press("Ctrl+R")
    plain = user.save_as("plain.jpg")
    user.press("PgDown")
    save_all(user)
    saved = folder / "Restored" / "a.jpg"
    assert saved.read_bytes() == plain.read_bytes() and b"unknown!" in saved.read_bytes()
    assert attributes.read(saved) == attributes.read(folder / "a.jpg")


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no such names.")
def test_odd_names_are_saved_under_their_own(newcomer):
    user = newcomer
    odd = ["a\\b.png", "é" * 125 + "x.png"]
    open_folder(user, folder := make_folder(user.folder / "box", *odd))
    for name in odd:
        show(user, name)
        user.press("Ctrl+R")
    save_all(user, "~Restored")
    assert sorted(contents(folder / "~Restored")) == odd
    save_all(user, folder)
    assert "Saved 2 photos" in told(user) and len(list(folder.glob("*-restored.png"))) == 2
    assert max(len(os.fsencode(path.name)) for path in folder.iterdir()) == 255


def test_the_badge_of_a_failed_save_goes_with_the_next_that_succeeds(newcomer, folder):
    (folder / "Restored").write_text("in the way")
    save_all(newcomer)
    assert [badge_of(item)[0] for item in items(newcomer)] == ["!", "!"]
    newcomer.save_as("out.png")
    assert [badge_of(item)[0] for item in items(newcomer)] == ["✓", "!"]
    save_all(newcomer, "Elsewhere")
    assert [badge_of(item)[0] for item in items(newcomer)] == ["✓", "✓"]


def test_a_photo_that_is_changed_while_it_is_saved_is_saved_again_over_the_same_file(newcomer, folder, monkeypatch):
    started = []

    def slow(project, *arguments, **options):
        started.append(project.name)
        while not items(newcomer)[0].revision:
            pass
        return export.export(project, *arguments, **options)

    monkeypatch.setattr(saving, "export", slow)
    command(newcomer, "save_all")
    wait_for(lambda: started)
    newcomer.press("Ctrl+R")
    newcomer.wait()
    assert sorted(contents(folder / "Restored")) == ["a.png", "b.png"] and not newcomer.window.isWindowModified()
    assert load_photo(folder / "Restored" / "a.png").pixels.shape[:2] == (100, 60)


def test_subfolders_and_pages_keep_their_places(newcomer):
    folder = make_folder(newcomer.folder / "box", "a.png", "1952/a.png")
    pages = [Image.fromarray(np.full((30, 40, 3), value, np.uint8)) for value in (60, 180)]
    pages[0].save(folder / "1952" / "album.tif", save_all=True, append_images=pages[1:])
    open_folder(newcomer, folder)
    show(newcomer, "album-p2.tif")
    newcomer.press("Ctrl+R")
    save_all(newcomer)
    assert sorted(contents(folder / "Restored")) == ["1952/a.png", "1952/album-p1.tif", "1952/album-p2.tif", "a.png"]
    turned = load_photo(folder / "Restored" / "1952" / "album-p2.tif").pixels
    assert turned.shape[:2] == (40, 30) and (turned == 180).all()
    close(newcomer)
    assert [bool(read(item).frame) for item in items_of([folder / "1952" / "album.tif"])] == [False, True]
