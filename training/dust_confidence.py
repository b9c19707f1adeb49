"""Print the weights in inpaint_core/finding/dust/confidence.py, for the present network. It needs no PyTorch.

    python -m training.dust_confidence OUTLINES.json PHOTO...

They come from a logistic regression on whole synthetic scans. A mark counts by the error that filling it removes or
adds, as a share of its scan's.
"""

import argparse
from pathlib import Path

import cv2
import numpy as np

from inpaint_core import inpaint
from inpaint_core.finding.dust.confidence import may_be_spoilt, measures_of
from inpaint_core.finding.dust.network import look
from training.drawing.dust import read_outlines
from training.drawing.dust_decoys import with_decoys
from training.drawing.film import scanned
from training.drawing.sheet import spread

SEED = 0
PIXELS = 400_000
TILE = 96
CLEAN_SHARE = 0.15
LEAST_ERROR = 3.0  # A clean scan counts as if it had this mean squared error.
HARM_WEIGHT = 1.4  # A detail that is lost is worse than a speck that stays.
RIDGE = 1e-3


def scan_of(photo, outlines, rng):
    zoom = min(1, (PIXELS / photo.size) ** 0.5)
    picture = cv2.resize(photo, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA).astype(np.float32)
    for y, x in rng.integers(np.subtract(picture.shape, TILE), size=(8, 2)):
        tile = picture[y : y + TILE, x : x + TILE]
        tile += (with_decoys(tile.copy(), rng) - tile) * np.outer(*[np.hanning(TILE) ** 0.5] * 2)
    amount = 0 if rng.random() < CLEAN_SHARE else spread(rng, 20, 600)
    return scanned(picture, rng.uniform(0.15, 0.3), amount, outlines, rng)


def marks_of(scan):
    """Each mark's measures, and the share of the scan's error that filling it removes."""
    odds = look(scan.dirty, lambda: None)
    labels, measures = measures_of(odds, scan.dirty)
    cross = cv2.getStructuringElement(cv2.MORPH_CROSS, (3, 3))
    labels = cv2.dilate(labels.astype(np.float32), cross).astype(int) * may_be_spoilt(odds)
    filled = inpaint(scan.dirty, labels > 0, grain=0)
    before, after = (np.square(each.astype(float) - scan.clean) for each in (scan.dirty, filled))
    gains = np.bincount(labels.ravel(), (before - after).ravel(), len(measures))
    return measures[1:], gains[1:] / (before.sum() + LEAST_ERROR * before.size)


def fitted(measures, gains):
    counts = np.abs(gains) * np.where(gains < 0, HARM_WEIGHT, 1)
    weights = np.zeros(measures.shape[1])
    for _ in range(30):
        chance = 1 / (1 + np.exp(-measures @ weights))
        curvature = (measures.T * counts * chance * (1 - chance)) @ measures + RIDGE * np.eye(len(weights))
        weights += np.linalg.solve(curvature, measures.T @ (counts * ((gains > 0) - chance)) - RIDGE * weights)
    return weights


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("outlines", type=Path)
    parser.add_argument("photos", nargs="+", type=Path)
    options = parser.parse_args()
    outlines, rng = read_outlines(options.outlines), np.random.default_rng(SEED)
    photos = (cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) for path in sorted(options.photos))
    measures, gains = zip(*(marks_of(scan_of(photo, outlines, rng)) for photo in photos), strict=True)
    print(fitted(np.concatenate(measures), np.concatenate(gains)).round(2).tolist())


if __name__ == "__main__":
    main()
