"""How close a fill is to the truth, inside the mask."""

from functools import cache

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inpaint_core.base.box import Box
from tests import scenes


def psnr(result, case):
    return scenes.psnr(result[case.mask], case.truth[case.mask])


def detail(result, case):
    """Fine detail in the fill over that in the truth: 1 is right, and a blur is near 0."""
    fill, truth = (
        np.abs(cv2.Laplacian(cv2.cvtColor(image, cv2.COLOR_RGB2GRAY), cv2.CV_32F))[case.mask].mean()
        for image in (result, case.truth)
    )
    return fill / max(truth, 1e-6)


def structure(result, case):
    """PSNR with everything finer than about 10 pixels blurred away."""
    blurred, truth = (cv2.GaussianBlur(image, (0, 0), 4) for image in (result, case.truth))
    return psnr(blurred, case._replace(truth=truth))


def perceptual(result, case):
    """The distance between unit-length ResNet-18 features, as in LPIPS without its learned weights."""
    box = Box.around(case.mask).grown(32).intersection(Box.of(result)).slices
    mask = case.mask[box].astype(np.float32)
    distances = []
    for fill, truth in zip(_features(result[box]), _features(case.truth[box]), strict=True):
        inside = cv2.resize(mask, fill.shape[1::-1], interpolation=cv2.INTER_AREA)
        distances.append(np.average(np.square(fill - truth).sum(axis=2), weights=inside))
    return np.mean(distances)


@cache
def _weights():
    from huggingface_hub import hf_hub_download
    from safetensors.numpy import load_file

    return load_file(hf_hub_download("timm/resnet18.a1_in1k", "model.safetensors"))


def _windows(x, size, stride):
    return sliding_window_view(np.pad(x, [(size // 2,) * 2] * 2 + [(0, 0)]), (size, size), (0, 1))[::stride, ::stride]


def _layer(x, convolution, norm, stride=1):
    kernel = _weights()[f"{convolution}.weight"]
    gain, bias, mean, variance = (
        _weights()[f"{norm}.{part}"] for part in ("weight", "bias", "running_mean", "running_var")
    )
    x = np.tensordot(_windows(x, kernel.shape[-1], stride), kernel, ([2, 3, 4], [1, 2, 3]))
    return (x - mean) * (gain / np.sqrt(variance + 1e-5)) + bias


def _block(x, name, stride):
    y = _layer(_layer(x, f"{name}.conv1", f"{name}.bn1", stride).clip(0), f"{name}.conv2", f"{name}.bn2")
    return (y + (_layer(x, f"{name}.downsample.0", f"{name}.downsample.1", stride) if stride > 1 else x)).clip(0)


def _features(image):
    x = ((image / 255 - (0.485, 0.456, 0.406)) / (0.229, 0.224, 0.225)).astype(np.float32)
    maps = [_layer(x, "conv1", "bn1", 2).clip(0)]
    x = _windows(maps[0], 3, 2).max(axis=(-1, -2))
    for stage, stride in (1, 1), (2, 2), (3, 2):
        maps.append(x := _block(_block(x, f"layer{stage}.0", stride), f"layer{stage}.1", 1))
    return [each / (np.linalg.norm(each, axis=2, keepdims=True) + 1e-8) for each in maps]
