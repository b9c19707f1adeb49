"""Selecting a wire, a cable or a rope from end to end, by a click or a rough stroke. It needs no model."""

from collections.abc import Sequence

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.finding.wires.outline import area_of, length_in_the_open
from inpaint_core.finding.wires.seeds import seed_near
from inpaint_core.finding.wires.tracing import Trace, traced

Point = tuple[float, float]

_LEAST_OPEN = 0.08  # of the photo's longer side
_LEAST_OPEN_SAMPLES = 60
_LEAST_OPEN_UNDER_A_STROKE = 50  # samples: the diagonal of a box must not pass for a wire
_STATIONS = 9  # along a stroke
_TURNS = np.radians(np.arange(-21, 22, 3))  # from a stroke's direction
_LEAST_FOLLOWED = 0.8  # of a stroke
_SHORTEST_STROKE = 6  # reaches


def wire_at(pixels: Array, point: Point, reach: float) -> Area:
    """The wire within `reach` pixels of a click. Nothing unless it is plainly one, since most clicks mean a thing."""
    seed = seed_near(pixels, point, reach)
    if not seed:
        return Area.nothing()
    trace = traced(seed)
    least = max(_LEAST_OPEN * max(pixels.shape[:2]) / seed.axes.unit, _LEAST_OPEN_SAMPLES)
    return area_of(trace) if length_in_the_open(trace) >= least else Area.nothing()


def wire_along(pixels: Array, stroke: Sequence[Point], reach: float) -> Area:
    """The wire that a stroke follows within `reach` pixels, beyond its ends too. Nothing if there is none."""
    steps = np.hypot(*np.diff(stroke, axis=0).T)
    if steps.sum() < _SHORTEST_STROKE * reach:
        return Area.nothing()
    lengths = np.r_[0, np.cumsum(steps)]
    marks = np.linspace(0, lengths[-1], 2 * _STATIONS + 1)
    points = np.transpose([np.interp(marks, lengths, each) for each in np.transpose(stroke)])
    traces = _traces_along(pixels, points, reach)
    distances = [_distances(trace, points) for trace in traces]
    left = np.ones(len(points), bool)
    taken = []
    for index in np.argsort([each.clip(max=reach).mean() for each in distances]):
        near = distances[index] < reach
        if (near & left).sum() > len(points) // 4:  # A further span, beyond a pole.
            taken.append(area_of(traces[index]))
            left &= ~near
    return Area.union(taken) if (~left).mean() >= _LEAST_FOLLOWED else Area.nothing()


def _traces_along(pixels: Array, points: Array, reach: float) -> list[Trace]:
    traces: list[Trace] = []
    for index in range(1, len(points), 2):
        across, down = points[min(index + 2, len(points) - 1)] - points[max(index - 2, 0)]
        seed = seed_near(pixels, points[index], reach, np.arctan2(down, across) + _TURNS)
        if seed and all(_distances(each, np.array([seed.axes.origin]))[0] > 2 * each.axes.unit for each in traces):
            traces.append(traced(seed))
    return [trace for trace in traces if length_in_the_open(trace) >= _LEAST_OPEN_UNDER_A_STROKE]


def _distances(trace: Trace, points: Array) -> Array:
    columns, rows = trace.axes.to_photo(trace.xs, trace.ys)
    return np.asarray(np.hypot(columns - points[:, :1], rows - points[:, 1:]).min(axis=1))
