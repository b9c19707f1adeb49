"""Repair real prints, and count the spots that go and the details that stay.

MARKS.json has, for each picture's path from that file, lists of x, y and radius under "spots" and "keep".
"""

import argparse
import json
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, read_rgb, row, timed
from inpaint_core import Photo
from inpaint_core.project.project import Project
from inpaint_core.project.render import composed
from inpaint_core.restore.mending import mend_unattended
from inpaint_core.restore.proposal import propose
from inpaint_core.restore.risk import risky_places

GONE, KEPT = 0.35, 0.75  # of a mark's contrast


def surviving(before, after, x, y, radius):
    """The projection of what a disc now shows against its surroundings on what it showed."""
    reach = round(1.6 * radius) + 4
    distance = np.linalg.norm(np.indices((2 * reach + 1,) * 2) - reach, axis=0)
    ring = (distance > 1.2 * radius + 1) & (distance <= reach)
    crops = (np.float32(cv2.getRectSubPix(picture, distance.shape, (x, y))) for picture in (before, after))
    softened = (cv2.GaussianBlur(crop, (0, 0), 0.7) for crop in crops)
    old, new = (crop[distance <= radius] - np.median(crop[ring], axis=0) for crop in softened)
    return np.vdot(old, new) / (np.vdot(old, old) + 1e-6)


def counts(image, marks):
    """Spots, and those gone; details, those harmed, and those of them that Check shows."""
    edits = mend_unattended(image).edits
    repaired = composed(image, edits)
    gone = [mark for mark in marks["spots"] if surviving(image, repaired, *mark[:3]) <= GONE]
    harmed = [mark for mark in marks["keep"] if surviving(image, repaired, *mark[:3]) < KEPT]
    boxes = [place.box for place in risky_places(Project(Photo(image), "print.png", edits=edits))] if harmed else []
    shown = [any(box.x <= x < box.right and box.y <= y < box.bottom for box in boxes) for x, y, *_ in harmed]
    return len(marks["spots"]), len(gone), len(marks["keep"]), len(harmed), sum(shown)


def finding_time(image):
    zoom = 1000 / np.sqrt(image.shape[0] * image.shape[1])
    megapixel = cv2.resize(image, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_CUBIC)
    return min(timed(propose, megapixel)[1] for _ in range(3))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("marks", type=Path)
    parser.add_argument("--time", action="store_true", help="only time the finding of all damage on a megapixel")
    options = parser.parse_args()
    pictures = {options.marks.parent / name: marks for name, marks in json.loads(options.marks.read_text()).items()}
    if options.time:
        print(f"{np.median([finding_time(read_rgb(path)) for path in list(pictures)[:5]]):.2f} s")
        return
    table = np.array([counts(read_rgb(path), marks) for path, marks in pictures.items()])
    heading("Pictures", "Spots gone", "Details kept", "Harmed details among Check's five")
    for name, part in ("Every third", table[2::3]), ("All", table):
        spots, gone, details, harmed, shown = part.sum(axis=0)
        row(name, f"{gone / spots:.1%}", f"{1 - harmed / details:.1%}", f"{shown} of {harmed}")


if __name__ == "__main__":
    main()
