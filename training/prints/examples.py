"""Batches of drawn sheets, and how far the network is off on them."""

import cv2
import numpy as np
import torch
from torch.nn.functional import binary_cross_entropy_with_logits

from inpaint_core.finding.prints.network import features_of
from training.prints.drawing import pick
from training.prints.sheets import draw

BATCH = 12
SIZES = [(224, 320)] * 4 + [(256, 288), (192, 288), (192, 352), (224, 256), (128, 480)]
_AROUND = np.ones((3, 3), np.uint8)


def example(rng, photos, size):
    pixels, labels, _ = draw(rng, photos, size)
    turns = pick(rng, 0, 2)
    pixels, labels = (np.ascontiguousarray(np.rot90(each, turns)) for each in (pixels, labels))
    edges = np.float32(cv2.morphologyEx(labels, cv2.MORPH_GRADIENT, _AROUND) > 0)
    edges = np.minimum(1.6 * cv2.blur(edges, (3, 3)), 1)
    maps = [
        cv2.resize(each, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA) for each in (np.float32(labels > 0), edges)
    ]
    return features_of(pixels), np.array(maps), np.float32([edges.any()])


def batch(rng, photos):
    size = pick(rng, *SIZES)[:: pick(rng, 1, -1)]
    examples = [example(rng, photos, size) for _ in range(BATCH)]
    features, maps, is_scan = (torch.from_numpy(np.array(each)) for each in zip(*examples, strict=True))
    return features.permute(0, 3, 1, 2), maps, is_scan


def loss_of(outputs, maps, is_scan):
    logits, scan_logits = (each.float() for each in outputs)
    found, edges = logits[:, 1].sigmoid(), maps[:, 1]
    dice = 1 - (2 * (found * edges).sum() + 1) / ((found**2).sum() + (edges**2).sum() + 1)
    # An edge between two prints is rare, and to miss it joins them.
    between = 1 + 2 * (edges > 0.3) * (maps[:, 0] > 0.9)
    return (
        binary_cross_entropy_with_logits(logits[:, 0], maps[:, 0])
        + 4 * binary_cross_entropy_with_logits(logits[:, 1], edges, between)
        + dice
        + 0.15 * binary_cross_entropy_with_logits(scan_logits, is_scan)
    )
