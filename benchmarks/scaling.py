"""How the engine's time and memory follow the hole, on one camera-sized photo. Linux only."""

import argparse
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, megabytes, read_rgb, row, settled_megabytes, timed
from inpaint_core import METHODS, find_cracks, find_damage, inpaint
from inpaint_core.engine.warmup import warm_up


def discs(image, centres, area):
    mask = np.zeros(image.shape[:2], np.uint8)
    for centre in np.array(centres, int).tolist():
        cv2.circle(mask, centre, round((area / np.pi) ** 0.5), 1, -1)
    return mask.view(bool)


def measure(name, function, image, *arguments):
    before = settled_megabytes()
    seconds = timed(function, image, *arguments)[1]
    row(name, f"{seconds:.2f}", f"{megabytes('VmHWM') - before:.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", type=Path)
    image = read_rgb(parser.parse_args().photo)
    warm_up()
    huge, size = cv2.resize(image, (8660, 5774)), np.array(image.shape[1::-1])
    specks = np.random.default_rng(0).random((5000, 2)) * size
    heading("Job", "Seconds", "Peak MB above the photo")
    measure("`auto`, a 300 px hole in 50 megapixels", inpaint, huge, discs(huge, [(4000, 3000)], 300))
    measure("`auto`, 5,000 specks", inpaint, image, discs(image, specks, 28))
    measure("`find_damage`", find_damage, image)
    measure("`find_cracks`", find_cracks, image)
    measure("`find_cracks`, in 1 megapixel", find_cracks, cv2.resize(image, (1200, 840), interpolation=cv2.INTER_AREA))
    for area in (20_000, 2_000_000):
        measure(f"`auto`, {area:,} px", inpaint, image, discs(image, [size / 2], area))
    for method in METHODS:
        measure(f"`{method}`, 200,000 px", inpaint, image, discs(image, [size / 2], 200_000), method)


if __name__ == "__main__":
    main()
