"""A small data set on the disk, laid out as such sets are."""

import csv

import numpy as np

from inpaint_core import Photo, save_photo
from inpaint_core.files.masks import save_mask
from tests.scenes import box_mask, photo

CLEAN = {"a": photo(), "b": photo(200, 260)[100:196, 120:248], "c": photo()[::-1]}
MASKS = {name: box_mask((96, 128), 30 + 20 * index, 30, 20, 24) for index, name in enumerate(CLEAN)}


def write_dataset(root):
    """`theirs` holds another program's results: the truth, a little darker all over."""
    for folder in ("images", "masks", "truth", "theirs"):
        (root / folder).mkdir(parents=True)
    for name, clean in CLEAN.items():
        save_photo(Photo(np.where(MASKS[name][..., None], np.uint8(255), clean)), root / "images" / f"{name}.png")
        save_mask(MASKS[name], root / "masks" / f"{name}_mask.png")
        save_photo(Photo(np.ascontiguousarray(clean)), root / "truth" / f"{name}.tif")
        save_photo(Photo(darker(clean)), root / "theirs" / f"{name}.png")


def darker(pixels):
    return pixels - pixels // 32


def read_rows(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
