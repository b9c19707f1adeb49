"""Remake the pictures in docs/pictures from the running program, on Linux: python -m tools.make_pictures

Fetch sam2-tiny first. Name "window", "readme" or "methods" to remake only those.
The picture of the peers is remade only where they are installed.
"""

import importlib.util
import os
import shutil
import sys
import tempfile
from pathlib import Path
from unittest.mock import patch

import cv2
import numpy as np
import skimage.data
from PIL import Image
from PySide6.QtWidgets import QApplication

from app import cli
from app.canvas.pictures import from_image
from app.samples import RESOURCES, SAMPLES
from app.startup import configure
from benchmarks.common import Case, read_rgb
from benchmarks.peers import filler
from benchmarks.sheets import close_up, save_grid
from inpaint_core import METHODS, inpaint, select_object
from inpaint_core.compare.spoil import damage_mask
from inpaint_core.engine.warmup import warm_up
from inpaint_core.models.catalogue import MODELS
from inpaint_core.restore.steps import STEPS
from tests.app.user import User, pause

PICTURES = Path(__file__).parent.parent / "docs" / "pictures"


def screenshot(user, window=None):
    for _ in range(4):  # Each drawing brings only some tiles up to date.
        pause(30)
        picture = (window or user.window).grab()
    return Image.fromarray(from_image(picture.toImage()))


def open_sample(user, sample):
    """Without its demonstration."""
    user.answers = ["Discard"]
    with patch("app.window.demonstration.QTimer"):
        user.window.open_sample(sample)
    user.answers = []


def restoring_frames(user):
    open_sample(user, SAMPLES[0])
    yield screenshot(user), 1600
    user.press("D")
    user.wait()
    screenshot(user).save(PICTURES / "find-damage.jpg", quality=88)
    user.press("Esc")
    user.click("Damage")
    user.click("Restore This Photo")
    yield screenshot(user), 600
    user.wait()
    yield screenshot(user), 2400
    user.press("Y")
    screenshot(user).save(PICTURES / "restore.jpg", quality=88)
    user.click("Check the Mends")
    screenshot(user).save(PICTURES / "check.jpg", quality=88)


def removing_frames(user):
    open_sample(user, SAMPLES[1])
    yield screenshot(user), 1200
    user.fill()
    playback = user.editor.playback
    for index in np.linspace(1, len(playback.recording.moments) - 1, 14).astype(int).tolist():
        playback.go_to(index)
        yield screenshot(user), 150
    playback.go_live()
    yield screenshot(user), 2000


