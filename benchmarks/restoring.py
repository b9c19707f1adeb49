"""How quickly the real window restores: tone sliders, a large folder, many edits, and scans to finished files."""

import argparse
import os
import tempfile
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from app.startup import configure
from benchmarks.common import heading, megabytes, read_rgb, row, settled_megabytes, timed
from benchmarks.window import frames, longest_pause, milliseconds
from inpaint_core import Photo, save_photo
from inpaint_core.base.area import Area
from inpaint_core.engine.warmup import warm_up
from inpaint_core.project.edits.clone import CloneEdit
from inpaint_core.retouch.clone import CloneRecipe
from tests.app.user import User, pause


def open_anew(user, path):
    user.answers = ["Discard"]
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
        times = frames(lambda number: user.editor.damage.sliders["cracks"].setValue(20 + number), 60)
        user.fill()
    milliseconds("The sensitivity slider, 95th percentile of a frame", np.quantile(times, 0.95))


def many_edits(user, path):
    for count in (100, 1000):
        open_anew(user, path)
        places = np.random.default_rng(0).integers(50, min(user.mask.shape) - 50, (count, 2)).tolist()
        dabs = [Area.of(np.ones((20, 20), bool), x, y) for x, y in places]
        edits = [CloneEdit.made(user.document.pixels, dab, CloneRecipe((0, 0), (9, 9))) for dab in dabs]
        user.document.commit("Many", state=replace(user.document.state, edits=tuple(edits)))
        milliseconds(f"Hiding a run of {count:,} edits", timed(user.press, "Ctrl+Shift+H")[1])


def turn_page(user):
    user.press("PgDown")
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)  # The program's own event loop does this.
    pause(1)


def folders(user, photo):
    save_photo(Photo(cv2.resize(photo, (1800, 1200))), source := user.folder / "one.jpg")
    for count in (200, 2000):
        (folder := user.folder / str(count)).mkdir()
        for number in range(count):
            os.link(source, folder / f"{number}.jpg")
        milliseconds(f"Opening a folder of {count:,} photos", open_anew(user, folder))
        before = settled_megabytes()
        turns = [timed(turn_page, user)[1] for _ in range(count // 20)]
        milliseconds("Page Down there, median", np.median(turns))
        row(f"Memory added by visiting {len(turns)} of them", f"{megabytes() - before:.0f} MB")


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
        finding(user, options.photo)
        many_edits(user, options.photo)
        folders(user, read_rgb(options.photo))
        scans(user, options.scans)
        user.leave()
        application.processEvents()


if __name__ == "__main__":
    main()
