"""Score methods and peers on a folder of undamaged photos, in one run."""

import argparse
import importlib.util
from pathlib import Path

import numpy as np

from benchmarks import metrics
from benchmarks.common import heading, row, timed
from benchmarks.peers import PEERS, filler
from benchmarks.sheets import close_up, save_grid
from benchmarks.suites import SUITES, cases_of


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("suite", choices=SUITES)
    parser.add_argument("methods", nargs="+", help=f"ours, or {', '.join(PEERS)}")
    parser.add_argument("--sheet", type=Path, help="write close-ups of every fill here")
    options = parser.parse_args()

    cases = list(cases_of(options.suite, options.folder))
    perceptual = SUITES[options.suite].wide and importlib.util.find_spec("safetensors")
    print(f"{len(cases)} cases, {np.mean([case.mask.sum() for case in cases]):,.0f} pixels to fill in each\n")
    heading("Method", "Seconds", "PSNR", "Detail", *["Perceptual"] * bool(perceptual))
    columns = {"damaged": [close_up(case.damaged(), case.mask) for case in cases]}
    for name in options.methods:
        fill = filler(name)
        if name not in PEERS:
            fill(cases[0].damaged(), cases[0].mask)  # Compiles and loads, before the clock starts.
        # All fills come first, because the threads of the scoring would disturb their times.
        results, seconds = zip(*(timed(fill, case.damaged(), case.mask) for case in cases), strict=True)
        cells = [f"{np.mean(seconds):.3f}", f"{np.mean(list(map(metrics.psnr, results, cases))):.2f}"]
        cells.append(f"{np.median(list(map(metrics.detail, results, cases))):.2f}")
        if perceptual:
            cells.append(f"{np.mean(list(map(metrics.perceptual, results, cases))):.3f}")
        row(f"`{name}`", *cells)
        columns[name] = [close_up(result, case.mask) for result, case in zip(results, cases, strict=True)]
    if options.sheet:
        save_grid(columns, options.sheet)


if __name__ == "__main__":
    main()
