"""Draw wires on photos, and select each by one click and by a rough stroke."""

import argparse
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, photos_in, read_rgb, row
from inpaint_core.base.area import dilated
from inpaint_core.base.box import Box
from inpaint_core.finding.wires import wire_along, wire_at
from tests.wires import sagging, with_wire


def wired(photo, random):
    """A wire from the left edge across the upper half, to the right edge or short of it."""
    height, width = photo.shape[:2]
    start = 0, random.uniform(0.03, 0.3) * height
    end = random.choice([0.7, 1]) * (width - 1), random.uniform(0.05, 0.55) * height
    path = sagging(start, end, random.uniform(0, 0.08) * width)
    pixels, cover = with_wire(photo, path, random.uniform(0.8, 3) * max(1, width / 1500), random.uniform(10, 90))
    pixels = cv2.imdecode(cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, 90])[1], cv2.IMREAD_COLOR)
    return pixels, path, cover


def selections(photo, pixels, path, random):
    """The click is near where the wire is clearest, and the stroke wanders along its middle half."""
    reach = max(photo.shape) / 200
    columns, rows = np.int32(path).T
    grey = photo.mean(axis=2, dtype=np.float32)
    change = np.abs(pixels[rows, columns].mean(axis=1) - grey[rows, columns])
    clutter = cv2.blur(np.abs(grey - cv2.blur(grey, (9, 9))), (31, 31))[rows, columns]
    clearest = 10 + (change / (clutter + 1))[10:-10].argmax()
    stroke = path[50:151:20] + random.normal(0, reach, (6, 2))
    return wire_at(pixels, path[clearest] + (0, reach / 2), reach), wire_along(pixels, stroke, 4 * reach)


def scores(photo, pixels, cover, area):
    """The share that is taken of what shows, and the share of the mask that lies over 3 pixels from the wire."""
    mask = area.mask(Box.of(photo))
    shows = (np.abs(pixels.mean(axis=2) - photo.mean(axis=2)) > 8) & (cover > 0.1)
    return mask[shows].mean(), (mask & ~dilated(cover > 0.1, 3)).sum() / max(1, mask.sum())


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, nargs="+", help="folders")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    random = np.random.default_rng(options.seed)
    results = []
    for photo in map(read_rgb, photos_in(options.photos)):
        pixels, path, cover = wired(photo, random)
        results.append([scores(photo, pixels, cover, area) for area in selections(photo, pixels, path, random)])
    heading("By", "Wires", "Found", "Whole: 95 % taken, under 10 % astray", "Taken of those found")
    for name, (taken, astray) in zip(("a click", "a stroke"), np.transpose(results, (1, 2, 0)), strict=True):
        found = taken > 0.1
        row(name, len(taken), found.sum(), np.sum((taken > 0.95) & (astray < 0.1)), f"{taken[found].mean():.0%}")


if __name__ == "__main__":
    main()
