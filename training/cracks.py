"""Train the crack finder on drawn damage.

python -m training.cracks PHOTOS --checkpoint first.pt
python -m training.cracks PHOTOS --refine first.pt
"""

from itertools import count
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np
import torch
from torch import nn
from torch.nn.functional import binary_cross_entropy_with_logits, pixel_shuffle

from training.drawing.cracks import damaged
from training.drawing.prints import SIDE, grown, magnified, printed, scanned, scene
from training.drawing.sheet import blur, spread
from training.export import export
from training.loop import parser_for, train
from training.photos import Scenes
from training.resnet import BORROWED, MEAN, SPREAD, ResNetUNet

BATCH, REPLAYED = 12, 3
SOFT_AFTER = 2400
"""Soft damage, which is the most like a fold of cloth or skin, comes only after this many steps."""
REFINING_RATE = 0.5
REFINED_SHARE = 0.4
"""Refined weights miss more cracks and the first ones mark more that is sound. A blend beats both."""
UNDAMAGED_SHARE = 0.27
MAGNIFIED_SHARE = 0.12
"""These show the damage as a large scan does: wide and soft."""
LEAST_CONTRAST = 0.018
"""Damage that is fainter than this counts neither way."""


class Example(NamedTuple):
    picture: np.ndarray
    presence: np.ndarray
    """1 on damage and the pixels next to it."""
    presence_weight: np.ndarray
    extent: np.ndarray
    """1 on exactly the pixels that the damage changed."""
    extent_weight: np.ndarray
    """0 away from damage: the extent answers "if there is a crack here, how wide is it?"."""


class CrackNetwork(ResNetUNet):
    """N x 1 x H x W grey from 0 to 1, to N x 2 x H x W logits: presence and extent."""

    def __init__(self):
        super().__init__(1, (64, 48, 16, 16))
        self.head = nn.Conv2d(16, 8, 3, padding=1)
        self.head.bias.data = torch.tensor([-3.0] * 4 + [-1.0] * 4)

    def forward(self, grey):
        return pixel_shuffle(self.head(self.decoded((grey - MEAN) / SPREAD)), 2).float()


def example(rng, scene, soft):
    picture, black, white = printed(rng, scene)
    cover, change = np.zeros((2, SIDE, SIDE), np.float32)
    sound = picture
    for _ in range(0 if rng.random() < UNDAMAGED_SHARE else rng.integers(1, 4)):
        before = picture
        picture, covered = np.float32(damaged(rng, before, black, white, soft))
        cover = np.maximum(cover, covered)
        change = np.maximum(change, np.abs(picture.clip(0, 1) - before) * (covered > 0.05))
    softness = spread(rng, 0.3, 1.1)
    layers = [blur(layer, softness) for layer in (picture, cover, change, np.abs(sound - blur(sound, 1.5)))]
    if rng.random() < MAGNIFIED_SHARE:
        zoom = rng.uniform(1.3, 2.6)
        layers = [magnified(layer, zoom) for layer in layers]
    return Example(scanned(rng, layers[0], sharpen=rng.random() < 0.25), *targets(*layers[1:]))


def targets(cover, change, texture):
    extent = np.float32((cover > 0.2 * grown(cover, 5)) & (cover > 0.04))
    presence = grown(extent, 3)
    seen = grown(change, 7) > LEAST_CONTRAST + 0.8 * blur(texture, 3)
    hidden = (presence > 0) & ~seen
    near = cv2.dilate(np.float32(extent * seen), np.ones((15, 15), np.uint8))
    rim = grown(presence, 3) - presence
    return presence, np.float32(~hidden * (1 - 0.7 * rim)), extent, np.float32(near * ~hidden)


def loss_of_maps(logits, presence, presence_weight, extent, extent_weight):
    found = logits[:, 0].sigmoid() * presence_weight
    dice = 1 - (2 * (found * presence).sum() + 1) / (found.sum() + (presence * presence_weight).sum() + 1)
    entropy = binary_cross_entropy_with_logits(logits[:, 0], presence, presence_weight)
    return 3 * entropy + dice + 2 * binary_cross_entropy_with_logits(logits[:, 1], extent, extent_weight)


def main():
    parser = parser_for(__doc__, "cracks.onnx", 4400)
    parser.add_argument("--refine", type=Path, metavar="CHECKPOINT", help="start from the end of an earlier run")
    options = parser.parse_args()
    network = CrackNetwork().load_pretrained()
    earlier = torch.load(options.refine)["average"] if options.refine else {}
    network.load_state_dict(earlier, strict=False)
    scenes = Scenes(options.photos, lambda rng, photo: scene(rng, cv2.cvtColor(photo, cv2.COLOR_RGB2GRAY)), 0.4)
    steps = count()

    def draw(rng):
        batch, soft = scenes.batch(rng, BATCH, REPLAYED), next(steps) > SOFT_AFTER or bool(earlier)
        return batch, *torch.from_numpy(np.float32([example(rng, one, soft) for one in batch])).unbind(1)

    def loss_of(batch, pictures, *targets):
        logits = network(pictures[:, None])
        false_marks = (logits[:, 0].detach().sigmoid() ** 2 * (1 - targets[0]) * (1 - targets[3])).sum((1, 2))
        scenes.hard.append(batch[int(false_marks.argmax())])
        return loss_of_maps(logits, *targets)

    share = REFINING_RATE if earlier else 1
    train(network, draw, loss_of, options, rate=0.012 * share, borrowed=BORROWED, borrowed_rate=0.004 * share)
    for name, weights in network.state_dict().items():
        if earlier and weights.is_floating_point():
            weights.lerp_(earlier[name], 1 - REFINED_SHARE)
    export(network, {"grey": torch.zeros(1, 1, 64, 64)}, ["logits"], (2, 3), options.output)


if __name__ == "__main__":
    main()
