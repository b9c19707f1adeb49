"""Which tokens belong to the object: from an outline, from a click, and after a correction."""

from collections.abc import Sequence

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.objects.dinov2.token_graph import Token, TokenGraph, counts

_NEAREST = 5
_SMOOTHING_TEMPERATURE = 0.16
_LEAST_GROUND = 0.04  # of the view

_CANDIDATES = 48
_SMALLEST_OBJECT = 3  # tokens
_LARGEST_SHARE = 0.7
_AGREEMENT_WEIGHT = 2.0

# A correction is judged by the object that it leaves, by the piece itself, and by how little it changes.
_PIECE_WEIGHT = 0.6
_ADDING_PENALTY = 0.3
_SUBTRACTING_PENALTY = 3.0

_FRINGE_TEMPERATURE = 0.4
_FRINGE_REACH = 8  # tokens
_FRINGE_STRENGTH = 0.7


def inside(graph: TokenGraph, outline: Mask) -> Mask:
    """What lies in an outline and is unlike everything outside it."""
    ground = ~outline if (~outline).mean() > _LEAST_GROUND else ~outline | graph.rim
    likeness = graph.vectors @ graph.vectors[ground.ravel()].T
    strangeness = 1 - np.partition(likeness, -_NEAREST, axis=1)[:, -_NEAREST:].mean(axis=1)
    affinity = graph.affinity(_SMOOTHING_TEMPERATURE)
    strangeness = affinity @ (strangeness * outline.ravel()) / affinity.sum(axis=1)
    levels = cv2.normalize(strangeness.reshape(graph.shape), np.empty(0), 0, 255, cv2.NORM_MINMAX, cv2.CV_8U)
    return outline & (cv2.threshold(levels, 0, 1, cv2.THRESH_OTSU)[1] > 0)


def under(graph: TokenGraph, token: Token, expected: Mask | None = None) -> Mask:
    """The object under a click. `expected` is what a wider view took it to be."""
    candidates = _growing(graph.walk_from(token), token, _SMALLEST_OBJECT, graph.rim.size)
    score = graph.objectness(candidates)
    if expected is not None:
        score += _AGREEMENT_WEIGHT * counts(candidates & expected) / counts(candidates | expected)
    return np.asarray(candidates[score.argmax()])


def addition(graph: TokenGraph, guess: Mask, token: Token) -> Mask:
    """The piece under a click that best completes a guess."""
    rest = guess.copy()
    rest[token] = False
    pieces = _growing(np.where(rest, -1, graph.walk_from(token)), token, 1, guess.size) & ~rest
    score = graph.objectness(pieces | rest) + _PIECE_WEIGHT * graph.objectness(pieces)
    score -= _ADDING_PENALTY * np.log(counts(pieces))
    return np.asarray(pieces[score.argmax()])


def surplus(graph: TokenGraph, guess: Mask, token: Token, kept: Sequence[Token]) -> Mask:
    """The piece of a guess, under a click, whose loss leaves the best object. It holds none of `kept`."""
    loose = guess.copy()
    for each in kept:
        loose[each] = False
    nearness = graph.walk_from(token)
    if kept:
        nearness = nearness / sum(map(graph.walk_from, kept))
    pieces = _growing(np.where(loose, nearness, -1), token, 1, int(guess.sum())) & loose
    pieces = pieces[(counts(pieces) > 0) & (counts(pieces) < guess.sum())]
    if not len(pieces):
        return np.zeros_like(guess)
    score = graph.objectness(guess & ~pieces) + _PIECE_WEIGHT * graph.objectness(pieces)
    score -= _SUBTRACTING_PENALTY * counts(pieces) / guess.sum()
    return np.asarray(pieces[score.argmax()])


def fringe(graph: TokenGraph, guess: Mask, token: Token) -> Array:
    """How much of its score each token at the edge of a guess loses, for being like a clicked one and near it."""
    rows, columns = np.indices(graph.shape)
    distance = np.hypot(rows - token[0], columns - token[1])
    weight = np.exp((graph.cosines_to(token) - 1) / _FRINGE_TEMPERATURE - distance / _FRINGE_REACH)
    return np.asarray(_FRINGE_STRENGTH * weight * dilated(~guess, 1))


def joined_to(mask: Mask, seeds: Mask) -> Mask:
    """The connected parts of a mask that hold a seed."""
    parts = cv2.connectedComponents(mask.view(np.uint8))[1]
    return np.isin(parts, parts[seeds & mask])


def _growing(nearness: Array, token: Token, smallest: int, available: int) -> Mask:
    """A stack of ever larger connected sets round a token, of those that are nearest, up to most of `available`."""
    rank = np.argsort(np.argsort(-nearness, axis=None)).reshape(nearness.shape)
    rank[token] = -1
    sizes = np.unique(np.geomspace(smallest, max(_LARGEST_SHARE * available, 1), _CANDIDATES).round())
    return np.array([joined_to(rank < size, rank < 0) for size in sizes])
