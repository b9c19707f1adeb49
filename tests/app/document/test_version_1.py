"""What the first release left on a user's disk."""

import hashlib
import shutil
from pathlib import Path

from tests.app.user import User

SAVED = Path(__file__).parent / "version-1"


def test_its_recovery_folder_opens_whole_and_goes_on_being_written(newcomer):
    user = newcomer
    shutil.copytree(SAVED / "recovery", user.folder / "data" / "recovery" / "old")
    for painted in (69, 0):
        user.answers = ["Restore"]
        user.window.start(None)
        assert "gran.png" in user.messages[-1] and user.window.isWindowModified()
        assert hashlib.sha256(user.document.pixels.tobytes()).hexdigest()[:16] == "562e401ba67ff930"
        assert (user.mask.sum(), user.document.edits[0].attempt.recipe.method) == (painted, "telea")
        user.press("Ctrl+D")
        user.crash()


def test_its_settings_are_all_obeyed(home, qtbot, monkeypatch):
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
