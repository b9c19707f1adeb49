"""The speed of this checkout beside that of another, in turns, each in a process of its own. Linux only."""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, photos_in, read_rgb, row
from benchmarks.scaling import discs
from benchmarks.suites import cases_of

ROOT = Path(__file__).parents[1]
COMMAND = "import sys; from app.cli import main; sys.exit(main())"
# It uses only public names, so that it runs on any release.
FILLS = """
import json, re, sys, time
import numpy as np
from inpaint_core import inpaint

def kilobytes(field):
    return int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1])

stored, method, warm = np.load(sys.argv[1]), sys.argv[2], sys.argv[3] == "warm"
if warm:
    mask = np.zeros((120, 120), bool)
    mask[30:90, 30:90] = mask[5, 5:50] = True
    inpaint(np.random.default_rng(0).integers(0, 256, (120, 120, 3), np.uint8), mask, method)
seconds, peak = [], 0
for index in range(len(stored) // 2):
    image, mask = stored[f"image{index}"], stored[f"mask{index}"]
    open("/proc/self/clear_refs", "w").write("5")
    before, start = kilobytes("VmRSS"), time.perf_counter()
    inpaint(image, mask, method)
    seconds.append(time.perf_counter() - start)
    peak = max(peak, kilobytes("VmHWM") - before)
print(json.dumps([np.mean(seconds), peak / 1000]))
"""


def python(checkout, cache, *arguments):
    environment = os.environ | {"PYTHONPATH": str(checkout), "NUMBA_CACHE_DIR": str(cache)}
    command = [sys.executable, "-c", *map(str, arguments)]
    return subprocess.run(command, cwd=checkout, env=environment, check=True, capture_output=True).stdout


def command(*arguments):
    def run(checkout, cache):
        start = time.perf_counter()
        python(checkout, cache, COMMAND, *arguments)
        return [time.perf_counter() - start]

    return run


def fills(folder, pairs, method="auto", state="warm"):
    arrays = {
        f"{name}{index}": array
        for index, pair in enumerate(pairs)
        for name, array in zip(("image", "mask"), pair, strict=True)
    }
    np.savez(folder / "cases.npz", **arrays)
    return lambda checkout, cache: json.loads(python(checkout, cache, FILLS, folder / "cases.npz", method, state))


def jobs(folder, photos, large):
    """Each is a name, a function of a checkout and its cache, and how often to repeat it."""
    image = read_rgb(photos_in([photos])[0])
    mask = discs(image, [(300, 250)], 8000)
    mask[60:63, 100:400] = True
    yield "First `auto` fill of a thin and a thick hole, empty cache", fills(folder, [(image, mask)], state="cold"), 1
    yield "`lacuna-cli --version`", command("--version"), 5
    cv2.imwrite(folder / "photo.jpg", image[..., ::-1])
    cv2.imwrite(folder / "mask.png", mask * np.uint8(255))
    files = folder / "photo.jpg", "--mask", folder / "mask.png", "-o", folder / "out.jpg", "--overwrite"
    yield "A whole `lacuna-cli fill` of a small photo", command("fill", *files), 5
    for suite, method in (
        ("holes", "auto"),
        ("large", "auto"),
        ("scratches", "auto"),
        ("blocks", "auto"),
        ("holes", "wavelet"),
    ):
        pairs = [case[1:] for case in cases_of(suite, large if suite == "large" else photos)]
        yield f"`{method}` on `{suite}`", fills(folder, pairs, method), 1 if method == "wavelet" else 3
    image = max(map(read_rgb, photos_in([large])), key=np.size)
    size = np.array(image.shape[1::-1])
    specks = discs(image, np.random.default_rng(0).random((5000, 2)) * size, 28)
    yield "5,000 specks on 20 megapixels", fills(folder, [(image, specks)]), 3
    yield "A 2-megapixel hole", fills(folder, [(image, discs(image, [size / 2], 2_000_000))]), 3


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="a checkout of the release to compare with")
    parser.add_argument("photos", type=Path)
    parser.add_argument("large", type=Path)
    options = parser.parse_args()
    heading("Job", "This, seconds", "The other", "Share of its time", "Peak MB, this and the other")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for title, run, repeats in jobs(folder, options.photos, options.large):
            turns = partial(run, ROOT, folder / "ours"), partial(run, options.other.resolve(), folder / "theirs")
            ours, theirs = np.median([[turn() for turn in turns] for _ in range(repeats)], axis=0)
            peaks = " and ".join(f"{each[1]:.0f}" for each in (ours, theirs) if len(each) > 1)
            row(title, f"{ours[0]:.3f}", f"{theirs[0]:.3f}", f"{ours[0] / theirs[0]:.2f}", peaks)


if __name__ == "__main__":
    main()
