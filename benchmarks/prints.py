"""How well prints are found on real and on drawn sheets, and how many ordinary photos are cut."""

import argparse
import json
from collections import Counter
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, photos_in, read_rgb, row
from inpaint_core.finding.prints import search_sheet
from tests.sheets import KINDS, random_sheet

FOUND = 0.94
"""Intersection over union. A false print reaches 0.5 with none."""
RIGHT = 0.85
COLUMNS = ("Sheets", "Prints", "Found", "False", "Sure sheets", "Sure and wrong")


def overlap(one, other):
    one, other = (cv2.convexHull(np.float32(corners)) for corners in (one, other))
    shared = cv2.intersectConvexConvex(one, other)[0]
    return shared / (cv2.contourArea(one) + cv2.contourArea(other) - shared)


def score(image, truths):
    found = search_sheet(image)
    table = np.reshape([[overlap(ours, truth) for truth in truths] for ours in found.outlines], (-1, len(truths)))
    is_cut = found.is_sure and len(table) > 0
    is_right = len(table) == len(truths) and (table > RIGHT).any(0).all()
    counts = 1, len(truths), (table >= FOUND).any(0).sum(), (table < 0.5).all(1).sum(), is_cut, is_cut and not is_right
    return Counter(dict(zip(COLUMNS, map(int, counts), strict=True)))


def report(name, sheets):
    total = sum((score(*sheet) for sheet in sheets), Counter())
    row(name, *(total[column] for column in COLUMNS))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sheets", type=Path, help='a folder of scans, each with a JSON of its "prints" as corners')
    parser.add_argument("photos", nargs="+", type=Path, help="folders of ordinary photos that were not trained on")
    parser.add_argument("--drawn", type=int, default=40, help="how many sheets of each kind to draw")
    options = parser.parse_args()
    heading("Kind", *COLUMNS)
    paths = photos_in([options.sheets])
    report("real", ((read_rgb(path), json.loads(path.with_suffix(".json").read_text())["prints"]) for path in paths))
    photos = [read_rgb(path) for path in photos_in(options.photos)]
    random = np.random.default_rng(1)
    for kind in KINDS:
        report(kind, (random_sheet(kind, photos, random) for _ in range(options.drawn)))
    cuts = [found.is_sure for found in map(search_sheet, photos) if found.outlines]
    print(f"\nOf {len(photos)} ordinary photos, {sum(cuts)} are cut and {len(cuts) - sum(cuts)} are doubtful.")


if __name__ == "__main__":
    main()