def save_animation(frames):
    images, durations = zip(*frames, strict=True)
    # One palette for all lets the file store only what changes.
    palette = Image.fromarray(np.vstack([images[index] for index in (0, 2, len(images) // 2, -1)]))
    palette = palette.quantize(255, kmeans=3)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    first.save(PICTURES / "window.gif", save_all=True, append_images=rest, duration=list(durations), loop=0)


def window_pictures(user):
    save_animation([*restoring_frames(user), *removing_frames(user)])
    open_sample(user, SAMPLES[2])
    user.press("Ctrl+M")
    user.wait()
    screenshot(user).save(PICTURES / "compare.jpg", quality=88)


def side_by_side(name, *pictures):
    height = min(map(len, pictures))
    sizes = [(round(each.shape[1] * height / len(each)), height) for each in pictures]
    tiles = [
        np.pad(cv2.resize(each, size, interpolation=cv2.INTER_AREA), ((0, 0), (3, 3), (0, 0)), constant_values=255)
        for each, size in zip(pictures, sizes, strict=True)
    ]
    Image.fromarray(np.hstack(tiles)).save(PICTURES / f"{name}.jpg", quality=90)


def restoring_picture():
    """The sample print and a faded one lie askew on a scanner, and `lacuna-cli restore` does the rest."""
    faded = np.uint8(skimage.data.chelsea() * np.float32((0.6, 0.42, 0.36)) + (100, 78, 70))
    scan = np.full((620, 1100, 3), 243, np.uint8)
    for picture, angle, corner in ((read_rgb(RESOURCES / "cracked-print.jpg"), 3, (45, 55)), (faded, -5, (615, 160))):
        warp = cv2.getRotationMatrix2D(np.divide(picture.shape[1::-1], 2), angle, 1) + np.c_[np.zeros((2, 2)), corner]
        cv2.warpAffine(picture, warp, scan.shape[1::-1], scan, cv2.INTER_CUBIC, cv2.BORDER_TRANSPARENT)
    with tempfile.TemporaryDirectory() as folder:
        Image.fromarray(scan).save(path := Path(folder, "scan.png"))
        cli.main(["restore", str(path), "-o", f"{folder}/out", "--steps", ",".join(STEPS)])
        after = np.full_like(scan, 255)
        for picture, left in zip(map(read_rgb, sorted(Path(folder, "out").iterdir())), (45, 615), strict=True):
            top = (len(scan) - len(picture)) // 2
            after[top : top + len(picture), left : left + picture.shape[1]] = picture
    side_by_side(
        "before-and-after",
        *(cv2.resize(each, None, fx=0.7, fy=0.7, interpolation=cv2.INTER_AREA) for each in (scan, after)),
    )


def removing_picture():
    photo = read_rgb(SAMPLES[1].photo)
    mask = select_object(photo, points=[(322, 250)])
    tinted = np.where(mask[..., None], photo // 2 + np.uint8((127, 24, 48)), photo)
    side_by_side("remove", tinted, inpaint(photo, mask))


def cases():
    portrait, rocket = (
        Case(name, read_rgb(RESOURCES / f"{name}.jpg"), read_rgb(RESOURCES / f"{name}.mask.png")[..., 0] > 0)
        for name in ("cracked-print", "launch-pad")
    )
    brick, cat = np.dstack([skimage.data.brick()] * 3), skimage.data.chelsea()
    return {
        "scratches": portrait._replace(truth=portrait.truth[40:200, 110:330], mask=portrait.mask[40:200, 110:330]),
        "object": rocket,
        "texture": Case("brick", brick, damage_mask("hole", brick.shape, 2)),
        "blocks": Case("cat", cat[60:220, 110:330], damage_mask("blocks", (160, 220), 0)),
    }


def method_pictures(examples):
    def strip(name, fill):
        tiles = {title: close_up(fill(case), case.mask).resize((280, 204)) for title, case in examples.items()}
        save_grid({title: [tile] for title, tile in tiles.items()}, PICTURES / f"{name}.jpg")

    strip("damage", Case.damaged)
    for name in METHODS.keys() - MODELS.keys():
        strip(name, lambda case, name=name: inpaint(case.truth, case.mask, name))


def peers_picture(examples):
    chosen = [examples["object"], examples["texture"]]
    columns = {"damaged": [close_up(case.damaged(), case.mask) for case in chosen]}
    for name in ("auto", "peer:pypatchmatch", "peer:resynthesizer", "peer:gmic"):
        columns[name] = [close_up(filler(name)(case.damaged(), case.mask), case.mask) for case in chosen]
    save_grid(columns, PICTURES / "peers.jpg")


def main(parts):
    warm_up()
    if "readme" in parts:
        restoring_picture()
        removing_picture()
    if "methods" in parts:
        method_pictures(cases())
        if shutil.which("gmic") and all(map(importlib.util.find_spec, ("patchmatch", "resynthesizer"))):
            peers_picture(cases())
    if "window" in parts:
        with tempfile.TemporaryDirectory() as folder:
            os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
            application = QApplication([])
            configure()
            window_pictures(user := User(Path(folder), size=(1120, 640)))
            user.leave()
            application.processEvents()


if __name__ == "__main__":
    main(sys.argv[1:] or ("readme", "methods", "window"))
