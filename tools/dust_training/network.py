"""A small U-Net that works at half size and answers at full size."""

from itertools import pairwise

import torch
from torch import nn
from torch.nn import functional

WIDTHS = (16, 32, 48, 64)
FEATURES = 5
CONTRASTS = 3


def _layer(inputs, outputs, size=3, stride=1):
    return nn.Sequential(nn.Conv2d(inputs, outputs, size, stride, 1, bias=False), nn.BatchNorm2d(outputs), nn.ReLU())


class DustNetwork(nn.Module):
    """From `features` to the log-odds that a mark spoils each pixel.

    It answers with a bias and a weight for each of the features that measure contrast. So it need only learn where
    marks are: their exact outlines come from the picture.
    """

    def __init__(self):
        super().__init__()
        steps = list(pairwise(WIDTHS))
        self.stem = nn.Sequential(_layer(FEATURES, WIDTHS[0], 4, 2), _layer(WIDTHS[0], WIDTHS[0]))
        self.downs = nn.ModuleList(nn.Sequential(_layer(a, b, stride=2), _layer(b, b)) for a, b in steps)
        self.narrowings = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b in steps[::-1])
        self.ups = nn.ModuleList(_layer(a, a) for a, _ in steps[::-1])
        self.head = nn.Conv2d(WIDTHS[0], 1 + CONTRASTS, 1)
        self.head.bias.data = torch.tensor([-5.0] + [0.5] * CONTRASTS)

    def forward(self, features):
        levels = [self.stem(features)]
        for down in self.downs:
            levels.append(down(levels[-1]))
        values = levels.pop()
        for narrow, up in zip(self.narrowings, self.ups, strict=True):
            values = up(levels.pop() + functional.interpolate(narrow(values), scale_factor=2.0))
        bias, *weights = functional.interpolate(self.head(values), scale_factor=2.0).split(1, dim=1)
        return bias + sum(weight * features[:, index, None] for index, weight in enumerate(weights))
