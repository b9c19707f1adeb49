"""Finding foxing, mould, ink, fly specks and small flakes, each as a piece with a confidence.

What the network cannot know is added here: spots seldom come alone, and a bold mark in a busy part of the picture
is likelier a button or a flower, and a greater loss if it is. The weights were chosen on real prints.
"""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.resizing import resized
from inpaint_core.finding.pieces import MOST_PIECES, Pieces
from inpaint_core.finding.spots.measures import Sampler, mean_outside, nearby, structure
from inpaint_core.finding.spots.network import Survey

OUTLINE = -1.0  # log-odds
PLAIN = 1.5
RIM = 1  # pixels of the working copy
SPAN = 12.0
"""The range of log-odds that the slider covers."""


class Measures(NamedTuple):
    """Each has one value for each piece. Most are logarithms of a measure over its usual value."""

    bias: Array
    near: Array
    far: Array
    size: Array
    contrast: Array
    boldness: Array
    structure: Array
    off_hue: Array
    company: Array
    ornament: Array
    feature: Array


WEIGHTS = {
    "bias": 1.7,
    "near": 0.5,
    "far": 0.35,
    "size": -1.5,
    "contrast": -0.6,
    "boldness": -1.8,
    "structure": -1.25,
    "off_hue": 0.8,
    "company": 0.9,
    "ornament": -3.5,
    "feature": -8.0,
}


def spot_pieces(survey: Survey, shape: tuple[int, ...]) -> Pieces:
    """With labels of this shape, which is the photo's."""
    labels, measures = measured(survey)
    odds = sum(WEIGHTS[name] * values for name, values in measures._asdict().items())
    confidence = np.clip(0.5 + odds / SPAN, 0, 1).astype(np.float32)
    rimmed = cv2.dilate(labels, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (2 * RIM + 1,) * 2))
    halo = np.maximum(survey.near.spots, survey.far.spots) > OUTLINE
    rimmed = np.where(rimmed > 0, rimmed, nearby(rimmed) * halo)
    inside = resized((rimmed > 0).view(np.uint8) * np.uint8(255), shape) > 100
    numbers = cv2.resize(nearby(rimmed), shape[1::-1], interpolation=cv2.INTER_NEAREST_EXACT)
    return Pieces(numbers * inside, confidence)


def measured(survey: Survey) -> tuple[Array, Measures]:
    """The labels of all that may be a spot in the working copy, and what is known of each."""
    near, far = survey.near.spots, survey.far.spots
    outline = np.maximum(near, (near + far) / 2) > OUTLINE
    count, labels = cv2.connectedComponents(outline.view(np.uint8))
    labels = (labels * (labels <= MOST_PIECES)).astype(np.uint16)
    under = Sampler(labels, min(count, MOST_PIECES + 1), labels.shape)
    damage = dilated(outline | (survey.near.lines > 0), 2)
    belief = under.peak(near)
    contrast = under.peak(np.abs(survey.grey - mean_outside(survey.grey, damage, 4)))
    return labels, Measures(
        bias=np.ones(len(belief)),
        near=belief.clip(-2, 5),
        far=under.peak(far).clip(-4, 4),
        size=np.log(under.sizes.clip(12) / 12),
        contrast=np.log(contrast.clip(0.04) / 0.1),
        boldness=np.log((under.sizes * contrast**2 / 10).clip(1)),
        structure=np.log(under.mean(structure(survey.grey, damage)).clip(0.003) / 0.008),
        off_hue=np.log(under.peak(_off_hue(survey.view, damage)).clip(2, 12) / 2),
        company=np.full(len(belief), np.log(np.clip(np.count_nonzero(belief > PLAIN) / 30, 0.1, 2))),
        ornament=under.peak(survey.ornaments),
        feature=under.mean(survey.features),
    )


def _off_hue(view: Array, damage: Mask) -> Array:
    """How far a pixel's hue is from any that a monochrome print has at its lightness. Less, on a colour print."""
    lightness, *hues = cv2.split(cv2.cvtColor(cv2.GaussianBlur(view, (0, 0), 0.8), cv2.COLOR_RGB2Lab))
    counts = cv2.blur(np.bincount(lightness[~damage], minlength=256).astype(np.float32), (1, 15))
    offsets, colourful = [], 0.0
    for hue in hues:
        sums = cv2.blur(np.bincount(lightness[~damage], hue[~damage] - 128.0, 256).astype(np.float32), (1, 15))
        offset = hue - np.float32(128) - cv2.LUT(lightness, sums / counts.clip(1e-3))
        colourful += float(np.abs(offset[::3, ::3]).mean())
        offsets.append(offset - mean_outside(offset, damage, 4))
    off = np.hypot(*offsets)
    return np.asarray(off / max(1, float(np.percentile(off[::3, ::3], 95)) / 1.5, colourful / 2.5))
