"""Take the real window through every task, on whatever display there is: `python -m tests.walk FOLDER`."""

import argparse
import shutil
import tempfile
import warnings
from pathlib import Path

import numpy as np
from PySide6.QtCore import QSettings
from PySide6.QtGui import QGuiApplication

from app import startup
from app.document import recovery
from app.samples import SAMPLES
from app.window.finder import Application
from inpaint_core import load_photo
from inpaint_core.project.render import rendered
from tests.app.shoebox.folders import close, open_folder, save_all
from tests.app.user import User, pause


class UserWithNoSeat(User):
    """A compositor with no keyboard gives no window the focus."""

    def activate(self):
        Application.processEvents()
        with warnings.catch_warnings(action="ignore"):
            Application.setActiveWindow(self.window)


def walk(user, screenshots):
    def seen(name):
        pause(200)
        assert not user.messages, user.messages
        assert user.window.grab().save(str(screenshots / f"{name}.png"))
        print(name, flush=True)

    folder = user.folder / "Großmutter 写真"
    folder.mkdir()
    shutil.copy(SAMPLES[0].photo, folder / "1 été.jpg")
    shutil.copy(SAMPLES[2].photo, folder / "2 кот.jpg")
    user.window.start(None)
    open_folder(user, folder)
    seen("1-open")
    user.click("Restore This Photo")
    user.wait()
    assert user.document.edits
    restored = rendered(user.document.project()).pixels
    seen("2-restore")
    user.press("PgDown", "S")
    height, width = user.mask.shape
    user.drag((0.25 * width, 0.25 * height), (0.4 * width, 0.4 * height), (0.5 * width, 0.55 * height))
    user.wait()
    assert (mask := user.mask.copy()).any()
    seen("3-select")
    user.fill()
    assert (user.document.pixels != user.document.photo.pixels)[mask].mean() > 0.5
    seen("4-fill")
    user.click("Compare")
    user.wait()
    assert len(user.window.session.comparison.grid.trials) > 1
    seen("5-compare")
    user.press("Esc")
    assert np.array_equal(load_photo(user.save_as("ψ.png", "Save Anyway")).pixels, user.document.pixels)
    user.messages.clear()
    save_all(user)
    assert sorted(path.name for path in (folder / "Restored").iterdir()) == ["1 été.jpg", "2 кот.jpg"]
    seen("6-save")
    close(user)
    open_folder(user, folder.rename(user.folder / "Ångström"))
    assert user.document.name == "2 кот.jpg" and len(user.document.edits) == 1
    user.press("PgUp")
    assert np.array_equal(rendered(user.document.project()).pixels, restored)
    seen("7-reopen")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("screenshots", type=Path)
    parser.add_argument("--plain", action="store_true", help="ignore the desktop's settings, which Wine cannot give")
    options = parser.parse_args()
    QGuiApplication.setDesktopSettingsAware(not options.plain)
    screenshots = options.screenshots
    screenshots.mkdir(parents=True, exist_ok=True)
    application = Application([])
    startup.configure()
    with tempfile.TemporaryDirectory() as home:
        QSettings.setDefaultFormat(QSettings.Format.IniFormat)
        QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, home)
        recovery.data_folder = lambda: Path(home, "data")
        user = (UserWithNoSeat if application.platformName() == "wayland" else User)(Path(home), size=(1280, 720))
        walk(user, screenshots)
        user.leave()
        application.processEvents()
    print(f"All went well on {QGuiApplication.platformName()}.")


if __name__ == "__main__":
    main()
