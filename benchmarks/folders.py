"""How much room a print's work takes, and a large folder with work on every photo."""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import cv2

from app.document.listing import items_of
from app.document.reading import read
from app.document.work.signature import signature_of
from benchmarks.common import read_rgb, row
from inpaint_core import Photo, save_photo
from inpaint_core.restore.steps import USUAL_STEPS, restored
from inpaint_core.retouch.tone import Tone


def with_work_on_all(folder, photo, count):
    """Each photo differs, by a comment at its end. One is read, and stands in for the rest."""
    folder.mkdir()
    save_photo(Photo(photo), first := folder / "0.jpg")
    data = first.read_bytes()
    for number in range(1, count):
        (folder / f"{number}.jpg").write_bytes(data + str(number).encode())
    items = items_of(sorted(folder.iterdir()))
    toned = read(items[0]).adjusted(Tone(brightness=0.2))
    for item in items:
        item.original = signature_of(item.path)
        item.write(replace(toned, name=item.name))
    return folder


def work_size(folder, path):
    photo = read_rgb(path)
    scale = (10e6 / photo[..., 0].size) ** 0.5
    save_photo(Photo(cv2.resize(photo, None, fx=scale, fy=scale, interpolation=cv2.INTER_CUBIC)), folder / "print.jpg")
    (item,) = items_of([folder / "print.jpg"])
    item.write(restored(read(item), USUAL_STEPS))
    return item.work.path.stat().st_size


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prints", type=Path, nargs="+", help="damaged prints, which are scaled to 10 megapixels")
    for path in parser.parse_args().prints:
        with tempfile.TemporaryDirectory() as folder:
            row(path.name, f"{work_size(Path(folder), path) / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
