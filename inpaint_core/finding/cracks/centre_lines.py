"""Cutting a net of cracks into the pieces that a person would click.

The centre lines are cut at every fork, and wherever the network's belief changes. Stretches that carry straight on
from one another, and are believed alike, are then joined again. So a long crack is one piece, and a doubtful branch
that runs from it along an eyelid is another.
"""

from itertools import combinations

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.cracks.skeleton import forks, spread_labels, thinned

FAINTEST = 0.15
"""The least belief that is part of any piece."""
RIDGE_SHARE = 0.6  # Of the belief nearby. It parts cracks that run side by side.
GRADES = 0.45, 0.75
"""A line is cut where the belief along it crosses one of these."""
SMOOTHING = 4.0
STUB = 9  # A stretch with fewer pixels has no direction of its own, and joins a neighbour.
HEADING_REACH = 14
STRAIGHT = 0.6  # The least cosine of the bend between two stretches that are joined.
ALIKE = 0.2


def cut(belief: Array) -> Array:
    """The centre lines in a map of belief from 0 to 1, each pixel with the number of its piece."""
    soft = cv2.GaussianBlur(belief, (0, 0), 1)
    lines = thinned((soft > FAINTEST) & (soft > RIDGE_SHARE * cv2.dilate(soft, np.ones((7, 7), np.uint8))))
    stretches = _stretches(lines, belief)
    if not stretches.any():
        return stretches
    stretches = spread_labels(stretches)[0] * lines
    pieces: Array = np.unique(_joined(stretches, belief), return_inverse=True)[1].astype(np.int32)[stretches]
    return pieces


def _stretches(lines: Mask, belief: Array) -> Array:
    weight = lines.astype(np.float32)
    along: Array = cv2.GaussianBlur(belief * weight, (0, 0), SMOOTHING)[lines]
    grades = np.zeros(lines.shape, np.uint8)
    grades[lines] = 1 + np.digitize(along / cv2.GaussianBlur(weight, (0, 0), SMOOTHING)[lines], GRADES)
    grades[forks(lines)] = 0
    stretches = np.zeros(lines.shape, np.int32)
    for grade in range(1, len(GRADES) + 2):
        labels = cv2.connectedComponents((grades == grade).view(np.uint8))[1]
        stretches += (labels + stretches.max()) * (labels > 0)
    return stretches


def _joined(stretches: Array, belief: Array) -> Array:
    """For each stretch, the number of one that stands for its piece."""
    ys, xs = np.nonzero(stretches)
    numbers = stretches[ys, xs]
    lengths = np.bincount(numbers)
    beliefs = np.bincount(numbers, belief[ys, xs]) / np.maximum(lengths, 1)
    points = np.split(np.c_[xs, ys][np.argsort(numbers)], np.cumsum(lengths))
    leaders = np.arange(len(lengths))
    settled = lengths >= STUB
    meetings = _meetings(stretches)
    for _, members in meetings:
        # A stub between two forks must not join what meets at one to what meets at the other.
        hosts = [member for member in members if lengths[member] >= STUB] or members
        for stub in (member for member in members if not settled[member]):
            host = min(hosts, key=lambda other: abs(beliefs[other] - beliefs[stub]) + (other == stub))
            leaders[leaders == leaders[stub]] = leaders[host]
            settled[stub] = True
    for place, members in _through_stubs(meetings, lengths):
        headings = {member: _heading(points[member], place) for member in members if lengths[member] >= STUB}
        for bend, one, other in sorted((headings[a] @ headings[b], a, b) for a, b in combinations(headings, 2)):
            free = one in headings and other in headings
            if free and -bend > STRAIGHT and abs(beliefs[one] - beliefs[other]) < ALIKE:
                leaders[leaders == leaders[one]] = leaders[other]
                del headings[one], headings[other]
    return leaders


Meeting = tuple[Array, list[int]]
"""A point (x, y), and the stretches that touch there."""


def _meetings(stretches: Array) -> list[Meeting]:
    square = np.ones((3, 3), np.uint8)
    touching = (stretches > 0) & (cv2.dilate(stretches.astype(np.float32), square) > stretches)
    count, places, _, middles = cv2.connectedComponentsWithStats(cv2.dilate(touching.view(np.uint8), square))
    members: list[set[int]] = [set() for _ in range(count)]
    both = (places > 0) & (stretches > 0)
    for place, stretch in zip(places[both].tolist(), stretches[both].tolist(), strict=True):
        members[place].add(stretch)
    return [(middles[place], sorted(members[place])) for place in range(1, count)]


def _through_stubs(meetings: list[Meeting], lengths: Array) -> list[Meeting]:
    """Meetings that only a stub parts count as one: two cracks that cross are thinned to two forks."""
    groups = np.arange(len(meetings))
    first_met: dict[int, int] = {}
    for index, (_, members) in enumerate(meetings):
        for stub in (member for member in members if lengths[member] < STUB):
            groups[groups == groups[index]] = groups[first_met.setdefault(stub, index)]
    merged = [[meetings[index] for index in np.flatnonzero(groups == group)] for group in np.unique(groups)]
    return [
        (np.mean([place for place, _ in group], axis=0), sorted({one for _, members in group for one in members}))
        for group in merged
    ]


def _heading(points: Array, place: Array) -> Array:
    """The unit vector along which a stretch leaves a meeting."""
    nearest = points[np.argsort(np.hypot(*(points - place).T))[: 2 * HEADING_REACH]]
    way: Array = nearest[len(nearest) // 2 :].mean(axis=0) - nearest[: len(nearest) // 2].mean(axis=0)
    return way / max(float(np.hypot(*way)), 1e-6)
