"""Remake the pictures in docs/pictures from the running program, on Linux: python -m tools.make_pictures

Fetch dinov2-small first. The picture of the peers is remade only where they are installed.
"""

import importlib.util
import os
import shutil
import tempfile
from pathlib import Path

import cv2
import numpy as np
import skimage.data
from PIL import Image
from PySide6.QtWidgets import QApplication

from app import cli
from app.canvas.pictures import from_image
from app.samples import SAMPLES
from app.startup import configure
from benchmarks.common import Case, read_rgb
from benchmarks.peers import filler
from benchmarks.sheets import close_up, save_grid
from inpaint_core import METHODS, inpaint, select_object
from inpaint_core.compare.spoil import damage_mask
from inpaint_core.engine.warmup import warm_up
from inpaint_core.models.catalogue import MODELS
from tests.app.user import User, pause

PICTURES = Path(__file__).parent.parent / "docs" / "pictures"


def screenshot(user):
    pause(30)
    return Image.fromarray(from_image(user.window.grab().toImage()))


def window_pictures(user):
    frames = []
    for sample in SAMPLES:
        user.window.open_sample(sample)
        frames.append((screenshot(user), 1200))
        user.click("Fill")
        while user.editor.filler.job:
            pause(170)
            frames.append((screenshot(user), 130))
        frames.append((screenshot(user), 1800))
        user.answers = ["Discard"]
    images, durations = zip(*frames, strict=True)
    # One palette for a whole sample lets the file store only what changes.
    palette = Image.fromarray(np.vstack([images[index] for index in (0, len(images) // 4, -len(images) // 4, -1)]))
    palette = palette.quantize(255, kmeans=3)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    first.save(PICTURES / "window.gif", save_all=True, append_images=rest, duration=list(durations), loop=0)

    user.window.open_sample(SAMPLES[0])
    user.press("Ctrl+D", "D")
    user.wait()
    screenshot(user).save(PICTURES / "find-damage.jpg", quality=88)

    user.answers = ["Discard"]
    user.window.open_sample(SAMPLES[0])
    user.window.pace.set_rate(None)
    user.fill()
    user.open(user.save_as("restored.png"))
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
    for picture, angle, corner in ((read_rgb(SAMPLES[0].photo), 3, (45, 55)), (faded, -5, (615, 160))):
        warp = cv2.getRotationMatrix2D(np.divide(picture.shape[1::-1], 2), angle, 1) + np.c_[np.zeros((2, 2)), corner]
        cv2.warpAffine(picture, warp, scan.shape[1::-1], scan, cv2.INTER_CUBIC, cv2.BORDER_TRANSPARENT)
    with tempfile.TemporaryDirectory() as folder:
        Image.fromarray(scan).save(path := Path(folder, "scan.png"))
        cli.main(["restore", str(path), "-o", f"{folder}/out", "--steps", "split,dust,cracks,tone"])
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
    portrait, rocket = (Case(each.name, read_rgb(each.photo), read_rgb(each.mask)[..., 0] > 0) for each in SAMPLES)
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


def main():
    PICTURES.mkdir(exist_ok=True)
    warm_up()
    restoring_picture()
    removing_picture()
    method_pictures(cases())
    if shutil.which("gmic") and all(map(importlib.util.find_spec, ("patchmatch", "resynthesizer"))):
        peers_picture(cases())
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update(XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder)
        application = QApplication([])
        configure()
        window_pictures(user := User(Path(folder), size=(1060, 620)))
        user.leave()
        application.processEvents()


if __name__ == "__main__":
    main()
