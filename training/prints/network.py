"""A small U-Net whose deep layers also see the means of whole rows, whole columns and the whole sheet."""

import torch
from torch import nn
from torch.nn.functional import interpolate, pixel_shuffle, relu


def layer(inputs, outputs, side=3, stride=1):
    convolution = nn.Conv2d(inputs, outputs, side, stride, (side - 1) // 2, bias=False)
    return nn.Sequential(convolution, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class Residual(nn.Module):
    def __init__(self, width):
        super().__init__()
        self.inner = nn.Sequential(layer(width, width), *layer(width, width)[:2])
        nn.init.constant_(self.inner[-1].weight, 0.3)

    def forward(self, features):
        return relu(features + self.inner(features), inplace=True)


class StripPooling(nn.Module):
    """After Hou et al. 2020. A faint edge is plain along its whole length, and a lid only from the whole sheet."""

    def __init__(self, width):
        super().__init__()
        self.rows, self.columns, self.whole = (layer(width, width, 1) for _ in range(3))

    def forward(self, features):
        rows = self.rows(features.mean(3, keepdim=True))
        columns = self.columns(features.mean(2, keepdim=True))
        return features + (rows + self.whole(rows.mean(2, keepdim=True) + columns.mean(3, keepdim=True))) + columns


class PrintNetwork(nn.Module):
    """N x 4 x H x W, in multiples of 32, to logits: N x 2 x H/2 x W/2 of print and edge, and N x 1 of being a scan."""

    def __init__(self):
        super().__init__()
        self.stages = nn.ModuleList(
            [
                nn.Sequential(layer(4, 16, 4, 2), layer(16, 32, 3, 2), layer(32, 32)),
                nn.Sequential(layer(32, 48, 3, 2), Residual(48)),
                nn.Sequential(layer(48, 64, 3, 2), Residual(64), StripPooling(64)),
                nn.Sequential(layer(64, 96, 3, 2), Residual(96), StripPooling(96), Residual(96)),
            ]
        )
        self.narrowings = nn.ModuleList([layer(96, 64, 1), layer(64, 48, 1), layer(48, 32, 1)])
        self.merges = nn.ModuleList([Residual(64), Residual(48), layer(32, 32)])
        self.head = nn.Conv2d(32, 8, 3, padding=1)
        self.head.bias.data = torch.tensor([0.5] * 4 + [-2.5] * 4)
        self.head_of_sheet = nn.Linear(96, 1)

    def forward(self, features):
        skips = []
        for stage in self.stages:
            skips.append(features := stage(features))
        is_scan = self.head_of_sheet(skips.pop().mean((2, 3)))
        for narrowing, merge in zip(self.narrowings, self.merges, strict=True):
            features = merge(interpolate(narrowing(features), scale_factor=2) + skips.pop())
        return pixel_shuffle(self.head(features), 2), is_scan
