"""Rerun each paper's kind of experiment, and set its claim against the result."""

import argparse
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from inpaint_core import inpaint
from inpaint_core.compare.spoil import damage_mask
from tests import scenes
from tests.benchmarks import metrics
from tests.benchmarks.common import cases_for, heading, photos_in, row, timed
from tests.benchmarks.sheets import close_up, save_grid

BASELINE = {"method": "exemplar", "search": "whole"}


def run(cases, **settings):
    inpaint(cases[0].damaged(), cases[0].mask, **settings)
    results, seconds = zip(*(timed(inpaint, case.damaged(), case.mask, **settings) for case in cases), strict=True)
    return SimpleNamespace(
        results=results,
        seconds=np.mean(seconds),
        whole=np.array([scenes.psnr(result, case.truth) for result, case in zip(results, cases, strict=True)]),
        psnr=np.mean(list(map(metrics.psnr, results, cases))),
        structure=np.mean(list(map(metrics.structure, results, cases))),
        detail=np.median(list(map(metrics.detail, results, cases))),
    )


def claim(method, words, result, holds):
    row(f"`{method}`", words, result, "yes" if holds else "**no**")


def faster(method, words, ours, theirs, factor=1):
    times = f"{1000 * ours.seconds:.0f} ms against {1000 * theirs.seconds:.0f}"
    claim(method, words, times, ours.seconds * factor < theirs.seconds)


def higher(method, words, ours, theirs, figure="psnr"):
    ours, theirs = (np.mean(getattr(each, figure)) for each in (ours, theirs))
    name = {"psnr": "mask PSNR", "whole": "whole PSNR"}.get(figure, figure)
    claim(method, words, f"{name} {ours:.2f} against {theirs:.2f}", ours > theirs)


def thinned(case):
    """With scratches 1 to 3 pixels wide, made by drawing them three times as large."""
    height, width = case.mask.shape
    large = damage_mask("scratches", (3 * height, 3 * width), int(case.mask.sum()))
    return case._replace(mask=large.reshape(height, 3, width, 3).mean(axis=(1, 3)) > 0.3)


def pyramid(photos):
    stains = cases_for(photos, "dust")
    for words, cases in {"thin scratches": list(map(thinned, stains)), "small stains": stains}.items():
        ours, theirs = (run(cases, method=name) for name in ("pyramid", "navier-stokes"))
        spread = f"{ours.whole.mean():.1f} dB ({ours.whole.min():.1f} to {ours.whole.max():.1f})"
        claim("pyramid", f"40 to 50 dB over the whole image on {words}", spread, ours.whole.mean() >= 40)
        higher("pyramid", f"above `navier-stokes` on {words}", ours, theirs, "whole")


def hadhoud(photos, textures):
    for damage in ("scratches", "text"):
        ours, theirs = (run(cases_for(photos, damage), method=name) for name in ("hadhoud", "oliveira"))
        faster("hadhoud", f"faster than `oliveira` on {damage}", ours, theirs)
        higher("hadhoud", f"less blur than `oliveira` on {damage}", ours, theirs, "detail")
    cases = cases_for(textures, "hole")
    ours = run(cases, method="hadhoud")
    words = "removes an object from a regular ground better than `oliveira`"
    higher("hadhoud", f"{words} as published", ours, run(cases, method="oliveira", start="black", iterations=100))
    higher("hadhoud", f"{words} with our defaults", ours, run(cases, method="oliveira"))


def patches(photos, textures, folder):
    cases = cases_for(photos, "hole")
    baseline, wavelet = run(cases, **BASELINE), run(cases, method="wavelet")
    gains = wavelet.whole - baseline.whole
    spread = f"median {np.median(gains):+.2f} dB ({gains.min():+.2f} to {gains.max():+.2f})"
    claim("wavelet", "0.45 to 3.81 dB over the baseline", spread, np.median(gains) >= 0.45)
    faster("wavelet", "much faster than the baseline (twice or more)", wavelet, baseline, 2)
    multiscale = run(cases, method="multiscale", search="whole")
    faster("multiscale", "faster than the baseline, also searching the whole photo", multiscale, baseline)
    higher("multiscale", "better large structure", multiscale, baseline, "structure")
    uses = {"objects": cases, "textures": cases_for(textures, "hole"), "blocks": cases_for(photos, "blocks")}
    for use, cases in uses.items():
        theirs, ours = run(cases, **BASELINE), run(cases, method="nonlocal", search="whole")
        higher("nonlocal", f"better than the baseline on {use}", ours, theirs)
        columns = {"damaged": [case.damaged() for case in cases], "exemplar": theirs.results, "nonlocal": ours.results}
        masks = [case.mask for case in cases]
        save_grid(
            {title: list(map(close_up, images, masks)) for title, images in columns.items()}, folder / f"{use}.jpg"
        )


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--photos", type=Path, nargs="+", required=True, metavar="FOLDER")
    parser.add_argument("--textures", type=Path, nargs="+", required=True, metavar="FOLDER")
    parser.add_argument("--sheets", type=Path, default=Path("build/claims"), help="the folder for nonlocal's pictures")
    options = parser.parse_args()
    options.sheets.mkdir(parents=True, exist_ok=True)
    photos, textures = photos_in(options.photos), photos_in(options.textures)
    heading("Method", "Claim", "Result", "Holds")
    pyramid(photos)
    hadhoud(photos, textures)
    patches(photos, textures, options.sheets)


if __name__ == "__main__":
    main()
