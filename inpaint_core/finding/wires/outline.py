"""From a traced middle line to a mask as wide as the wire."""

import cv2
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.finding.wires.strips import FLANK
from inpaint_core.finding.wires.tracing import Trace

# Lengths are in samples.
_OFFSETS = np.arange(-5, 5.1, 0.25)
_SECTION = 100
_SHORTEST_HIDDEN = 25
_OVERRUN = 4  # The evidence fades before an end does.

_CLEAR = 0.5  # evidence
_HIDDEN = -0.2
_PLAIN = 0.1  # of white
_TRACE = 0.12  # of the contrast expected
_RIM = 0.12  # of the wire's contrast
_MOST_TAPER = 1.4
_MARGIN = 0.8  # pixels
_CALM = 0.2  # of the wire's contrast
_SHIFT = 4  # bits of a drawn point's fraction


def area_of(trace: Trace) -> Area:
    """It leaves out where the wire goes behind something."""
    photo = Box.of(trace.axes.pixels)
    xs = np.arange(trace.xs[0] - _OVERRUN, trace.xs[-1] + _OVERRUN + 1)
    ys = np.pad(trace.ys, _OVERRUN, "reflect", reflect_type="odd")
    radii = np.pad(_radii(trace), _OVERRUN, "edge") + _MARGIN / trace.axes.unit
    banks = np.array([np.transpose(trace.axes.to_photo(xs, ys + side * radii)) for side in (-1, 1)])
    box = Box.between(*banks.min(axis=(0, 1)), *banks.max(axis=(0, 1))).grown(2).intersection(photo)
    banks = np.rint((banks - box[:2]) * (1 << _SHIFT)).astype(np.int32)
    shown = np.pad(~_hidden(trace), _OVERRUN, "edge")
    mask = np.zeros((box.height, box.width), np.uint8)
    for start, stop in np.flatnonzero(np.diff(shown, prepend=False, append=False)).reshape(-1, 2):
        cv2.fillPoly(mask, [np.vstack([banks[0, start:stop], banks[1, start:stop][::-1]])], (1,), shift=_SHIFT)
    return Area.of(mask.view(bool), box.x, box.y)


def length_in_the_open(trace: Trace) -> int:
    """How many samples of it lie clear on a calm ground that is the same on both sides, as a wire's sky is."""
    strip = cv2.blur(trace.axes.strip(trace.xs, trace.ys, np.arange(-4.0 * FLANK, 4 * FLANK + 1)), (1, 7))
    left, right = strip[:, : 3 * FLANK + 1], strip[:, -3 * FLANK - 1 :]
    ground = np.median(np.hstack([left, right]), axis=1, keepdims=True)
    contrast = np.abs(strip[:, 4 * FLANK] - ground[:, 0])
    # Medians, since other wires may run beside it.
    unrest = np.maximum(*(np.median(np.abs(side - ground), axis=1) for side in (left, right)))
    return int(np.sum((unrest < _CALM * contrast) & (trace.seen > _CLEAR)))


def _hidden(trace: Trace) -> Mask:
    """Where there is no sign of it, or far less than a wire of its tone would leave on that ground."""
    strip = trace.axes.strip(trace.xs, trace.ys, np.array([-FLANK, 0, FLANK]))
    ground = strip[:, ::2].mean(axis=1)
    measures = np.array([trace.seen, ground - strip[:, 1], ground - trace.tone], float)
    padded = np.pad(measures, ((0, 0), (_SHORTEST_HIDDEN // 2,) * 2), "edge")
    seen, contrast, expected = np.median(sliding_window_view(padded, _SHORTEST_HIDDEN, axis=1), axis=2)
    is_missing = (trace.polarity * expected > _PLAIN) & (trace.polarity * contrast < _TRACE * np.abs(expected))
    return np.asarray((seen < _HIDDEN) | is_missing)


def _radii(trace: Trace) -> Array:
    """Measured in sections, since a wire narrows as it recedes."""
    clear = np.flatnonzero(trace.seen >= min(_CLEAR, trace.seen.max()))
    strip = trace.axes.strip(trace.xs, trace.ys, _OFFSETS)
    sections = np.array_split(clear, max(1, len(clear) // _SECTION))
    radii = np.array([_radius(strip[section]) for section in sections])
    radii = radii.clip(max=_MOST_TAPER * radii.min())  # Clutter beside a wire looks like more of it.
    return np.asarray(np.interp(np.arange(len(strip)), [section.mean() for section in sections], radii))


def _radius(strip: Array) -> float:
    left, right = strip[:, :3].mean(axis=1), strip[:, -3:].mean(axis=1)
    relief = strip - np.linspace(left, right, len(_OFFSETS), axis=1)
    profile = np.abs(np.median(relief * np.sign(relief[:, [len(_OFFSETS) // 2]]), axis=0))
    beyond = profile < _RIM * profile[np.abs(_OFFSETS) <= 1].max()
    return float(max(np.abs(_OFFSETS[beyond & (side * _OFFSETS >= 1)]).min(initial=FLANK + 1) for side in (-1, 1)))
