"""How often each of Compare's scores prefers the fill that looks right, over two holes a photo."""

import argparse
from pathlib import Path

import cv2
import numpy as np

from benchmarks.common import heading, photos_in, read_rgb, row
from inpaint_core.base.area import Area
from inpaint_core.base.sparse_copy import SparseCopy
from inpaint_core.compare.scores import Truth
from inpaint_core.compare.spoil import damage_mask

WRONG = "a blur of the truth", "that blur with noise", "another part of the photo"


def scores_of(clean, seed):
    """Of the truth moved by a few pixels, which has the right texture, and then of each of `WRONG`."""
    mask = damage_mask("hole", clean.shape, seed)
    blur = cv2.GaussianBlur(clean, (0, 0), 4)
    noisy = (blur + np.random.default_rng(seed).normal(0, 25, (*mask.shape, 1))).clip(0, 255)
    fills = np.roll(clean, (7, 5), (0, 1)), blur, noisy, np.roll(clean, np.array(mask.shape) // 2, (0, 1))
    area = Area.of(mask)
    truth = Truth(clean, clean, area)
    for fill in fills:
        result = SparseCopy(clean)
        result.set_values(area, fill[mask])
        scores = truth.score(result)
        yield scores.psnr_mask, scores.ssim_mask, -scores.perceptual


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path)
    photos = enumerate(map(read_rgb, photos_in([parser.parse_args().photos])))
    scores = np.array([list(scores_of(clean, 2 * index + turn)) for index, clean in photos for turn in (0, 1)])
    heading(f"Of {len(scores)} holes, the right texture out of place beats", "PSNR", "SSIM", "Perceptual")
    for index, name in enumerate(WRONG, 1):
        row(name, *(scores[:, 0] > scores[:, index]).sum(axis=0))


if __name__ == "__main__":
    main()
