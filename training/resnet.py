"""The first three stages of ResNet-18, less one block, with a light decoder."""

from itertools import pairwise

import torch
from huggingface_hub import hf_hub_download
from safetensors.torch import load_file
from torch import nn
from torch.nn.functional import interpolate, max_pool2d, relu

PRETRAINED = "timm/resnet18.a1_in1k"
MEAN, SPREAD = 0.45, 0.225
"""Of the pictures that it was pretrained on."""
BORROWED = "conv1", "layer"
"""How the names of the pretrained weights begin."""


def convolution(inputs, outputs, side, stride=1):
    return nn.Conv2d(inputs, outputs, side, stride, side // 2, bias=False)


def layer(inputs, outputs, side):
    return nn.Sequential(convolution(inputs, outputs, side), nn.BatchNorm2d(outputs), nn.ReLU(inplace=True))


class Residual(nn.Module):
    """The attributes are named as in the pretrained file."""

    def __init__(self, inputs, outputs):
        super().__init__()
        stride = outputs // inputs
        self.conv1 = convolution(inputs, outputs, 3, stride)
        self.bn1 = nn.BatchNorm2d(outputs)
        self.conv2 = convolution(outputs, outputs, 3)
        self.bn2 = nn.BatchNorm2d(outputs)
        self.downsample = nn.Identity()
        if stride > 1:
            self.downsample = nn.Sequential(convolution(inputs, outputs, 1, stride), nn.BatchNorm2d(outputs))

    def forward(self, features):
        inner = relu(self.bn1(self.conv1(features)), inplace=True)
        return relu(self.bn2(self.conv2(inner)) + self.downsample(features), inplace=True)


class ResNetUNet(nn.Module):
    """The first input is grey. Sides are multiples of 16. `widths` are the decoder's, from coarse to fine."""

    def __init__(self, inputs, widths):
        super().__init__()
        self.conv1 = convolution(inputs, 64, 7, 2)
        self.bn1 = nn.BatchNorm2d(64)
        self.layer1 = nn.Sequential(Residual(64, 64))
        self.layer2 = nn.Sequential(Residual(64, 128), Residual(128, 128))
        self.layer3 = nn.Sequential(Residual(128, 256), Residual(256, 256))
        self.top = layer(256, widths[0], 1)
        self.skips = nn.ModuleList(layer(a, b, 1) for a, b in zip((128, 64, 64), widths[:-1], strict=True))
        self.merges = nn.ModuleList(layer(a, b, 3) for a, b in pairwise(widths))

    def load_pretrained(self):
        """Inputs after the first get weak copies of the grey's filters, shuffled."""
        weights = load_file(hf_hub_download(PRETRAINED, "model.safetensors"))
        grey = weights["conv1.weight"].sum(1, keepdim=True)
        others = [0.1 * grey[torch.randperm(len(grey))] for _ in range(1, self.conv1.in_channels)]
        weights["conv1.weight"] = torch.cat([grey, *others], 1)
        self.load_state_dict(weights, strict=False)
        return self.to(memory_format=torch.channels_last)

    def decoded(self, planes):
        """Features at half the size."""
        half = relu(self.bn1(self.conv1(planes).contiguous(memory_format=torch.channels_last)), inplace=True)
        quarter = self.layer1(max_pool2d(half, 3, 2, 1))
        eighth = self.layer2(quarter)
        features = self.top(self.layer3(eighth))
        for finer, skip, merge in zip((eighth, quarter, half), self.skips, self.merges, strict=True):
            features = merge(interpolate(features, scale_factor=2) + skip(finer))
        return features
