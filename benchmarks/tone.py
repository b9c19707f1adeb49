"""Restore photos faded in several ways, and score the mean CIEDE2000 against per-channel auto-levels."""

import argparse
from pathlib import Path

import cv2
import numpy as np
from skimage.color import deltaE_ciede2000, rgb2lab

from benchmarks.common import heading, photos_in, read_rgb, row, timed
from inpaint_core import restore_tone
from inpaint_core.base.arrays import from_float, to_float
from inpaint_core.retouch.tone import Tone, automatic_tone
from training.drawing.fading import faded, stretched


def by_channel(change, photo):
    """Apply a function of the training script's layout to an image."""
    changed = change(to_float(photo).reshape(1, -1, 3).transpose(0, 2, 1).copy())
    return from_float(np.ascontiguousarray(changed[0].T).reshape(photo.shape), np.uint8)


def dye_loss(photo, random):
    return by_channel(lambda pixels: faded(pixels, random, varied_share=0), photo)


def many_ills(photo, random):
    return by_channel(lambda pixels: faded(pixels, random, varied_share=1), photo)


def crossed_casts(photo, random):
    """Kept out of training. It works in CIELAB: a short range, weak colour, and unlike casts in shadow and light."""
    lab = cv2.cvtColor(to_float(photo), cv2.COLOR_RGB2Lab)
    level = lab[..., :1] / 100
    black, white = random.uniform((12, 82), (32, 95))
    shadows, lights = random.uniform((-8, -12), (24, 14)), random.uniform((-3, 2), (8, 18))
    lab[..., 1:] = lab[..., 1:] * random.uniform(0.5, 0.85, 2) + shadows + level * (lights - shadows)
    lab[..., :1] = black + (white - black) * level ** random.uniform(0.8, 1.15)
    return from_float(cv2.cvtColor(lab, cv2.COLOR_Lab2RGB), np.uint8)


KINDS = {
    "Sound": lambda photo, random: photo,
    "Dye loss": dye_loss,
    "Many ills": many_ills,
    "Crossed casts (not trained on)": crossed_casts,
}


def auto_levels(photo):
    low, high = np.percentile(photo[::2, ::2], (0.5, 99.5), axis=(0, 1))
    return from_float((photo - low) / np.maximum(high - low, 1), np.uint8)


def error(result, truth):
    return deltaE_ciede2000(rgb2lab(result[::8, ::8]), rgb2lab(truth[::8, ::8])).mean()


def speeds(photo):
    large = cv2.resize(crossed_casts(photo, np.random.default_rng(0)), (8660, 5774))
    automatic_tone(photo)
    measured, measuring = timed(automatic_tone, large)
    tiles = [large[:256, x : x + 256].copy() for x in range(0, 32 * 256, 256)]
    tone = Tone(measured.fade, contrast=0.2)
    heading("50 megapixels", "ms")
    row("Measuring", f"{1000 * measuring:.0f}")
    row("A slider's frame of 32 tiles", f"{1000 * timed(lambda: [tone.apply(tile) for tile in tiles])[1]:.1f}")
    row("Applying to all of it", f"{1000 * timed(tone.apply, large)[1]:.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, nargs="+", help="folders of well-lit photos that were not trained on")
    parser.add_argument("--repeats", type=int, default=2)
    options = parser.parse_args()
    photos = [by_channel(stretched, read_rgb(path)) for path in photos_in(options.photos)]
    heading("Fading", "Untouched", "Auto-levels", "restore_tone", "Share of auto-levels' error")
    for name, fade in KINDS.items():
        random = np.random.default_rng(0)
        scans = ((fade(truth, random), truth) for truth in photos * options.repeats)
        errors = [[error(mend(scan), truth) for mend in (np.copy, auto_levels, restore_tone)] for scan, truth in scans]
        means = np.mean(errors, axis=0)
        row(name, *(f"{mean:.2f}" for mean in means), f"{means[2] / means[1]:.2f}")
    print()
    speeds(photos[0])


if __name__ == "__main__":
    main()
