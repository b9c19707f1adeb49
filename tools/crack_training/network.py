"""The first three stages of ResNet-18, less one block, on grey, with a light decoder."""

from functools import partial

import numpy as np
import onnx
import torch
from huggingface_hub import hf_hub_download
from onnx import numpy_helper
from safetensors.torch import load_file
from torch import nn
from torch.nn.functional import interpolate, max_pool2d, pixel_shuffle, relu

PRETRAINED = "timm/resnet18.a1_in1k"
MEAN, SPREAD = 0.45, 0.225
"""Of the pictures that it was pretrained on."""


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


class CrackNetwork(nn.Module):
    """N x 1 x H x W grey from 0 to 1, in multiples of 16, to N x 2 x H x W logits: presence and extent."""

    def __init__(self):
        super().__init__()
        self.conv1 = convolution(1, 64, 7, 2)
        self.bn1 = nn.BatchNorm2d(64)
        self.layer1 = nn.Sequential(Residual(64, 64))
        self.layer2 = nn.Sequential(Residual(64, 128), Residual(128, 128))
        self.layer3 = nn.Sequential(Residual(128, 256), Residual(256, 256))
        self.top = layer(256, 64, 1)
        self.skips = nn.ModuleList([layer(128, 64, 1), layer(64, 48, 1), layer(64, 16, 1)])
        self.merges = nn.ModuleList([layer(64, 48, 3), layer(48, 16, 3), layer(16, 16, 3)])
        self.head = nn.Conv2d(16, 8, 3, padding=1)
        self.head.bias.data = torch.tensor([-3.0] * 4 + [-1.0] * 4)

    def load_pretrained(self):
        weights = load_file(hf_hub_download(PRETRAINED, "model.safetensors"))
        weights["conv1.weight"] = weights["conv1.weight"].sum(1, keepdim=True)
        self.load_state_dict(weights, strict=False)

    def load_exported(self, path, pictures):
        """Take up the weights of an ONNX file. Its normalisations are folded away, so `pictures` measure them anew."""
        graph = onnx.load(path).graph
        stored = {each.name.removesuffix(".half"): numpy_helper.to_array(each) for each in graph.initializer}
        modules = list(self.modules())
        hooks = []
        for node in (node for node in graph.node if node.op_type == "Conv"):
            inner, last = node.name.split("/")[-3:-1]
            name = last if not inner or last.startswith(inner) else f"{inner}.{last}"
            if name.startswith("downsample"):
                name = f"{node.name.split('/')[-4]}.{name}"
            convolved = self.get_submodule(name)
            convolved.weight.data, bias = (torch.tensor(stored[each]).float() for each in node.input[1:])
            if convolved is self.head:
                convolved.bias.data = bias
            else:
                hooks.append(modules[modules.index(convolved) + 1].register_forward_pre_hook(partial(_unfold, bias)))
        with torch.no_grad():
            self.eval()(pictures)
        for hook in hooks:
            hook.remove()
        self.train()

    def forward(self, grey):
        stem = self.conv1((grey - MEAN) / SPREAD).contiguous(memory_format=torch.channels_last)
        half = relu(self.bn1(stem), inplace=True)
        quarter = self.layer1(max_pool2d(half, 3, 2, 1))
        eighth = self.layer2(quarter)
        features = self.top(self.layer3(eighth))
        for finer, skip, merge in zip((eighth, quarter, half), self.skips, self.merges, strict=True):
            features = merge(interpolate(features, scale_factor=2) + skip(finer))
        return pixel_shuffle(self.head(features), 2)


def _unfold(bias, normalisation, inputs):
    """Make a normalisation add `bias` and do nothing else, to inputs like these."""
    variance, mean = torch.var_mean(inputs[0], (0, 2, 3))
    normalisation.running_mean, normalisation.running_var = mean, variance
    normalisation.weight.data = (variance + normalisation.eps).sqrt()
    normalisation.bias.data = bias + mean


def blend(earlier, path, share):
    """Leave the exported weights at `path` only this `share` of the way from the `earlier` ones."""
    model = onnx.load(path)
    for start, weights in zip(onnx.load(earlier).graph.initializer, model.graph.initializer, strict=True):
        old, new = numpy_helper.to_array(start), numpy_helper.to_array(weights)
        if new.dtype.kind == "f":
            weights.CopyFrom(numpy_helper.from_array(((1 - share) * old + share * new).astype(new.dtype), weights.name))
    onnx.save(model, path)


def export(network, path):
    """Write the graph with its weights as float16. They are widened once, when it is loaded."""
    sides = {2: "height", 3: "width"}
    torch.onnx.export(
        network.eval(),
        (torch.zeros(1, 1, 64, 64),),
        path,
        input_names=["grey"],
        output_names=["logits"],
        dynamic_axes={"grey": sides, "logits": sides},
        opset_version=17,
        dynamo=False,
    )
    model = onnx.load(path)
    for weights in model.graph.initializer:
        name, values = weights.name, numpy_helper.to_array(weights)
        if values.ndim == 4:
            weights.CopyFrom(numpy_helper.from_array(values.astype(np.float16), f"{name}.half"))
            model.graph.node.insert(0, onnx.helper.make_node("Cast", [weights.name], [name], to=onnx.TensorProto.FLOAT))
    onnx.save(model, path)
