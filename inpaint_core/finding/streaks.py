"""Finding the streaks that dirt on a feeder's glass draws along a whole scan.

One element of the sensor makes a streak, so it keeps to its column to a fraction of a pixel from end to end, and the
picture goes on across it. No pole, wire or door does the first, and no border does the second.
"""

from collections.abc import Iterator

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inpaint_core.base.arrays import Array, Mask, colour_channels, to_float, white_of
from inpaint_core.finding.pieces import MOST_PIECES, Pieces
from inpaint_core.finding.viewing import shrunk

_BANDS = 32  # A line is judged in this many stretches.
_SHORTEST = 4 * _BANDS  # pixels
_WIDEST = 5  # pixels at half its height, or more on a large scan
_WIDEST_SHARE = 0.0025
_FAINTEST = 2.5  # levels
_FAINTEST_WIDE = 9
_OVER_NEIGHBOURS = 5
_MOST_HALO = 0.35  # of its height
_LEAST_PRESENCE = 0.8  # of the bands in which it could show
_MOST_DRIFT = 0.35  # pixels
_LEAST_RELIEF = 5  # levels
_LEAST_SHOWING = 0.3
_LEAST_LIKENESS = 0.8
_MOST_STREAKS = 12  # More lines than this are a pattern.
_CONFIDENCE = 0.9


def with_streaks(pieces: Pieces, layers: Array) -> Pieces:
    """These pieces of an H x W x C scan, and one more for each streak down it or across it."""
    down = [(np.s_[:, span], rows[:, None]) for span, rows in _streaks(layers, _profiles(layers, 0))]
    across = [(np.s_[span], rows) for span, rows in _streaks(layers.swapaxes(0, 1), _profiles(layers, 1))]
    streaks = down + across
    first = len(pieces.confidence)
    if not 0 < len(streaks) <= min(_MOST_STREAKS, MOST_PIECES - first):
        return pieces
    labels = pieces.labels.copy()
    for number, (slices, showing) in enumerate(streaks, first):
        np.copyto(labels[slices], np.uint16(number), where=showing)
    confidence = np.r_[pieces.confidence, np.full(len(streaks), _CONFIDENCE, np.float32)]
    confidence[1:][np.bincount(labels[labels > 0], minlength=len(confidence))[1:] == 0] = -1
    return Pieces(labels, confidence)


def _profiles(layers: Array, axis: int) -> Array:
    """Bands x columns x colours, in levels: the means along an axis."""
    height, width = layers.shape[:2]
    means = shrunk(layers, (_BANDS, height)).swapaxes(0, 1) if axis else shrunk(layers, (width, _BANDS))
    return np.asarray(means * np.float32(255 / white_of(means.dtype)), np.float32)


