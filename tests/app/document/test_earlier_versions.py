"""What earlier releases left on a user's disk."""

import hashlib
import shutil
from pathlib import Path

from app.shoebox import restore_all
from app.shoebox.badges import badge_of
from inpaint_core.project.render import rendered
from tests.app.shoebox.folders import close, items, names, open_folder, show, told
from tests.app.user import User

SAVED, SAVED_2, SAVED_3 = (Path(__file__).parent / f"version-{number}" for number in (1, 2, 3))


def digest(user):
    return hashlib.sha256(rendered(user.document.project()).pixels.tobytes()).hexdigest()[:16]


def leave_version_2(user, monkeypatch):
    shutil.copytree(SAVED_2 / "recovery", user.folder / "data" / "recovery" / "old")
    shutil.copytree(SAVED_2 / "Pictures", user.folder / "Pictures")
    monkeypatch.chdir(user.folder)  # Its paths are relative, so that they hold on any machine.


def test_a_version_1_recovery_folder_opens_whole_and_goes_on_being_written(newcomer):
    user = newcomer
    shutil.copytree(SAVED / "recovery", user.folder / "data" / "recovery" / "old")
    for painted in (69, 0):
        user.window.start(None)
        assert user.document.name == "gran.png" and not user.messages and user.window.isWindowModified()
        assert hashlib.sha256(user.document.pixels.tobytes()).hexdigest()[:16] == "562e401ba67ff930"
        assert (user.mask.sum(), user.document.edits[0].attempt.recipe.method) == (painted, "telea")
        user.press("Ctrl+D")
        user.crash()


def test_a_version_2_recovery_folder_moves_whole_to_its_photos_folder(newcomer, monkeypatch):
    user = newcomer
    leave_version_2(user, monkeypatch)
    user.window.start(None)
    for _ in range(2):
        assert names(user) == ["mended.png", "scan.png", "scan-1.png", "scan-2.png", "spare.png", "untouched.png"]
        assert [(badge_of(item) or " ")[0] for item in items(user)] == ["?", "–", "•", "✓", "–", " "]
        show(user, "mended.png")
        assert digest(user) == "d412c651354372a9" and user.mask.sum() == 4
        assert user.document.state.steps == {"cracks", "dust"}
        for name, expected in (("scan-1.png", "fdd7e0364ea1d12b"), ("scan-2.png", "04cabe33c9b01a2e")):
            show(user, name)
            assert digest(user) == expected
        close(user)
        open_folder(user, user.folder / "Pictures")
    assert not list(user.folder.glob("data/recovery/*"))


def test_version_2_work_outlives_its_photo_and_a_damaged_neighbour(newcomer, monkeypatch):
    user = newcomer
    leave_version_2(user, monkeypatch)
    (user.folder / "Pictures" / "mended.png").write_bytes((SAVED_2 / "Pictures" / "spare.png").read_bytes())
    (user.folder / "data" / "recovery" / "old" / "1-1" / "work.lacuna").write_bytes(b"PK")
    user.window.start(None)
    assert "damaged" in told(user) and (user.folder / "data" / "damaged-old" / "1-1" / "original").exists()
    (rescued,) = (item for item in items(user) if item.only_copy)
    user.window.browser.go_to(rescued)
    assert digest(user) == "d412c651354372a9"
    user.crash()
    user.window.start(None)
    assert digest(user) == "d412c651354372a9"


def test_a_version_3_folder_opens_whole(newcomer):
    user = newcomer
    open_folder(user, shutil.copytree(SAVED_3, user.folder / "box"))
    assert names(user) == ["mended.png", "scan.png", "scan-1.png", "scan-2.png", "spare.png"]
    assert [(badge_of(item) or " ")[0] for item in items(user)] == ["✓", "–", "?", "✓", "–"]
    assert user.document.name == "scan-2.png" and digest(user) == "5daa4626c55684c5"
    assert user.document.state.saves[0].path == user.folder / "box" / "Restored" / "scan-2.png"
    show(user, "mended.png")
    assert digest(user) == "6a17341f3dfa7c06" and (user.document.pixels != user.document.photo.pixels).any()


def test_version_2_settings_are_obeyed_and_newer_steps_start_ticked(home, qtbot, monkeypatch):
    (home / "settings" / "Lacuna").mkdir(parents=True)
    shutil.copy(SAVED_2 / "Lacuna.ini", home / "settings" / "Lacuna")
    user = User(home, monkeypatch.setattr)
    preferences = user.window.preferences
    kept = "quality", "task", "mask_colour", "clone_mirror", "pace"
    assert [getattr(preferences, name).value for name in kept] == [85, "remove", "Violet", True, 30]
    assert restore_all.choose_steps(user.window, preferences, 1) == ["pattern", "cracks", "spots", "tone"]
    user.leave()


def test_version_1_settings_are_all_obeyed(home, qtbot, monkeypatch):
    (home / "settings" / "Lacuna").mkdir(parents=True)
    shutil.copy(SAVED / "Lacuna.ini", home / "settings" / "Lacuna")
    user = User(home, monkeypatch.setattr)
    preferences = user.window.preferences
    assert (preferences.folder.value, preferences.recent.value) == ("Pictures", ["Pictures/gran.png"])
    user.click("Remove an object")
    assert user.editor.hand.tool is user.editor.hand.tools["lasso"] and user.window.session.task == "remove"
    recipe = user.editor.method.recipe()
    assert (recipe.method, recipe.parameters) == ("exemplar", {"patch_size": 5})
    kept = "brush_size", "heal", "tolerance", "pace", "theme", "omit_location"
    assert [getattr(preferences, name).value for name in kept] == [9, True, 50, 30, "Dark", True]
    user.leave()
