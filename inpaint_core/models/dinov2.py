"""DINOv2-small, which describes each patch of a picture by what it is a part of."""

from pathlib import Path

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.models.running import BUNDLED, Network, imagenet_batch

GRAPH = BUNDLED / "dinov2-small-graph.onnx"
PATCH = 14
WIDTH = 384


class Dinov2:
    """The published file holds weights alone. The graph is ours, and takes them as inputs."""

    def __init__(self, file: Path) -> None:
        from safetensors.numpy import load_file

        self._network = Network(GRAPH)
        weights = load_file(file)
        self._weights = {needed.name: weights[needed.name] for needed in self._network.session.get_inputs()[1:]}

    def tokens(self, picture: Array) -> Array:
        """A vector of length 1 for each patch of an H x W x 3 uint8 picture, whose sides are multiples of 14."""
        tokens = self._network.run({"pixels": imagenet_batch(picture), **self._weights})[0][1:]
        tokens /= np.linalg.norm(tokens, axis=1, keepdims=True)
        return tokens.reshape(len(picture) // PATCH, -1, WIDTH)

    def fault(self) -> str | None:
        """What it gets wrong on a sample, half stripes and half sky; None if nothing."""
        side = 8
        sample = np.full((side * PATCH, side * PATCH, 3), (110, 160, 230), np.uint8)
        sample[side * PATCH // 2 :] = (40, 90, 30)
        sample[side * PATCH // 2 :, ::4] = (200, 190, 90)
        sky, stripes = self.tokens(sample).reshape(2, -1, WIDTH)
        alike = min((sky @ sky.T).mean(), (stripes @ stripes.T).mean())
        return None if alike > (sky @ stripes.T).mean() + 0.1 else "it does not tell the two halves of a sample apart"
