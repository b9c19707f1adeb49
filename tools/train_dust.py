"""Train the network behind `find_damage` on clean photos with synthetic dust.

    python -m tools.train_dust OUTLINES.json PHOTO... --checkpoint FILE

It rewrites inpaint_core/models/bundled/dust.onnx, and goes on from the checkpoint if that exists.
docs/licences.md names the photos and outlines behind the shipped weights, which had --steps 14000 and then
the default, from one checkpoint.
"""

import argparse
from collections import deque
from pathlib import Path

import cv2
import numpy as np
import torch
from torch.nn import functional

from inpaint_core.finding.dust.looking import features
from inpaint_core.models.running import BUNDLED
from tools.dust_training.dirt import log_uniform, read_outlines
from tools.dust_training.network import FEATURES, DustNetwork
from tools.dust_training.scans import random_scale, scanned, training_tile
from tools.muon import Muon

SEED = 0
SIDE = 96
BATCH = 12
CLEAN_SHARE = 0.12
OTHER_KIND_SHARE = 0.06


def example(photos, outlines, random):
    """Features, labels and weights. A pixel counts by how far it stands out, since a mistake there shows as much."""
    scale = random_scale(random)
    tile = training_tile(photos[random.integers(len(photos))], SIDE, scale, random)
    amount = 0 if random.random() < CLEAN_SHARE else log_uniform(random, 3, 40) * min(1, 0.35 / scale)
    scan = scanned(tile, scale, amount, outlines, random)
    dark = scan.dark != (random.random() < OTHER_KIND_SHARE)
    contrast = cv2.absdiff(scan.dirty, cv2.medianBlur(scan.dirty, 5))
    weights = 1 + np.minimum(contrast, 64)[None] / np.float32(8)
    return features(scan.dirty, dark), scan.damage[int(dark), None].astype(np.float32), weights


def batch(photos, outlines, step, recent):
    """Half is new. The rest is recent examples in a mirror, since making one costs half as much as learning it."""
    random = np.random.default_rng([SEED, step])
    examples = [example(photos, outlines, random) for _ in range(BATCH // 2)]
    recent.extend(examples)
    examples += [[part[..., ::-1] for part in recent[index]] for index in random.integers(len(recent), size=BATCH // 2)]
    parts = [torch.from_numpy(np.stack(part)) for part in zip(*examples, strict=True)]
    return [part.contiguous(memory_format=torch.channels_last) for part in parts]


def train(network, photos, outlines, steps, checkpoint):
    kernels = [weight for weight in network.parameters() if weight.ndim == 4 and weight.shape[-1] > 1]
    others = [weight for weight in network.parameters() if weight.ndim < 4 or weight.shape[-1] == 1]
    optimisers = {
        Muon(kernels, 0, forgetting=0.08, decay=0.03): 0.012,
        torch.optim.AdamW(others, betas=(0.9, 0.98), fused=True): 0.005,
    }
    done = 0
    if checkpoint.exists():
        done, *states = torch.load(checkpoint)
        for part, state in zip([network, *optimisers], states, strict=True):
            part.load_state_dict(state)
    losses = []
    recent = deque(maxlen=2000)
    for step in range(done + 1, steps + 1):
        inputs, labels, weights = batch(photos, outlines, step, recent)
        loss = functional.binary_cross_entropy_with_logits(network(inputs), labels, weights)
        network.zero_grad()
        loss.backward()
        for optimiser, rate in optimisers.items():
            optimiser.param_groups[0]["lr"] = rate * min(step / 50, 1, 0.01 + 1.5 * (1 - step / steps))
            optimiser.step()
        losses.append(loss.item())
        if step % 250 == 0 or step == steps:
            print(f"step {step} of {steps}: loss {np.mean(losses[-250:]):.4f}", flush=True)
            torch.save([step, *(part.state_dict() for part in [network, *optimisers])], checkpoint)


def export(network, path):
    sides = {2: "height", 3: "width"}
    path.parent.mkdir(exist_ok=True)
    torch.onnx.export(
        network.eval(),
        (torch.zeros(1, FEATURES, SIDE, SIDE),),
        path,
        input_names=["features"],
        output_names=["odds"],
        dynamic_axes={"features": sides, "odds": sides},
        opset_version=17,
        dynamo=False,
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("outlines", type=Path)
    parser.add_argument("photos", nargs="+", type=Path)
    parser.add_argument("--checkpoint", type=Path, required=True)
    parser.add_argument("--steps", type=int, default=26000)
    options = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(SEED)
    torch.set_flush_denormal(True)
    photos = [cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) for path in sorted(options.photos)]
    network = DustNetwork().to(memory_format=torch.channels_last)
    train(network, photos, read_outlines(options.outlines), options.steps, options.checkpoint)
    export(network, BUNDLED / "dust.onnx")


if __name__ == "__main__":
    main()