def _streaks(layers: Array, profiles: Array) -> Iterator[tuple[slice, Mask]]:
    """The columns of each streak that runs down, and the rows in which to mend it."""
    if min(layers.shape[:2]) < _SHORTEST:
        return
    widest = max(_WIDEST, round(_WIDEST_SHARE * layers.shape[1]))
    reach = 2 * widest
    padded = np.pad(profiles, ((0, 0), (reach, reach), (0, 0)), "edge")
    around = sliding_window_view(padded, 2 * reach + 1, axis=1)[..., :: widest // _WIDEST]
    ridges = profiles - np.sort(around)[..., around.shape[-1] // 2]
    typical = np.median(ridges, axis=0)
    for column in _peaks(np.abs(typical).max(axis=1), reach):
        colour = typical[column]
        near = slice(column - reach, column + reach + 1)
        heights = ridges[:, near] @ colour / (colour @ colour)
        shape = np.median(heights, axis=0)
        first, last = _run(shape > 0.15, reach)
        strength = float(np.abs(colour).max())
        if not _is_thin_and_alone(shape, first, last, min(widest, strength * widest / _FAINTEST_WIDE)):
            continue
        beside = profiles[:, near][:, [first - 1, last]]
        ground = beside.mean(axis=1)
        if not _is_unbroken(heights[:, first - 1 : last + 1], ground, colour):
            continue
        if _is_crossed(beside) and not _is_silhouette(profiles[:, column], ground):
            span = slice(near.start + first, near.start + last)
            yield span, _showing(layers, span, strength)


def _peaks(strength: Array, reach: int) -> list[int]:
    """The columns that stand out alone, as one board of a fence does not."""
    highest = cv2.dilate(strength[None], np.ones((1, reach + 1), np.uint8))[0]
    columns = np.flatnonzero((strength >= highest) & (strength > _FAINTEST))
    columns = columns[(np.diff(columns, prepend=-reach) > reach // 2) & (columns >= reach)]
    return [
        column
        for column in columns[columns < len(strength) - reach].tolist()
        if strength[column]
        > _OVER_NEIGHBOURS * np.quantile(strength[max(0, column - 6 * reach) : column + 6 * reach], 0.7)
    ]


def _run(mask: Mask, index: int) -> tuple[int, int]:
    """The start and the stop of the true values around this one."""
    gaps = np.r_[-1, np.flatnonzero(~mask), len(mask)]
    return int(gaps[gaps < index].max()) + 1, int(gaps[gaps > index].min())


def _is_thin_and_alone(shape: Array, first: int, last: int, widest: float) -> bool:
    """A moulding or a frame has other lines close by. `shape` is the line's cross section, 1 in its middle."""
    beside = np.r_[shape[:first], shape[last:]]
    thin = np.count_nonzero(shape[first:last] > 0.5) <= widest
    return bool(thin and first > 1 and last < len(shape) - 1 and np.abs(beside).max() < _MOST_HALO)


def _is_unbroken(heights: Array, ground: Array, colour: Array) -> bool:
    """Whether a line goes from end to end without drifting. `heights` is bands x columns, and usually 1 on it."""
    peak = np.median(heights, axis=0).argmax()
    heights = heights - np.linspace(heights[:, 0], heights[:, -1], heights.shape[1], axis=1)
    # A light streak cannot show on white, nor a dark one on black.
    room = np.where(colour > 0, 255 - ground, ground) @ np.abs(colour) / np.abs(colour).sum()
    hidden = room < 0.4 * np.median(room)
    present = heights[:, peak] > 0.25
    allowed = present | hidden
    if present.sum() < _LEAST_PRESENCE * (~hidden).sum() or not (allowed[:2].any() and allowed[-2:].any()):
        return False
    if (~allowed[:-2] & ~allowed[1:-1] & ~allowed[2:]).any():
        return False
    weights = heights[present].clip(0) ** 2
    centres = weights @ np.arange(weights.shape[1]) / weights.sum(axis=1)
    drift = np.ptp([np.median(part) for part in np.array_split(centres, 4)])
    return bool(drift < _MOST_DRIFT * max(1, weights.shape[1] / 8))


def _is_crossed(beside: Array) -> bool:
    """Whether there is a picture, and the same one, on both sides. `beside` is bands x 2 x colours."""
    left, right = beside.mean(axis=2).T
    places = np.arange(_BANDS)
    # The light on a pair of doors changes too, but evenly.
    relief = min(np.ptp(side - np.polyval(np.polyfit(places, side, 2), places)) for side in (left, right))
    step = np.median(np.abs(left - right))
    return bool(relief > max(_LEAST_RELIEF, 5 * step) and np.corrcoef(left, right)[0, 1] > _LEAST_LIKENESS)


def _is_silhouette(line: Array, ground: Array) -> bool:
    """Whether a line is dark and hides what is behind it, as a pole does. Both are bands x colours."""
    return bool(np.median(line - ground) < 0 and (line.std(axis=0) < _LEAST_SHOWING * ground.std(axis=0)).all())


def _showing(layers: Array, span: slice, strength: float) -> Mask:
    """The rows in which a fill would be off by less than the streak is. In fine detail a faint one is best left."""
    width = span.stop - span.start
    columns = np.array([(-2 - width, -2 - width // 2, -1), (width, width + 1 + width // 2, 2 * width + 1)]) + span.start
    values = 255 * np.nan_to_num(to_float(layers[:, columns.clip(0, layers.shape[1] - 1), : colour_channels(layers)]))
    errors = np.abs(values[:, :, 1] - values[:, :, ::2].mean(axis=2)).mean(axis=(1, 2))
    return np.asarray(cv2.blur(errors[:, None], (1, 15)).ravel() < strength)
