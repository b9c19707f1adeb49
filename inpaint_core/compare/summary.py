"""Each method's mean, spread and wins over many photos."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from inpaint_core.compare.running import Record
from inpaint_core.compare.scores import Scores
from inpaint_core.compare.trial import Trial

MEASURES = ("seconds", *Scores._fields)
PERFECT_PSNR = 100.0  # dB. It stands for infinity, which would swallow a mean.
_HIGHER_IS_BETTER = {"psnr", "ssim", "psnr_mask", "ssim_mask"}


class Statistic(NamedTuple):
    mean: float
    spread: float | None
    """The sample standard deviation, if there are two photos or more."""
    wins: int
    """On how many photos no other method did better."""
    best: bool
    """Whether no other method's mean is better."""


class Standing(NamedTuple):
    """How one method did."""

    trial: Trial
    """Any of its trials, for the name."""
    photos: int
    failed: int
    measures: dict[str, Statistic]


def measure_of(trial: Trial, measure: str) -> float | None:
    return trial.seconds if measure == "seconds" else getattr(trial.scores, measure, None)


def summarise(records: Sequence[Record]) -> list[Standing]:
    """The records have the same methods in the same order."""
    by_method = list(zip(*(record.trials for record in records), strict=True))
    by_measure = {measure: _statistics(by_method, measure) for measure in MEASURES}
    standings = []
    for index, trials in enumerate(by_method):
        failed = sum(bool(trial.error) for trial in trials)
        measures = {measure: found[index] for measure, found in by_measure.items() if index in found}
        standings.append(Standing(trials[0], len(trials) - failed, failed, measures))
    return standings


def _statistics(by_method: Sequence[Sequence[Trial]], measure: str) -> dict[int, Statistic]:
    """By the method's place, for those that have this measure."""
    best_of = max if measure in _HIGHER_IS_BETTER else min
    table = [[_finite(measure_of(trial, measure), measure) for trial in trials] for trials in by_method]
    bests = [
        best_of((value for value in values if value is not None), default=None) for values in zip(*table, strict=True)
    ]
    known = {
        index: found for index, row in enumerate(table) if (found := [value for value in row if value is not None])
    }
    means = {index: float(np.mean(values)) for index, values in known.items()}
    return {
        index: Statistic(
            mean=means[index],
            spread=float(np.std(values, ddof=1)) if len(values) > 1 else None,
            wins=sum(value is not None and value == best for value, best in zip(table[index], bests, strict=True)),
            best=means[index] == best_of(means.values()),
        )
        for index, values in known.items()
    }


def _finite(value: float | None, measure: str) -> float | None:
    if value is not None and measure.startswith("psnr"):
        value = min(value, PERFECT_PSNR)
    return value if value is not None and math.isfinite(value) else None
