"""How many long straight edges a fill carries through a hole, amid a photo and at its border."""

import argparse
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, photos_in, read_rgb, row
from inpaint_core import inpaint

SHORTEST = 110  # pixels
MOST_A_PHOTO = 4
WHOLE = 0.9  # of the hidden length must keep half its contrast, within a pixel of its place
MARGINS = {"Amid the photo": None, "6 pixels from the border": 6, "Over the border": -12}


def edges_in(image):
    """The longest straight edges that lie apart, each as its two complex ends."""
    found = cv2.createLineSegmentDetector(scale=0.5).detect(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY))[0]
    pairs = [] if found is None else found.reshape(-1, 4).view(np.complex64)
    chosen = []
    for ends in sorted(pairs, key=lambda ends: -abs(ends[1] - ends[0])):
        if abs(ends[1] - ends[0]) >= SHORTEST and all(abs(ends.mean() - other.mean()) > 90 for other in chosen):
            chosen.append(ends)
    return chosen[:MOST_A_PHOTO]


def case_of(image, ends, margin):
    """The photo, cut `margin` beyond a round hole on the edge; the hole; the hidden points; the edge's normal."""
    chord = ends[1] - ends[0]
    middle, radius = ends.mean(), min(70, 0.3 * abs(chord))
    if margin is not None:
        left, top = (max(0, round(place - radius - margin)) for place in (middle.real, middle.imag))
        left, top = (left, 0) if abs(chord.real) > abs(chord.imag) else (0, top)
        image, middle = image[top:, left:], middle - complex(left, top)
    ys, xs = np.indices(image.shape[:2])
    points = middle + np.arange(-radius, radius) * chord / abs(chord)
    inside = (points.real > 3) & (points.imag > 3) & (points.real < xs.max() - 3) & (points.imag < ys.max() - 3)
    return image, np.abs(xs + 1j * ys - middle) < radius, points[inside], 1j * chord / abs(chord)


def contrasts(image, points, normal):
    """The step across each point: a pixel to one side, on the spot, and a pixel to the other."""
    grey = cv2.GaussianBlur(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY).astype(np.float32), (0, 0), 1)
    places = (points + np.arange(-3, 4)[:, None] * normal).astype(np.complex64)
    tones = cv2.remap(grey, places.real.copy(), places.imag.copy(), cv2.INTER_LINEAR)
    return tones[4:] - tones[:3]


def share_kept(result, truth, points, normal):
    usual = np.median(contrasts(truth, points, normal)[1])
    return np.mean((contrasts(result, points, normal) / usual).max(axis=0) >= 0.5)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path)
    images = [read_rgb(path) for path in photos_in([parser.parse_args().photos])]
    edges = [(image, ends) for image in images for ends in edges_in(image)]
    heading("The hole", "Edges whole", "Of")
    for name, margin in MARGINS.items():
        cases = (case_of(image, ends, margin) for image, ends in edges)
        shares = [
            share_kept(inpaint(truth, hole), truth, points, normal)
            for truth, hole, points, normal in cases
            if len(points) and share_kept(truth, truth, points, normal) >= 0.97
        ]
        row(name, str(sum(share >= WHOLE for share in shares)), str(len(shares)))


if __name__ == "__main__":
    main()
