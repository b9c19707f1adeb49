"""Train the network behind `lift_stain` on photos stained by `staining.py`.

python -m training.stain PHOTOS
"""

from itertools import pairwise

import cv2
import numpy as np
import torch
from torch import nn

from inpaint_core.base.arrays import brightness, to_float
from inpaint_core.retouch.stain import outline
from training.drawing import staining
from training.export import export
from training.loop import parser_for, train
from training.photos import read_photos

BATCH = 8
SIDE = 96
WIDTHS = (16, 24, 32, 48)
MASK = 6  # The plane of the features that holds it.


def layer(inputs, outputs, size=3, stride=1):
    convolution = nn.Conv2d(inputs, outputs, size, stride, padding=(size - 1) // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class StainNetwork(nn.Module):
    """A U-Net. Its bottom also sees the mean over the whole mask, since one stain has one colour."""

    def __init__(self):
        super().__init__()
        sizes = list(pairwise((8, *WIDTHS)))
        self.down = nn.ModuleList(nn.Sequential(layer(a, b, 4, 2), layer(b, b)) for a, b in sizes)
        self.whole = nn.Sequential(nn.Linear(WIDTHS[-1], WIDTHS[-1]), nn.SiLU())
        self.bottom = layer(WIDTHS[-1], WIDTHS[-1])
        self.narrow = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b in sizes[:0:-1])
        self.up = nn.ModuleList(layer(a, a) for a, _ in sizes[:0:-1])
        self.amount = nn.Conv2d(WIDTHS[0], 4, 3, padding=1)
        self.dye = nn.Linear(WIDTHS[-1], 3)
        for last in (self.amount, self.dye):
            last.weight.data *= 0.1

    def forward(self, features):
        mask = features[:, MASK : MASK + 1]
        skips = [features]
        for down in self.down:
            skips.append(down(skips[-1]))
        weights = nn.functional.avg_pool2d(mask, outline.STRIDE) + 1e-4
        weights = weights / weights.sum(dim=(2, 3), keepdim=True)
        values = skips.pop()
        values = values + self.bottom(values + self.whole((values * weights).sum(dim=(2, 3)))[..., None, None])
        dye = self.dye((values * weights).sum(dim=(2, 3))) / 3 + torch.tensor([0.35, 0.6, 1])
        for narrow, up in zip(self.narrow, self.up, strict=True):
            values = up(skips.pop() + nn.functional.interpolate(narrow(values), scale_factor=2, mode="bilinear"))
        amount = nn.functional.softplus(nn.functional.pixel_shuffle(self.amount(values), 2), beta=3) / 3
        return amount * mask, dye


def loss_of(network, features, losses, light):
    """The error in the lifted picture: as it is, and with the best dye, since `lift_stain` measures that again."""
    amount, dye = network(features.contiguous(memory_format=torch.channels_last))
    weights = (light * features[:, MASK : MASK + 1]) ** 2
    best = (weights * amount * losses).sum(dim=(2, 3)) / ((weights * amount**2).sum(dim=(2, 3)) + 1e-4)
    area = features[:, MASK].sum(dim=(1, 2)) + 50

    def error(colour):
        squares = (weights * (amount * colour[..., None, None] - losses) ** 2).mean(dim=1).sum(dim=(1, 2))
        return (255 * (squares / area + 1e-6).sqrt() + 3).log().mean()

    return 0.4 * error(dye) + 0.6 * error(best.detach())


def clean_piece(photos, random):
    """Part of a photo at some scale, in colour or sepia, and perhaps faded."""
    photo = photos[random.integers(len(photos))]
    side = int(min(*photo.shape[:2], SIDE * random.uniform(1, 3)))
    y, x = (random.integers(length - side + 1) for length in photo.shape[:2])
    piece = to_float(cv2.resize(photo[y : y + side, x : x + side], (SIDE, SIDE), interpolation=cv2.INTER_AREA))
    piece = np.rot90(piece[:, :: random.choice([1, -1])], random.integers(4)) ** random.uniform(0.6, 1.1)
    if random.random() < 0.15:
        piece = piece[..., random.permutation(3)]
    grey = brightness(np.ascontiguousarray(piece))[..., None]
    if random.random() < 0.2:
        piece = grey ** (1 + random.uniform(0, 0.3) * np.float32([-0.6, 0, 1]))
    else:
        piece = grey + (piece - grey) * random.uniform(0.5, 1.1)
    black = max(0, random.uniform(-0.15, 0.25))
    return (black + (piece * random.uniform(0.75, 1, 1) * random.uniform(0.9, 1, 3)) * (1 - black)).astype(np.float32)


def example(photos, random):
    """The stain is drawn at twice the size, as the network mostly sees a print reduced."""
    size = 2 * random.triangular(8, 34, 46)
    kind = random.choice(list(staining.KINDS), p=list(staining.KINDS.values()))
    amount = cv2.GaussianBlur(kind(random, (2 * SIDE, 2 * SIDE), size), (0, 0), random.uniform(0.5, 2.6))
    amount = cv2.resize(amount.astype(np.float32), (SIDE, SIDE), interpolation=cv2.INTER_AREA)
    mask = staining.brushed(random, amount, size / 2)
    amount *= random.random() > 0.04  # Some strokes cover no stain at all.
    piece = clean_piece(photos, random)
    dye = staining.dye_of(random)
    scan = staining.stained(piece, amount, dye, veil=max(0, random.uniform(-0.15, 0.1)))
    if random.random() < 0.12:  # scanned in grey
        scan = np.dstack([brightness(scan)] * 3)
        dye = np.full(3, brightness(dye[None, None]).item(), np.float32)
    grain = random.uniform(0, 0.012) * random.standard_normal((SIDE, SIDE, 1), np.float32)
    scan = (scan + grain + random.uniform(0, 0.004) * random.standard_normal(scan.shape, np.float32)).clip(0, 1)
    return outline.features(scan, mask), amount * dye[:, None, None], 0.1 + 0.8 * piece.transpose(2, 0, 1)


def main():
    options = parser_for(__doc__, outline.WEIGHTS, steps=3600).parse_args()
    network = StainNetwork().to(memory_format=torch.channels_last)
    photos = read_photos(options.photos)

    def draw(random):
        examples = [example(photos, random) for _ in range(BATCH)]
        return [torch.tensor(np.array(part, np.float32)) for part in zip(*examples, strict=True)]

    def turned_loss(*batch):
        axes = [axis for axis in (2, 3) if torch.rand(()) < 0.5]
        return loss_of(network, *(part.flip(axes) for part in batch))

    train(network, draw, turned_loss, options, rate=0.025, uses=3)
    export(network, {"features": draw(np.random.default_rng(0))[0][:1]}, ["amount", "dye"], [2, 3], options.output)


if __name__ == "__main__":
    main()
