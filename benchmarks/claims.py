"""Rerun each paper's kind of experiment on many seeded masks, and set its claim against the result."""

import argparse
import os
import time
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np

from benchmarks import metrics
from benchmarks.common import Case, heading, photos_in, read_rgb, row
from inpaint_core import inpaint
from inpaint_core.compare.spoil import damage_mask

SIDE = 320  # The patch methods get a square of each photo, because a search of the whole is slow.
CRIMINISI = {"method": "exemplar", "search": "whole"}
PUBLISHED_OLIVEIRA = {"method": "oliveira", "start": "black", "iterations": 100}


class Figures(NamedTuple):
    """Each is an array of photos x sets of masks."""

    seconds: np.ndarray
    whole: np.ndarray
    psnr: np.ndarray
    structure: np.ndarray
    detail: np.ndarray


class Experiment:
    """One kind of damage, drawn `sets` times on each photo."""

    def __init__(self, paths, damage, sets, side=None):
        self.sets = sets
        self.cases = []
        for path in paths:
            photo = read_rgb(path)
            self.cases += [_case(f"{path.stem}-{number}", photo, damage, side) for number in range(sets)]

    def run(self, **settings):
        inpaint(self.cases[0].damaged(), self.cases[0].mask, **settings)
        figures = [_measured(case, settings) for case in self.cases]
        return Figures(*np.transpose(figures).reshape(len(Figures._fields), -1, self.sets))


def _case(name, truth, damage, side):
    seed = zlib.crc32(name.encode())
    if side:
        top, left = np.random.default_rng(seed).integers(np.maximum(np.subtract(truth.shape[:2], side), 0) + 1)
        truth = truth[top : top + side, left : left + side].copy()
    if damage != "thin scratches":
        return Case(name, truth, damage_mask(damage, truth.shape, seed))
    # Drawn three times as large, they come out 1 to 3 pixels wide.
    height, width = truth.shape[:2]
    large = damage_mask("scratches", (3 * height, 3 * width), seed).view(np.uint8)
    return Case(name, truth, sum(large[y::3, x::3] for y, x in np.ndindex(3, 3)) >= 3)


def _measured(case, settings):
    damaged = case.damaged()
    started = time.process_time()
    result = inpaint(damaged, case.mask, **settings)
    seconds = time.process_time() - started
    psnr = metrics.psnr(result, case)
    whole = psnr - 10 * np.log10(case.mask.mean())
    return seconds, whole, psnr, metrics.structure(result, case), metrics.detail(result, case)


def report(method, words, values, needed, style="{:+.2f}"):
    """The claim holds in a set of masks if the median of `values` over its photos is above `needed`."""
    of_sets = np.median(values, axis=0)
    held = np.count_nonzero(of_sets > needed)
    verdict = {0: "**no**", len(of_sets): "yes"}.get(held, f"**in {held} of {len(of_sets)} sets**")
    ranges = (np.percentile(values, (10, 90)), (of_sets.min(), of_sets.max()))
    spreads = [" to ".join(map(style.format, ends)) for ends in ranges]
    row(f"`{method}`", words, style.format(np.median(values)), *spreads, verdict)


def faster(method, words, ours, theirs, factor=1):
    report(method, f"{words}, times", theirs.seconds / ours.seconds, factor, "{:.1f}")


def pyramid(photos, sets):
    for damage, words in {"thin scratches": "thin scratches", "dust": "small stains"}.items():
        experiment = Experiment(photos, damage, sets)
        ours = experiment.run(method="pyramid")
        black = experiment.run(method="pyramid", start="black")
        theirs = experiment.run(method="navier-stokes")
        report("pyramid", f"40 dB or more over the whole photo on {words}", ours.whole, 40, "{:.1f}")
        report("pyramid", f"Above `navier-stokes` on {words}, dB", ours.psnr - theirs.psnr, 0)
        report("pyramid", "The same with `start=black`, dB", black.psnr - theirs.psnr, 0)
        brief = experiment.run(method="pyramid", start="black", repeats=6)
        report("pyramid", "The same in as few repeats as from the rim, dB", brief.psnr - theirs.psnr, 0)


def hadhoud(photos, textures, sets):
    experiment = Experiment(photos, "scratches", sets)
    ours = experiment.run(method="hadhoud")
    theirs = experiment.run(**PUBLISHED_OLIVEIRA)
    faster("hadhoud", "Faster than Oliveira's on scratches", ours, theirs)
    report("hadhoud", "Less blur there, detail", ours.detail - theirs.detail, 0)
    report("oliveira", "Better than Hadhoud's on scratches, dB", theirs.psnr - ours.psnr, 0)
    experiment = Experiment(textures, "hole", sets, SIDE)
    ours = experiment.run(method="hadhoud")
    published = experiment.run(**PUBLISHED_OLIVEIRA)
    default = experiment.run(method="oliveira")
    report("hadhoud", "Better than Oliveira's on a hole in a texture, dB", ours.psnr - published.psnr, 0)
    report("hadhoud", "The same against our default `oliveira`, dB", ours.psnr - default.psnr, 0)


def holes(ground, paths, sets):
    experiment = Experiment(paths, "hole", sets, SIDE)
    baseline = experiment.run(**CRIMINISI)
    wavelet = experiment.run(method="wavelet")
    near = experiment.run(method="exemplar")
    report("wavelet", f"0.45 dB or more over Criminisi's on {ground}", wavelet.psnr - baseline.psnr, 0.45)
    report("wavelet", "The same against our default `exemplar`", wavelet.psnr - near.psnr, 0.45)
    faster("wavelet", f"Twice as fast as Criminisi's on {ground}", wavelet, baseline, 2)
    multiscale = experiment.run(method="multiscale", search="whole")
    faster("multiscale", f"Faster than Criminisi's on {ground}", multiscale, baseline)
    report("multiscale", f"Better structure on {ground}, dB", multiscale.structure - baseline.structure, 0)
    nonlocal_mean(ground, experiment, baseline)


def nonlocal_mean(ground, experiment, baseline):
    published = experiment.run(method="nonlocal", search="whole", order="paper")
    ours = experiment.run(method="nonlocal", search="whole")
    report("nonlocal", f"Better than Criminisi's on {ground}, dB", published.psnr - baseline.psnr, 0)
    report("nonlocal", "The same in our default order, dB", ours.psnr - baseline.psnr, 0)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photos", type=Path, nargs="+", required=True, metavar="FOLDER")
    parser.add_argument("--textures", type=Path, nargs="+", required=True, metavar="FOLDER")
    parser.add_argument("--sets", type=int, default=5, help="how many masks each photo gets")
    options = parser.parse_args()
    os.environ["LACUNA_THREADS"] = "1"
    photos = photos_in(options.photos)
    textures = photos_in(options.textures)
    heading("Method", "Claim", "Median", "Middle 80 % of masks", "Medians of the sets", "Holds")
    pyramid(photos, options.sets)
    hadhoud(photos, textures, options.sets)
    holes("photos", photos, options.sets)
    holes("textures", textures, options.sets)
    blocks = Experiment(photos, "blocks", options.sets, SIDE // 2)
    nonlocal_mean("lost blocks", blocks, blocks.run(**CRIMINISI))


if __name__ == "__main__":
    main()
