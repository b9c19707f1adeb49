"""Find and mend the cracks of real prints. NAME.json has lines of "cracks" and outlines of "sound" areas."""

import argparse
import json
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, photos_in, read_rgb, row
from inpaint_core import find_cracks, inpaint

NEAR = 1.5  # pixels, of a print 1,000 long
SURROUNDINGS = 25


def scores(path):
    image = read_rgb(path)
    labels = json.loads(path.with_suffix(".json").read_text())
    lines, sound = np.zeros((2, *image.shape[:2]), np.uint8)
    cv2.polylines(lines, [np.int32(line) for line in labels["cracks"]], False, 1)
    for outline in labels["sound"]:
        cv2.fillPoly(sound, [np.int32(outline)], 1)
    scale = max(1, max(image.shape) / 1000)

    def contrast(picture):
        grey = cv2.cvtColor(picture, cv2.COLOR_RGB2GRAY)
        return cv2.mean(cv2.absdiff(grey, cv2.medianBlur(grey, round(SURROUNDINGS * scale) | 1)), lines)[0]

    marked = find_cracks(image)
    misses = cv2.distanceTransform(np.uint8(~marked), cv2.DIST_L2, 3)[lines > 0]
    left = contrast(inpaint(image, marked, grain=0)) / contrast(image)
    return np.mean(misses <= NEAR * scale), left, marked[sound > 0].mean(), marked.mean()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("prints", type=Path)
    parser.add_argument("uncracked", type=Path)
    options = parser.parse_args()
    table = np.array([scores(path) for path in photos_in([options.prints])])
    heading("Prints", "Length found", "Contrast left", "Sound areas marked", "All marked")
    for name, part in (("Odd", table[::2]), ("Even", table[1::2]), ("All", table)):
        row(name, *(f"{share:.2%}" for share in part.mean(axis=0)))
    shares = [find_cracks(read_rgb(path)).mean() for path in photos_in([options.uncracked])]
    print(f"\n{np.mean(shares):.2%} of uncracked photos")


if __name__ == "__main__":
    main()
