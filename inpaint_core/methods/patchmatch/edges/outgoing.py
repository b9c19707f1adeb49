"""Straight edges that run through the hole and out of the picture, where there is no room for a second stub."""

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.methods.patchmatch.edges.sampling import sample
from inpaint_core.methods.patchmatch.edges.stubs import STEP, Stubs, step_across

_SHORTEST_STUB = 16  # pixels
_MOST_MISFIT = 0.4
_FARTHEST = 4.5  # times the stub's length
_LEAST_CONTRAST = 8.0  # of 255
_SHORTEST_GAP = 8
_WIDEST_MARGIN = 24  # between the hole and the border. A wider one has a stub of its own.
_TURNS = np.linspace(-0.04, 0.04, 17)  # radians, by which a stub's direction may be out
_LEAST_KEPT = 0.4  # of its contrast, in the margin
_SPACING = 3


def outgoing_edges(stubs: Stubs, picture: Array) -> list[tuple[int, Array]]:
    """The number of each such stub and its line of points, the surest first. `picture` is what the stubs lie in."""
    lengths = STEP * stubs.weights.sum(axis=1)
    middles, headings, misfits = _fitted_lines(stubs)
    starts = middles + headings * ((stubs.points[:, 0] - middles) / headings).real
    ways = _way_out(starts, headings, picture.shape)
    likely = (lengths > _SHORTEST_STUB) & (misfits < _MOST_MISFIT) & (ways < _FARTHEST * lengths + _WIDEST_MARGIN)
    likely &= np.linalg.norm(stubs.steps, axis=1) > _LEAST_CONTRAST
    found = []
    for index in sorted(np.flatnonzero(likely), key=lambda index: misfits[index] / lengths[index]):
        ray = starts[index] + headings[index] * np.arange(ways[index])
        shows = sample(picture, ray)[:, 3] > 0.5
        hidden = np.flatnonzero(~shows)
        if not _SHORTEST_GAP < len(hidden) < _FARTHEST * lengths[index] or shows[hidden[0] :].sum() > _WIDEST_MARGIN:
            continue
        end = _end(picture, ray[hidden[-1] + 1 :], middles[index], headings[index], stubs.steps[index])
        if end is not None:
            far = stubs.points[index, np.flatnonzero(stubs.weights[index])[-1]]
            first = middles[index] - headings[index] * abs(far - middles[index])
            last = middles[index] + end * (abs(ray[-1] - middles[index]) + _SPACING)
            found.append((int(index), np.linspace(first, last, 2 + int(abs(last - first) / _SPACING))))
    return found


def _fitted_lines(stubs: Stubs) -> tuple[Array, Array, Array]:
    """For each stub, its middle, its direction towards the hole, and how far its points stray from that line."""
    shares = stubs.weights / stubs.weights.sum(axis=1, keepdims=True).clip(1e-6)
    middles = (stubs.points * shares).sum(axis=1)
    spokes = stubs.points - middles[:, None]
    headings = np.exp(0.5j * np.angle((spokes**2 * shares).sum(axis=1)))
    headings *= np.where((headings * stubs.headings.conj()).real > 0, -1, 1)
    return middles, headings, np.sqrt(((spokes / headings[:, None]).imag ** 2 * shares).sum(axis=1))


def _way_out(starts: Array, headings: Array, shape: tuple[int, ...]) -> Array:
    """How far each ray goes before it leaves the picture."""
    across = np.where(headings.real > 0, shape[1] - 1 - starts.real, starts.real) / np.abs(headings.real).clip(1e-6)
    down = np.where(headings.imag > 0, shape[0] - 1 - starts.imag, starts.imag) / np.abs(headings.imag).clip(1e-6)
    return np.asarray(np.minimum(across, down).clip(0))


def _end(picture: Array, margin: Array, middle: complex, heading: complex, step: Array) -> complex | None:
    """The edge's direction, corrected by what shows of it in the `margin` beyond the hole. None if it is not there."""
    turns = np.exp(1j * _TURNS)[:, None]
    steps = step_across(picture, middle + (margin - middle) * turns, np.asarray(-1.5j * heading))[..., :3]
    seen = steps.any(axis=2).sum(axis=1)
    if seen.max() < 2:
        return heading
    kept = (steps @ step).sum(axis=1) / seen.clip(1) / (step @ step)
    if kept.max() < _LEAST_KEPT:
        return None
    crest = (kept - 0.8 * kept.max()).clip(0)
    return complex(heading * np.exp(1j * np.average(_TURNS, weights=crest)))
