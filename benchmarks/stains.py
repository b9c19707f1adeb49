"""Lift synthetic stains from under rough masks, and score the PSNR inside the mask."""

import argparse
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, photos_in, read_rgb, row, timed
from inpaint_core import lift_stain
from inpaint_core.base.arrays import brightness, from_float, to_float
from tests.scenes import psnr
from training.drawing import staining

SIDE = 384


def splash(random, shape, size):
    """Kept out of training: a grainy splash with runs and drops, thickest where it has pooled."""
    area = np.zeros(shape, np.uint8)
    centre = random.uniform(0.35, 0.65, 2) * shape[::-1]
    for x, y, run, radius in random.uniform((-0.6, -0.6, 0, 0.1), (0.6, 0.3, 1.3, 0.45), (7, 4)) * size:
        top = (centre + np.array([x, y])).astype(int)
        cv2.circle(area, top.tolist(), int(radius), 1, -1)
        cv2.line(area, top.tolist(), (top + np.array([3, int(run)])).tolist(), 1, int(radius / 2) + 1)
    pooled = np.linspace(0.4, 1.6, shape[0], dtype=np.float32)[:, None]
    return area * pooled * (1 + 0.15 * staining.clouds(random, shape, 3))


KINDS = {kind.__name__.capitalize(): kind for kind in staining.KINDS} | {"Splash (not trained on)": splash}
PRINTS = {
    "Colour": lambda photo: photo,
    "Sepia": lambda photo: 0.06 + 0.88 * brightness(photo)[..., None] ** np.float32([0.85, 1, 1.25]),
    "Grey file": lambda photo: brightness(photo)[..., None],
}


def case(photo, kind, style, random):
    """The truth, the stained print and a mask."""
    y, x = (random.integers(max(1, length - SIDE)) for length in photo.shape[:2])
    clean = style(to_float(photo[y : y + SIDE, x : x + SIDE]))
    size = random.uniform(35, 90)
    amount = cv2.GaussianBlur(kind(random, clean.shape[:2], size).astype(np.float32), (0, 0), random.uniform(0.6, 2))
    mask = staining.brushed(random, amount, size)
    scan = staining.stained(clean, amount * mask, staining.dye_of(random), veil=random.choice([0, 0.06]))
    scan = scan if clean.shape[2] == 3 else brightness(scan.astype(np.float32))[..., None]
    return from_float(clean, np.uint8), from_float(scan, np.uint8), mask


def speeds(photo):
    large = cv2.resize(photo, (8660, 5774))
    heading("Stain on 50 megapixels", "Pixels", "ms")
    for size in (200, 632, 2000):
        disc = cv2.circle(np.zeros(large.shape[:2], np.uint8), (4000, 3000), size // 2, 1, -1) > 0
        line = cv2.line(np.zeros(large.shape[:2], np.uint8), (99, 99), (99 + 2 * size, 99 + 2 * size), 1, 40) > 0
        for name, mask in (("Puddle", disc), ("Slanting tide line", line)):
            row(name, f"{mask.sum():,}", f"{1000 * timed(lift_stain, large, mask)[1]:.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, nargs="+", help="folders of colour photos that were not trained on")
    photos = [read_rgb(path) for path in photos_in(parser.parse_args().photos)]
    heading("dB before and after", *PRINTS)
    for name, kind in KINDS.items():
        cells = []
        for style in PRINTS.values():
            random = np.random.default_rng(0)
            cases = (case(photo, kind, style, random) for photo in photos)
            scores = [
                [psnr(it[mask], truth[mask]) for it in (scan, lift_stain(scan, mask))] for truth, scan, mask in cases
            ]
            cells.append("{:.1f} to {:.1f}".format(*np.mean(scores, axis=0)))
        row(name, *cells)
    print()
    speeds(photos[0])


if __name__ == "__main__":
    main()
