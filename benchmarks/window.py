"""How quickly the real window answers, on a 20-megapixel photo and on the same enlarged to 50. Linux only."""

import argparse
import os
import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
from PySide6.QtCore import QPointF, Qt, QTimer
from PySide6.QtWidgets import QApplication

from app.jobs.worker import Worker
from app.startup import configure
from benchmarks.common import heading, megabytes, read_rgb, row, settled_megabytes, timed
from inpaint_core import METHODS, Photo, save_photo
from inpaint_core.engine.warmup import warm_up
from tests.app.user import User, pause, wait_for

UNTIL_PAINTED = """
import os
from PySide6.QtWidgets import QApplication
from app.main import main

QApplication.exec = lambda self: (self.processEvents(), os._exit(0))
main([])
"""


def milliseconds(name, seconds):
    row(name, f"{1000 * seconds:.0f} ms")


@contextmanager
def longest_pause(name):
    beats, timer = [time.perf_counter()], QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    timer.timeout.connect(lambda: beats.append(time.perf_counter()))
    timer.start()
    yield
    timer.stop()
    milliseconds(f"Longest pause of the event loop, {name}", np.diff(beats).max())


def frames(act, count=150):
    """The time that each event takes, with the drawing that it causes."""
    times = []
    for number in range(count):
        times.append(timed(lambda number=number: (act(number), QApplication.processEvents()))[1])
        pause(1)
    return times


def paint(user, size, radius, turns=2):
    """A spiral round the middle of the photo."""
    user.window.preferences.brush_size.set(size)
    middle = np.array(user.mask.shape[::-1]) / 2
    spiral = radius * np.linspace(0, 1, 150) * np.exp(2j * np.pi * np.linspace(0, turns, 150))
    places = [user.place(middle + np.array([point.real, point.imag])) for point in spiral]
    user.send("ButtonPress", places[0])
    times = frames(lambda number: user.send("Move", places[number]))
    user.send("ButtonRelease", places[-1])
    return times


def filling(user):
    with longest_pause("painting and filling a 200,000 px hole"):
        paint(user, 150, 200)
        pause(20)
        user.fill()
        pause(100)
    user.press("Ctrl+Z")
    first, stopping = {}, {}
    for method in METHODS:
        user.choose_method(method)
        user.window.kernels.require(method, Worker(None))
        pause(50)
        user.window.pace.set_rate(0)
        first[method] = timed(
            lambda: (user.click("Fill"), wait_for(lambda: not user.canvas.preview or user.canvas.preview.step))
        )[1]
        user.window.pace.set_rate(None)
        pause(30)
        stopping[method] = timed(lambda: (user.press("Esc"), wait_for(lambda: not Worker.running)))[1]
        user.press(*["Ctrl+Z"] * len(user.document.edits))
    milliseconds("Fill to first preview, `auto`", first["auto"])
    milliseconds(f"The same, slowest method (`{max(first, key=first.get)}`)", max(first.values()))
    milliseconds(f"Cancel to stopped, slowest method (`{max(stopping, key=stopping.get)}`)", max(stopping.values()))
    user.choose_method("auto")
    user.window.pace.restore_rate()


def comparing(user):
    before = settled_megabytes()
    with longest_pause("comparing all methods"):
        user.press("Ctrl+M")
        pause(20)
        user.window.session.comparison.controls.add_all_wanted.emit()
        user.wait()
    row("Twelve panes add, at the peak", f"{megabytes('VmHWM') - before:.0f} MB")
    user.press("Esc")


def release(user, speck):
    user.send("ButtonRelease", user.place(speck))
    user.wait()
    QApplication.processEvents()


def handling(user):
    canvas, viewport = user.canvas, user.canvas.viewport
    painting = paint(user, 300, 2000)
    zooming = frames(lambda n: viewport.zoom_at(QPointF(3000, 2000), viewport.zoom * (1.05 if n < 75 else 1 / 1.05)))
    user.press("Ctrl+1")
    panning = frames(lambda _: canvas.pan_by(QPointF(20, 12)))
    for name, times in {"Painting": painting, "Panning": panning, "Zooming": zooming}.items():
        milliseconds(f"{name} on 50 megapixels, 95th percentile of a frame", np.quantile(times, 0.95))
    user.press("Ctrl+D", "Ctrl+0", "H")
    user.window.preferences.brush_size.set(14)
    before, waits = settled_megabytes(), []
    for speck in np.random.default_rng(0).integers(50, 5700, (500, 2)):
        user.send("ButtonPress", user.place(speck))
        QApplication.processEvents()
        waits.append(timed(release, user, speck)[1])
    milliseconds("Release to healed speck, 95th percentile", np.quantile(waits, 0.95))
    row(f"{len(user.document.edits)} healed specks with their history add", f"{megabytes() - before:.0f} MB")
    hiding(user)


def hiding(user):
    specks = user.document.edits
    user.document.commit("Repeat", state=replace(user.document.state, edits=specks + tuple(map(replace, specks))))
    pause(500)
    with longest_pause(f"hiding and showing {len(user.document.edits):,} edits"):
        for _ in range(4):
            user.press("Ctrl+Shift+H")
            pause(200)


def browsing(user, path):
    """Through a folder of 2-megapixel prints."""
    (folder := user.folder / "prints").mkdir()
    pixels = cv2.resize(read_rgb(path), (1700, 1200), interpolation=cv2.INTER_AREA)
    for number in range(13):
        save_photo(Photo(np.roll(pixels, 99 * number, 1)), folder / f"{number}.jpg")
    user.answers = ["Not Now"]
    user.window.open_path(folder)
    pause(1500)
    waits = []
    with longest_pause("paging through a folder"):
        for _ in range(12):
            waits.append(timed(lambda: (user.press("PgDown"), QApplication.processEvents()))[1])
            pause(400)
    milliseconds("Page Down to the next photo's first picture, median", np.median(waits))
    user.window.commands["restore"].trigger()
    with longest_pause("restoring one print"):
        user.click("Restore This Photo")
        user.wait()
    with longest_pause("during Restore All"):
        user.click("Restore All")
        user.wait()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", type=Path)
    path = parser.parse_args().photo
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        heading("Measure", "Result")
        starts = [timed(subprocess.run, [sys.executable, "-c", UNTIL_PAINTED], check=True)[1] for _ in range(5)]
        milliseconds("Start to visible window, warm cache", np.median(starts))
        save_photo(Photo(cv2.resize(read_rgb(path), (8660, 5774))), huge := Path(folder, "huge.jpg"))
        application = QApplication([])
        configure()
        user = User(Path(folder), size=application.primaryScreen().size().toTuple())
        user.window.start(Path(shutil.copy(path, folder)))  # Its work is kept beside it.
        pause(500)
        filling(user)
        comparing(user)
        user.answers = ["Not Now"]
        user.open(huge)
        handling(user)
        browsing(user, huge)
        user.leave()


if __name__ == "__main__":
    main()
