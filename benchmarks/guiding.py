"""How well PatchMatch rebuilds a network's reduced answer, with the reduced truth standing in for that answer."""

import argparse
from dataclasses import replace
from functools import partial
from pathlib import Path

import cv2
import numpy as np

from benchmarks import metrics
from benchmarks.common import heading, row
from benchmarks.suites import cases_of
from inpaint_core import inpaint, methods
from inpaint_core.base.arrays import to_float
from inpaint_core.base.box import Box
from inpaint_core.methods.invented import LAMA
from inpaint_core.methods.patchmatch import fill_like
from inpaint_core.models.inventors import TRAINED_SIDE


def run(case, rebuild, crop, settings):
    ours, theirs = Box.around(crop.hole), Box.around(case.mask)
    truth = to_float(case.truth[Box.of(crop.hole).moved(theirs.x - ours.x, theirs.y - ours.y).slices])
    zoom = min(1, TRAINED_SIDE / max(crop.hole.shape))
    answer = cv2.resize(truth, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    if rebuild:
        yield from fill_like(crop, answer, settings)
    else:
        crop.image[...] = cv2.resize(answer, crop.hole.shape[::-1], interpolation=cv2.INTER_CUBIC)


def guided(case, rebuild):
    listed = methods.METHODS
    methods.METHODS = {"stand-in": replace(LAMA, run=partial(run, case, rebuild), doubts_rim=False)}
    try:
        return inpaint(case.damaged(), case.mask, "stand-in")
    finally:
        methods.METHODS = listed


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("large", type=Path)
    cases = list(cases_of("large", parser.parse_args().large))
    heading("Fill", "PSNR", "Detail", "Perceptual")
    for name, fill in {
        "The answer, enlarged": partial(guided, rebuild=False),
        "The answer, rebuilt from patches": partial(guided, rebuild=True),
        "`auto`, with no answer": lambda case: inpaint(case.damaged(), case.mask),
    }.items():
        psnr, detail, distance = np.transpose(
            [
                [score(result, case) for score in (metrics.psnr, metrics.detail, metrics.perceptual)]
                for case in cases
                for result in [fill(case)]
            ]
        )
        row(name, f"{psnr.mean():.1f}", f"{np.median(detail):.2f}", f"{distance.mean():.3f}")


if __name__ == "__main__":
    main()
