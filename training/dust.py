"""Train the network behind `find_damage` on drawn dust. docs/licences.md names the outlines of real marks.

python -m training.dust PHOTOS OUTLINES.json
"""

from collections import deque
from pathlib import Path

import cv2
import numpy as np
import torch
from torch import nn
from torch.nn.functional import binary_cross_entropy_with_logits, interpolate

from inpaint_core.finding.dust.network import features
from training.drawing.dust import read_outlines
from training.drawing.film import random_scale, scanned, training_tile
from training.drawing.sheet import spread
from training.export import export
from training.loop import parser_for, train
from training.photos import read_photos
from training.unet import UNet

WIDTHS = (16, 32, 48, 64)
FEATURES, CONTRASTS = 5, 3
SIDE = 96
BATCH = 12
CLEAN_SHARE = 0.12
OTHER_KIND_SHARE = 0.06


class DustNetwork(UNet):
    """From `features` to the log-odds that a mark spoils each pixel.

    It answers with a bias and a weight for each of the features that measure contrast. So it need only learn where
    marks are: their exact outlines come from the picture.
    """

    def __init__(self):
        super().__init__(FEATURES, WIDTHS)
        self.head = nn.Conv2d(WIDTHS[0], 1 + CONTRASTS, 1)
        self.head.bias.data = torch.tensor([-5.0] + [0.5] * CONTRASTS)

    def forward(self, planes):
        bias, *weights = interpolate(self.head(self.decoded(planes)), scale_factor=2.0).split(1, dim=1)
        return bias + sum(weight * planes[:, index, None] for index, weight in enumerate(weights))


def example(photos, outlines, rng):
    """Features, labels and weights. A pixel counts by how far it stands out, since a mistake there shows as much."""
    scale = random_scale(rng)
    tile = training_tile(photos[rng.integers(len(photos))], SIDE, scale, rng)
    amount = 0 if rng.random() < CLEAN_SHARE else spread(rng, 3, 40) * min(1, 0.35 / scale)
    scan = scanned(tile, scale, amount, outlines, rng)
    dark = scan.dark != (rng.random() < OTHER_KIND_SHARE)
    contrast = cv2.absdiff(scan.dirty, cv2.medianBlur(scan.dirty, 5))
    weights = 1 + np.minimum(contrast, 64)[None] / np.float32(8)
    return features(scan.dirty, dark), scan.damage[int(dark), None].astype(np.float32), weights


def main():
    parser = parser_for(__doc__, "dust.onnx", 26000)
    parser.add_argument("outlines", type=Path)
    options = parser.parse_args()
    photos = [cv2.cvtColor(photo, cv2.COLOR_RGB2GRAY) for photo in read_photos(options.photos)]
    outlines, recent = read_outlines(options.outlines), deque(maxlen=2000)
    network = DustNetwork().to(memory_format=torch.channels_last)

    def draw(rng):
        """Half is new. The rest is recent examples in a mirror, since making one costs half as much as learning it."""
        examples = [example(photos, outlines, rng) for _ in range(BATCH // 2)]
        recent.extend(examples)
        examples += [
            [part[..., ::-1] for part in recent[index]] for index in rng.integers(len(recent), size=BATCH // 2)
        ]
        parts = [torch.from_numpy(np.stack(part)) for part in zip(*examples, strict=True)]
        return [part.contiguous(memory_format=torch.channels_last) for part in parts]

    def loss_of(planes, labels, weights):
        return binary_cross_entropy_with_logits(network(planes), labels, weights)

    train(network, draw, loss_of, options, rate=0.012)
    export(network, {"features": torch.zeros(1, FEATURES, SIDE, SIDE)}, ["odds"], (2, 3), options.output)


if __name__ == "__main__":
    main()
