"""What the two training scripts share: their arguments, their loop and the export."""

import argparse
import time
from collections import deque
from itertools import islice
from pathlib import Path

import cv2
import numpy as np
import torch

from inpaint_core.models.running import BUNDLED
from tools.muon import Muon


def options_for(description, weights, steps):
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("photos", type=Path, help="a folder of sound colour photos")
    parser.add_argument("--steps", type=int, default=steps)
    parser.add_argument("--output", type=Path, default=BUNDLED / weights)
    parser.add_argument("--checkpoint", type=Path, help="start from this file if it exists, and write it at the end")
    return parser.parse_args()


def read_photos(folder):
    photos = (cv2.imread(str(path), cv2.IMREAD_COLOR_RGB) for path in sorted(folder.iterdir()))
    return [photo for photo in photos if photo is not None]


def batches(draw, random, uses):
    """Drawing a batch costs as much as learning from it, so each is used a few times, well apart."""
    recent = deque(maxlen=150)
    while True:
        recent.append(draw(random))
        yield recent[-1]
        yield from (recent[index] for index in random.integers(len(recent), size=uses - 1))


def train(network, draw, loss_of, options, rate, uses):
    """Lower `loss_of(*draw(random))`."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    resumes = bool(options.checkpoint and options.checkpoint.exists())
    if resumes:
        network.load_state_dict(torch.load(options.checkpoint))
    random = np.random.default_rng([options.steps, resumes])
    matrices = [weight for weight in network.parameters() if weight.ndim > 1 and min(weight.shape[:2]) >= 12]
    others = [weight for weight in network.parameters() if all(weight is not matrix for matrix in matrices)]
    optimisers = {Muon(matrices, rate): rate, torch.optim.Adam(others, betas=(0.9, 0.98)): rate / 5}
    losses = []
    for step, batch in enumerate(islice(batches(draw, random, uses), options.steps)):
        network.zero_grad()
        loss = loss_of(*batch)
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        for optimiser, peak in optimisers.items():
            optimiser.param_groups[0]["lr"] = peak * min((step + 1) / 30, 1 - step / options.steps)
            optimiser.step()
        losses.append(loss.item())
        if (step + 1) % max(1, options.steps // 10) == 0:
            print(f"step {step + 1}: loss {np.mean(losses):.4f} after {time.process_time():.0f} s", flush=True)
            losses.clear()
    network.eval()
    if options.checkpoint:
        torch.save(network.state_dict(), options.checkpoint)


def export(network, inputs, outputs, free_axes, path):
    """`inputs` maps names to examples, and `free_axes` are those of the inputs that may have any length."""
    torch.onnx.export(
        network,
        tuple(inputs.values()),
        path,
        input_names=list(inputs),
        output_names=outputs,
        dynamic_axes={name: {axis: f"{name}{axis}" for axis in free_axes} for name in inputs},
        opset_version=17,
        dynamo=False,
    )
