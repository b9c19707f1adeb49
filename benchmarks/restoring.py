"""How quickly the real window restores: tone sliders, a large folder, and scans to finished files."""

import argparse
import os
import shutil
import tempfile
from pathlib import Path

import cv2
import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from app.startup import configure
from benchmarks.common import heading, megabytes, read_rgb, row, settled_megabytes, timed
from benchmarks.folders import with_work_on_all
from benchmarks.window import frames, longest_pause, milliseconds
from inpaint_core import Photo, save_photo
from inpaint_core.engine.warmup import warm_up
from tests.app.user import User, pause


def open_anew(user, path):
    user.answers = ["Not Now"]
    user.window.close_photos()
    user.answers = []
    pause(50)
    return timed(lambda: (user.window.open_path(path), QApplication.processEvents()))[1]


def sliders(user, photo):
    huge = cv2.resize(photo, (8660, 5774)) // 2 + 80
    for name, pixels in (("8-bit", huge), ("16-bit", huge * np.uint16(257))):
        save_photo(Photo(pixels), path := user.folder / ("huge.jpg" if name == "8-bit" else "huge.tif"))
        open_anew(user, path)
        user.press("Ctrl+T")
        slider = user.editor.restore.tone.sliders["brightness"]
        times = frames(lambda number, slider=slider: slider.setValue(number - 75))
        milliseconds(f"A tone slider on 50 megapixels, {name}, 95th percentile of a frame", np.quantile(times, 0.95))


def finding(user, path):
    open_anew(user, path)
    with longest_pause("finding and mending damage"):
        user.press("D")
        user.wait()
        times = frames(lambda number: user.field("Sensitivity to cracks").setValue(20 + number), 60)
        user.fill()
    milliseconds("The sensitivity slider, 95th percentile of a frame", np.quantile(times, 0.95))


def turn_page(user):
    user.press("PgDown")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # The program's own event loop does this.
    pause(1)


def folders(user, photo):
    folder = with_work_on_all(user.folder / "many", cv2.resize(photo, (900, 600)), 2000)
    milliseconds("Opening a folder of 2,000 photos, with work on all", open_anew(user, folder))
    before = settled_megabytes()
    for _ in range(100):
        turn_page(user)
    row("Memory added by visiting 100 of them", f"{megabytes() - before:.0f} MB")


def scans(user, folder):
    open_anew(user, folder)
    user.forms = [lambda _: None, lambda form: user.field("Folder", form).setText(str(user.folder / "finished"))]
    with longest_pause("Restore All and Save All"):
        seconds = timed(lambda: [(user.click(name), user.wait()) for name in ("Restore All", "Save All")])[1]
    count = len(list((user.folder / "finished").iterdir()))
    row(f"From scans to {count} finished files, for each", f"{seconds / count:.1f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", type=Path, help="of about 20 megapixels")
    parser.add_argument("scans", type=Path, help="a folder of scans that hold several prints")
    options = parser.parse_args()
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        application = QApplication([])
        configure()
        user = User(Path(folder), size=(1280, 720))
        user.window.start(None)
        heading("Measure", "Result")
        sliders(user, read_rgb(options.photo))
        finding(user, Path(shutil.copy(options.photo, folder)))  # Work is kept beside a photo.
        folders(user, read_rgb(options.photo))
        scans(user, Path(shutil.copytree(options.scans, Path(folder, "scans"), copy_function=shutil.copyfile)))
        user.leave()
        application.processEvents()


if __name__ == "__main__":
    main()
