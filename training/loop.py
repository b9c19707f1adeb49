"""The training loop, and the arguments that every network's module takes."""

import argparse
import time
from collections import deque
from itertools import islice
from pathlib import Path

import cv2
import numpy as np
import torch
from torch.optim.swa_utils import AveragedModel, get_ema_multi_avg_fn

from inpaint_core.models.running import BUNDLED
from training.muon import Muon

WARMUP_STEPS = 40
STEADY_SHARE = 0.3
SAVE_EVERY = 200
AVERAGE_EVERY = 4
ADAM_SHARE = 0.25
"""Of the rate, for the weights that are too small for Muon."""
NARROWEST_MATRIX = 12


def parser_for(description, weights, steps):
    """The usual arguments, to which a module may add. `weights` is the name of the bundled file."""
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("photos", type=Path, help="a folder of undamaged colour photos")
    parser.add_argument("--steps", type=int, default=steps)
    parser.add_argument("--output", type=Path, default=BUNDLED / weights)
    parser.add_argument("--checkpoint", type=Path, help="written now and then; training carries on from it")
    parser.add_argument("--bfloat16", action="store_true", help="about twice as quick, if the processor has it")
    cv2.setNumThreads(1)
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    return parser


def train(network, draw, loss_of, options, *, rate, uses=1, borrowed=(), borrowed_rate=0.0):
    """Lower `loss_of(*draw(rng))`, and leave the network in evaluation mode, with a running average of its weights.

    Each batch is used `uses` times. Weights whose names begin as in `borrowed` are pretrained, and move by
    `borrowed_rate` of their length a step.
    """
    dtype = torch.bfloat16 if options.bfloat16 else torch.float32
    optimisers = _optimisers(network, rate, tuple(borrowed), borrowed_rate, dtype)
    groups = [(group, group["lr"]) for optimiser in optimisers for group in optimiser.param_groups]
    average = AveragedModel(network, multi_avg_fn=get_ema_multi_avg_fn(0.96), use_buffers=True)
    done = _resume(network, average, options.checkpoint)
    batches = _batches(draw, np.random.default_rng([options.steps, done]), uses)
    losses = deque(maxlen=SAVE_EVERY)
    network.train()
    for step, batch in enumerate(islice(batches, max(0, options.steps - done)), done + 1):
        share = min((step - done) / WARMUP_STEPS, 1, (1 - (step - 1) / options.steps) / (1 - STEADY_SHARE))
        for group, peak in groups:
            group["lr"] = peak * share
        with torch.autocast("cpu", torch.bfloat16, enabled=options.bfloat16):
            loss = loss_of(*batch)
        network.zero_grad()
        loss.backward()
        torch.nn.utils.clip_grad_norm_(network.parameters(), 1)
        for optimiser in optimisers:
            optimiser.step()
        if step % AVERAGE_EVERY == 0 or step == options.steps:
            average.update_parameters(network)
        losses.append(loss.item())
        if step % SAVE_EVERY == 0 or step in (done + 20, options.steps):
            print(f"step {step}: loss {np.mean(losses):.4f} after {time.process_time():.0f} s", flush=True)
            _save(step, network, average, options.checkpoint)
    network.load_state_dict(average.module.state_dict())
    network.eval()


def _optimisers(network, rate, borrowed, borrowed_rate, dtype):
    pretrained, matrices, others = [], [], []
    for name, weights in network.named_parameters():
        if weights.ndim < 2 or min(weights.flatten(1).shape) < NARROWEST_MATRIX or name.startswith("head"):
            others.append(weights)
        else:
            (pretrained if name.startswith(borrowed) else matrices).append(weights)
    groups = [{"params": pretrained, "lr": borrowed_rate, "relative": True}, {"params": matrices, "lr": rate}]
    return Muon(groups, dtype), torch.optim.Adam(others, ADAM_SHARE * rate, betas=(0.9, 0.98))


def _batches(draw, rng, uses):
    """Drawing a batch can cost as much as learning from it, so each may come again, well apart."""
    recent = deque(maxlen=150 if uses > 1 else 1)
    while True:
        recent.append(draw(rng))
        yield recent[-1]
        yield from (recent[index] for index in rng.integers(len(recent), size=uses - 1))


def _resume(network, average, checkpoint):
    """How many steps have been done."""
    if not (checkpoint and checkpoint.exists()):
        return 0
    saved = torch.load(checkpoint)
    network.load_state_dict(saved["now"])
    average.module.load_state_dict(saved["average"])
    return saved["step"]


def _save(step, network, average, checkpoint):
    if checkpoint:
        partial = checkpoint.with_suffix(".partial")
        torch.save({"step": step, "now": network.state_dict(), "average": average.module.state_dict()}, partial)
        partial.replace(checkpoint)
