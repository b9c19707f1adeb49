"""SAM 2.1 tiny (Ravi et al. 2024), which outlines what lies under some points or in a box."""

import math
from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.models.running import BUNDLED, Network, imagenet_batch

ENCODER_GRAPHS = tuple(BUNDLED / f"sam2-tiny-encoder-{part}.onnx" for part in range(6))
DECODER_GRAPH = BUNDLED / "sam2-tiny-decoder.onnx"
SIDE = 1024
"""What it was trained on. Any multiple of 32 runs."""
CELL = 4
"""Pixels along one value of a mask."""
WIDTH = 256
MASKS = 4
_PLACES_SIDE = 7  # of its grid of position embeddings

Features = Mapping[str, Array]
Report = Callable[[float], object]
"""Is told what share of the work is done, and cancels it by raising."""


class Label(IntEnum):
    OUTSIDE = 0
    INSIDE = 1
    TOP_LEFT = 2
    BOTTOM_RIGHT = 3


class Hint(NamedTuple):
    """A point of a prompt, in shares of the picture's width and height."""

    x: float
    y: float
    label: Label


class Sam2:
    """The published file holds weights alone. The graphs are ours, and take them as inputs."""

    def __init__(self, file: Path) -> None:
        from safetensors.numpy import load_file

        self._encoder = [Network(graph) for graph in ENCODER_GRAPHS]
        self._decoder = Network(DECODER_GRAPH)
        self._weights = {name: value for name, value in load_file(file).items() if not name.startswith("memory")}

    def encode(self, picture: Array, report: Report) -> Features:
        """The slow part, for a square uint8 picture of three channels."""
        eye = np.eye(_PLACES_SIDE, dtype=np.float32)
        cubic = cv2.resize(eye, (_PLACES_SIDE, len(picture) // CELL), interpolation=cv2.INTER_CUBIC)
        values = {"pixels": imagenet_batch(picture), "cubic": cubic}
        for done, part in enumerate(self._encoder):
            report(done / len(self._encoder))
            values |= self._run(part, values)
        side = math.isqrt(len(values["embedding"]))
        centres = (np.indices((side, side))[::-1].reshape(2, -1).T + 0.5) / side
        return {"places": self._placed(centres)} | {name: values[name] for name in ("embedding", "skip0", "skip1")}

    def decode(self, features: Features, hints: Sequence[Hint]) -> tuple[Array, Array]:
        """The logits of four masks, and the overlap with the truth that it expects of each.

        The first is its one answer to a clear prompt. The others are three readings of a single click.
        """
        labels = self._weights["prompt_encoder.point_embed.weight"][[hint.label for hint in hints]]
        points = self._placed(np.array([hint[:2] for hint in hints])) + labels
        prompts = np.vstack([points, self._weights["prompt_encoder.not_a_point_embed.weight"]])
        answer = self._run(self._decoder, {**features, "prompts": prompts})
        return answer["logits"].reshape(MASKS, *features["skip0"].shape[2:]), answer["scores"][0]

    def fault(self) -> str | None:
        """What it gets wrong on a sample, a red disc on blue; None if nothing."""
        side = SIDE // 4
        disc = np.hypot(*np.indices((side, side)) - side / 2) < side / 4
        sample = np.where(disc[..., None], (200, 40, 30), (110, 160, 230)).astype(np.uint8)
        logits, scores = self.decode(self.encode(sample, lambda _: None), [Hint(0.5, 0.5, Label.INSIDE)])
        wrong = (logits[scores.argmax()] > 0) != disc[CELL // 2 :: CELL, CELL // 2 :: CELL]
        return None if wrong.mean() < 0.05 else "it does not find the disc in a sample"

    def _placed(self, points: Array) -> Array:
        """Random Fourier features of (x, y) rows."""
        frequencies = self._weights["shared_image_embedding.positional_embedding"]
        phases = (2 * np.pi * (2 * points - 1) @ frequencies).astype(np.float32)
        return np.hstack([np.sin(phases), np.cos(phases)])

    def _run(self, network: Network, values: Features) -> dict[str, Array]:
        known = {**self._weights, **values}
        outputs = network.run({each.name: known[each.name] for each in network.session.get_inputs()})
        return {each.name: output for each, output in zip(network.session.get_outputs(), outputs, strict=True)}
