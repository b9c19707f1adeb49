"""Time the study of a large photo, and the clicks that follow it. Fetch sam2-tiny first."""

import argparse
import time
from pathlib import Path

import numpy as np

from benchmarks.common import heading, read_rgb, row
from inpaint_core import select_object
from inpaint_core.finding.objects import prepare
from inpaint_core.finding.objects.choices import choices_for
from inpaint_core.finding.objects.prompt import Prompt
from inpaint_core.models import store
from inpaint_core.models.catalogue import SAM2


def seconds(function, *arguments, **options):
    start = time.perf_counter(), time.process_time()
    function(*arguments, **options)
    return time.perf_counter() - start[0], time.process_time() - start[1]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photo", type=Path)
    parser.add_argument("x", type=int, help="of a point on a thing")
    parser.add_argument("y", type=int)
    options = parser.parse_args()
    pixels = read_rgb(options.photo)
    first = options.x, options.y
    later = [(options.x + across, options.y + down) for across in (-90, 0, 90) for down in (-150, 150, 300)]
    times = {
        "Loading the model": [seconds(store.load, SAM2)],
        "Studying the photo": [seconds(prepare, pixels, lambda _: None)],
        "select_object, first click": [seconds(select_object, pixels, points=[first])],
        "A later click": [seconds(select_object, pixels, points=[first, point]) for point in later],
        "A later click on what must go": [
            seconds(select_object, pixels, points=[first], not_points=[point]) for point in later
        ],
        "The window's choices for a click": [
            seconds(choices_for, pixels, Prompt(None, ((x + 1, y),)), lambda _: None) for x, y in later
        ],
    }
    heading(f"On {pixels[..., 0].size / 1e6:.0f} megapixels, median", "Seconds", "Processor seconds")
    for name, measured in times.items():
        row(name, *(f"{each:.3f}" for each in np.median(measured, axis=0)))


if __name__ == "__main__":
    main()
