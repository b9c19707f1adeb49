"""Train the network that evens out the light and shade beside a mended fold.

python -m training.ghost PHOTOS
"""

from collections import deque

import cv2
import numpy as np
import torch
from torch import nn
from torch.nn.functional import interpolate, mse_loss

from inpaint_core.finding.cracks.ghost import features
from inpaint_core.methods.common.smooth import fill_smoothly
from training.drawing.crack_shapes import course
from training.drawing.faces import faces_in, peopled
from training.drawing.prints import SIDE, cropped, printed
from training.drawing.sheet import blur, clouds, moved, spread, toward, wander
from training.export import export
from training.loop import parser_for, train
from training.photos import Scenes
from training.unet import UNet

WIDTHS = (16, 32, 48, 64)
FEATURES = 4
FRESH, TURNED = 5, 11
FACE_SHARE = 0.3
UNIT = 0.04


class GhostNetwork(UNet):
    """From `features` to what must be added to the grey."""

    def __init__(self):
        super().__init__(FEATURES, WIDTHS)
        self.head = nn.Conv2d(WIDTHS[0], 4 + 1, 3, padding=1)
        self.head.weight.data *= 0.1

    def forward(self, planes):
        bias, weight = self.head(self.decoded(planes)).float().split([4, 1], 1)
        return UNIT * (nn.functional.pixel_shuffle(bias, 2) + interpolate(weight, scale_factor=2.0) * planes[:, 1:2])


def scene(rng, photo, faces):
    crop = cropped(rng, photo)
    if rng.random() < FACE_SHARE:
        crop = peopled(rng, crop, faces)[0]
    return crop.clip(0, 1) @ np.float32(rng.dirichlet((2, 3, 2)))


def folded(rng, grey):
    """The print with bands of light and shade along one more crack, and the crack's mask."""
    angle = rng.uniform(0, 2 * np.pi) if rng.random() < 0.6 else rng.integers(4) * np.pi / 2 + rng.normal(0, 0.05)
    points = course(rng, 0, angle, SIDE * spread(rng, 0.35, 2.5), rng.uniform(0.03, 0.7))
    points += rng.uniform(0.15, 0.85, 2) * SIDE - points[len(points) // 2]
    smooth = cv2.blur(points, (1, 11), borderType=cv2.BORDER_REPLICATE)
    line = cv2.polylines(np.zeros((SIDE, SIDE), np.uint8), [np.int32(smooth * 8)], False, 255, 1, cv2.LINE_AA, 3)
    line, across, width = line / np.float32(255), toward(angle + np.pi / 2), spread(rng, 0.8, 4.5)
    for _ in range(rng.choice(5, p=(0.15, 0.25, 0.3, 0.2, 0.1))):
        reach = spread(rng, 0.7, 8)
        band = blur(moved(line, across * rng.normal(0, 0.7 * reach + 0.7 * width)), reach)
        waver = (1 + rng.uniform(0.1, 0.5) * clouds(rng, SIDE, spread(rng, 8, 40))).clip(0)
        band *= waver * spread(rng, 0.03, 0.25) / (band.max() + 1e-6)
        grey = grey + band * (-grey, 0.7 * (1.1 - grey), 0.6 * grey)[rng.choice(3, p=(0.45, 0.4, 0.15))]
    found = np.ones((SIDE, SIDE), np.uint8)
    found[*np.int32(points[wander(rng, len(points), 14) > rng.uniform(-3, -0.5)]).clip(0, SIDE - 1).T[::-1]] = 0
    found[[0, -1]] = found[:, [0, -1]] = 1
    return grey, cv2.distanceTransform(found, cv2.DIST_L2, 3) < width * (1 + 0.25 * clouds(rng, SIDE, 7))


def example(rng, scene):
    """The features, and the answer. The crack is filled in both the sound and the folded print."""
    sound = grey = printed(rng, scene)[0]
    mask = np.zeros((SIDE, SIDE), bool)
    for _ in range(rng.choice([1, 1, 1, 2, 2, 3])):
        grey, more = folded(rng, grey)
        mask |= more
    pair = np.float32(np.dstack([sound, grey]))
    fill_smoothly(pair, mask)
    sound, grey = cv2.split(pair)
    levels = np.rint(255 * grey.clip(0, 1)) / np.float32(255)
    return np.float32([*features(levels, mask), sound - grey])


def main():
    options = parser_for(__doc__, "ghost.onnx", 6000).parse_args()
    network = GhostNetwork().to(memory_format=torch.channels_last)
    scenes, recent = Scenes(options.photos, lambda rng, photo: scene(rng, photo, faces), 0.25), deque(maxlen=900)
    faces = faces_in(scenes.named)

    def draw(rng):
        examples = [example(rng, scenes.fresh(rng)) for _ in range(FRESH)]
        recent.extend(examples)
        for index in rng.integers(len(recent), size=TURNED):
            examples.append(np.rot90(recent[index][..., :: rng.choice([-1, 1])], rng.integers(4), (1, 2)))
        return torch.from_numpy(np.float32(examples)).split([FEATURES, 1], 1)

    def loss_of(planes, answer):
        return 5000 * mse_loss(network(planes.contiguous(memory_format=torch.channels_last)), answer)

    train(network, draw, loss_of, options, rate=0.015)
    export(network, {"features": torch.zeros(1, FEATURES, 64, 64)}, ["ghost"], (2, 3), options.output)


if __name__ == "__main__":
    main()
