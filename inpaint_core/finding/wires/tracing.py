"""Following a thin line from a seed to both its ends.

A wire is nearly a parabola. So each step tries a fan of gentle curves ahead, and takes the stretch of one that has
the most evidence in sum, which carries it over a roof or a tree where it is too faint to follow step by step.
"""

from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.polynomial import Polynomial

from inpaint_core.base.arrays import Array
from inpaint_core.finding.wires.seeds import HALF_LENGTH, Seed
from inpaint_core.finding.wires.strips import FLANK, Axes, evidence, flanks, smoothed

# Lengths are in samples.
_SHORTEST_LOOK, _LONGEST_LOOK = 40, 320
_FITTED = 400
_SHOWS_A_BEND = 60
_SWAY = 12  # The farthest that a look strays from that heading.
_STEEPEST_TURN = 0.11
_RECENTRING = 2
_STEADINESS = 14

_COST = 0.15  # of each sample
_WORST = -0.3  # What one sample can count against a line.
_LEAST_GAIN = 5.0
_SWAY_PENALTY = 0.5


@dataclass(frozen=True, eq=False)
class Trace:
    axes: Axes
    polarity: int
    xs: Array
    ys: Array
    tone: float
    """The line's own brightness."""
    seen: Array
    """The evidence at each point."""


def traced(seed: Seed) -> Trace:
    xs = np.arange(-HALF_LENGTH, HALF_LENGTH + 1.0)
    tone = float(np.median(seed.axes.strip(xs, 0 * xs, np.zeros(1))))
    trace = _centred(Trace(seed.axes, seed.polarity, xs, 0 * xs, tone, np.ones_like(xs)))
    idle_ends = 0
    while idle_ends < 2:  # In turns, since what one end gains shows the other its way.
        longer = _extended(trace, _FITTED, _LONGEST_LOOK) or _extended(trace, _SHOWS_A_BEND, _SHORTEST_LOOK)
        idle_ends = 0 if longer else idle_ends + 1
        trace = _turned_round(longer or trace)
    return _centred(trace)


def _turned_round(trace: Trace) -> Trace:
    axes = replace(trace.axes, angle=trace.axes.angle + np.pi)
    return replace(trace, axes=axes, xs=-trace.xs[::-1], ys=-trace.ys[::-1], seen=trace.seen[::-1])


def _weights(seen: Array) -> Array:
    return np.asarray(seen.clip(min=0) ** 2 + 1e-3)


def _extended(trace: Trace, fitted: int, farthest: int) -> Trace | None:
    """As its last `fitted` samples are heading. A slack rope bends too much for a long look."""
    xs, ys, seen = trace.xs[-fitted:], trace.ys[-fitted:], trace.seen[-fitted:]
    heading = Polynomial.fit(xs, ys, 2 if len(xs) >= _SHOWS_A_BEND else 1, w=_weights(seen) ** 0.5)
    ahead = xs[-1] + 1 + np.arange(np.clip(len(trace.xs), _SHORTEST_LOOK, farthest))
    expected = heading(ahead) + ys[-1] - heading(xs[-1])
    sway = min(_SWAY, round(_STEEPEST_TURN * len(ahead)))
    strip = trace.axes.strip(ahead, expected, np.arange(-sway - FLANK, sway + FLANK + 1.0))
    paths = _fan(len(ahead), sway)
    found = evidence(strip, trace.polarity, trace.tone)[np.arange(len(ahead)), sway + np.rint(paths).astype(int)]
    found[~trace.axes.inside(ahead, expected + paths)] = _WORST
    gains = np.cumsum(found.clip(min=_WORST) - _COST, axis=1) - _SWAY_PENALTY * np.abs(paths)
    best, last = np.unravel_index(gains.argmax(), gains.shape)
    if gains[best, last] < _LEAST_GAIN:
        return None
    more = np.s_[: last + 1]
    longer = replace(
        trace,
        xs=np.r_[trace.xs, ahead[more]],
        ys=np.r_[trace.ys, (expected + paths[best])[more]],
        seen=np.r_[trace.seen, found[best, more]],
    )
    return _centred(longer, first=max(0, len(trace.xs) - 4 * _STEADINESS))


def _fan(length: int, sway: int) -> Array:
    """Offsets from the heading, a row a curve: each ends at another place, by a turn, a bend or both."""
    shares = np.linspace(0, 1, length)
    ends = np.arange(-sway, sway + 0.1, 0.5)[:, None]
    return np.vstack([ends * shares**power for power in (1, 1.4, 2)])


def _centred(trace: Trace, first: int = 0) -> Trace:
    """Moved on to the line's very middle where that shows, and smooth across where it does not."""
    xs, ys = trace.xs[first:], trace.ys[first:]
    strip = trace.axes.strip(xs, ys, np.arange(-_RECENTRING - FLANK, _RECENTRING + FLANK + 1.0))
    found = evidence(strip, trace.polarity, trace.tone)
    pull = (np.abs(np.add(*flanks(smoothed(strip)))) * (found > 0)) ** 2
    shifts = pull @ np.arange(-_RECENTRING, _RECENTRING + 1) / (pull.sum(axis=1) + 1e-9)
    seen = found[:, _RECENTRING - 1 : _RECENTRING + 2].max(axis=1)
    weights = _weights(seen)
    curve = Polynomial.fit(xs, ys + shifts, min(5, 1 + len(xs) // _SHOWS_A_BEND), w=weights**0.5)(xs)
    ys = curve + _blurred(weights * (ys + shifts - curve)) / (_blurred(weights) + 0.05)
    return replace(trace, ys=np.r_[trace.ys[:first], ys], seen=np.r_[trace.seen[:first], seen])


def _blurred(values: Array) -> Array:
    return cv2.GaussianBlur(values[None].astype(float), (0, 1), _STEADINESS).ravel()
