"""Find and fill dust on film scans, and score against a restorer's version: NAME.jpg and NAME.restored.jpg."""

import argparse
from pathlib import Path

import numpy as np

from benchmarks.common import heading, photos_in, read_rgb, row
from inpaint_core import find_damage, inpaint
from tests.scenes import psnr


def gain(scan, restored):
    return psnr(inpaint(scan, find_damage(scan), grain=0), restored) - psnr(scan, restored)  # Grain counts as error.


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scans", type=Path)
    parser.add_argument("clean", type=Path, help="a folder of photos with no dust")
    options = parser.parse_args()
    heading("Scan", "Gain, dB", "Inverted, as a slide")
    for path in sorted(options.scans.glob("*.restored.*")):
        scan, restored = read_rgb(path.with_name(path.name.replace(".restored", ""))), read_rgb(path)
        row(path.name.split(".")[0], f"{gain(scan, restored):+.2f}", f"{gain(~scan, ~restored):+.2f}")
    print(
        f"\n{np.mean([find_damage(read_rgb(path)).mean() for path in photos_in([options.clean])]):.3%} of clean photos"
    )


if __name__ == "__main__":
    main()
