"""Train the crack finder on drawn damage, and write it as ONNX. Needs the `train` extra.

python tools/train_cracks.py PHOTOS inpaint_core/models/bundled/cracks.onnx

The shipped weights had one such run, and then a second with --refine.
"""

import argparse
import time
from collections import deque
from pathlib import Path

import cv2
import numpy as np
import torch
from crack_training.examples import example, scene
from crack_training.muon import Muon
from crack_training.network import CrackNetwork, blend, export
from torch.nn.functional import binary_cross_entropy_with_logits
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

SEED = 1
STEPS = 4400
SOFT_AFTER = 2400
"""Soft damage, which is the most like a fold of cloth or skin, comes only after this many steps."""
BATCH = 12
REPLAYED = 3
"""Scenes in each batch that come again because something sound in them was marked."""
PEOPLE_SHARE = 0.4
PEOPLE = (Path(__file__).parent / "crack_training" / "people.txt").read_text().split()
PRETRAINED_RATE, DECODER_RATE, ADAM_RATE = 0.004, 0.012, 0.004
REFINING_RATE = 0.5
REFINED_SHARE = 0.4
"""Refined weights miss more cracks and the first ones mark more that is sound. A blend beats both."""
WARMUP_STEPS = 40
STEADY_SHARE = 0.3
SAVE_EVERY = 200


class Scenes:
    def __init__(self, folder, rng):
        self.rng = rng
        self.photos = {path.name: cv2.imread(str(path), cv2.IMREAD_GRAYSCALE) for path in sorted(folder.iterdir())}
        self.people = [name for name in PEOPLE if name in self.photos] or list(self.photos)
        self.hard = deque(maxlen=600)

    def batch(self):
        again = [self.hard[i] for i in self.rng.integers(len(self.hard), size=REPLAYED)] if len(self.hard) > 99 else []
        return [self.fresh() for _ in range(BATCH - len(again))] + again

    def fresh(self):
        names = self.people if self.rng.random() < PEOPLE_SHARE else list(self.photos)
        return scene(self.rng, self.photos[names[self.rng.integers(len(names))]])


def loss_of(logits, presence, presence_weight, extent, extent_weight):
    found = logits[:, 0].sigmoid() * presence_weight
    dice = 1 - (2 * (found * presence).sum() + 1) / (found.sum() + (presence * presence_weight).sum() + 1)
    entropy = binary_cross_entropy_with_logits(logits[:, 0], presence, presence_weight)
    return 3 * entropy + dice + 2 * binary_cross_entropy_with_logits(logits[:, 1], extent, extent_weight)


def optimisers_of(network):
    groups = {"layer": [], "decoder": [], "rest": []}
    for name, weights in network.named_parameters():
        inner = weights.ndim == 4 and not name.startswith("head")
        groups["rest" if not inner else "layer" if name.startswith(("conv1", "layer")) else "decoder"].append(weights)
    muon = Muon([{"params": groups["layer"], "lr": PRETRAINED_RATE}, {"params": groups["decoder"], "lr": DECODER_RATE}])
    return muon, torch.optim.AdamW(groups["rest"], ADAM_RATE, weight_decay=0)


def train(network, scenes, start, steps, checkpoint, refining):
    """Returns a running average of the weights."""
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.99), use_buffers=True)
    optimisers = optimisers_of(network)

    def rate(step):
        return (REFINING_RATE if refining else 1) * min(
            (step + 1) / WARMUP_STEPS, 1, (1 - (start + step) / steps) / (1 - STEADY_SHARE)
        )

    schedules = [torch.optim.lr_scheduler.LambdaLR(optimiser, rate) for optimiser in optimisers]
    losses = deque(maxlen=SAVE_EVERY)
    for step in range(start + 1, steps + 1):
        batch = scenes.batch()
        examples = [example(scenes.rng, one, soft=refining or step > SOFT_AFTER) for one in batch]
        pictures, *targets = torch.from_numpy(np.float32(examples)).unbind(1)
        logits = network(pictures[:, None])
        loss = loss_of(logits, *targets)
        network.zero_grad()
        loss.backward()
        for stepper in *optimisers, *schedules:
            stepper.step()
        average.update_parameters(network)
        false_marks = (logits[:, 0].detach().sigmoid() ** 2 * (1 - targets[0]) * (1 - targets[3])).sum((1, 2))
        scenes.hard.append(batch[int(false_marks.argmax())])
        losses.append(loss.item())
        if step % SAVE_EVERY == 0 or step == start + 20:
            print(f"step {step}: loss {np.mean(losses):.3f}, {time.process_time() / 60:.2f} min", flush=True)
            torch.save({"step": step, "now": network.state_dict(), "average": average.module.state_dict()}, checkpoint)
    return average.module


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("photos", type=Path, help="a folder of undamaged photos")
    parser.add_argument("output", type=Path)
    parser.add_argument("--steps", type=int, default=STEPS)
    parser.add_argument("--checkpoint", type=Path, default=Path("cracks.pt"), help="carries on from it if it exists")
    parser.add_argument("--refine", type=Path, metavar="ONNX", help="start from weights that were trained before")
    args = parser.parse_args()
    torch.manual_seed(SEED)
    torch.set_flush_denormal(True)
    network, start = CrackNetwork(), 0
    if args.checkpoint.exists():
        saved = torch.load(args.checkpoint)
        network.load_state_dict(saved["now"])
        start = saved["step"]
    scenes = Scenes(args.photos, np.random.default_rng([SEED, start, bool(args.refine)]))
    if not start and args.refine:
        pictures = np.float32([example(scenes.rng, scenes.fresh(), soft=True).picture for _ in range(8 * BATCH)])
        network.load_exported(args.refine, torch.from_numpy(pictures)[:, None])
    elif not start:
        network.load_pretrained()
    network.to(memory_format=torch.channels_last)
    export(train(network, scenes, start, args.steps, args.checkpoint, bool(args.refine)), args.output)
    if args.refine:
        blend(args.refine, args.output, REFINED_SHARE)


if __name__ == "__main__":
    main()
