"""A small U-Net, for networks that start from nothing."""

from itertools import pairwise

from torch import nn
from torch.nn.functional import interpolate


def _layer(inputs, outputs, size=3, stride=1):
    return nn.Sequential(nn.Conv2d(inputs, outputs, size, stride, 1, bias=False), nn.BatchNorm2d(outputs), nn.ReLU())


class UNet(nn.Module):
    """`widths` are its levels', from half the size down."""

    def __init__(self, inputs, widths):
        super().__init__()
        steps = list(pairwise(widths))
        self.stem = nn.Sequential(_layer(inputs, widths[0], 4, 2), _layer(widths[0], widths[0]))
        self.downs = nn.ModuleList(nn.Sequential(_layer(a, b, stride=2), _layer(b, b)) for a, b in steps)
        self.narrowings = nn.ModuleList(nn.Conv2d(b, a, 1) for a, b in steps[::-1])
        self.ups = nn.ModuleList(_layer(a, a) for a, _ in steps[::-1])

    def decoded(self, planes):
        """Features at half the size."""
        levels = [self.stem(planes)]
        for down in self.downs:
            levels.append(down(levels[-1]))
        values = levels.pop()
        for narrow, up in zip(self.narrowings, self.ups, strict=True):
            values = up(levels.pop() + interpolate(narrow(values), scale_factor=2.0))
        return values
