"""From the network's log-odds to marks, each with a confidence.

The network sees only a small part of the scan at once. What it cannot know is added here: dust lies evenly all over a
scan, and is nearly all light or all dark, whereas the sparkles of a picture crowd together.
"""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.pieces import Pieces

_OUTLINE = -0.8  # log-odds
_RIM = -2.0
_PLAIN = 1.0
_RANGE = 9.0  # of log-odds, over the whole slider
_CELLS = 24  # a side, of the grid on which plain marks are counted
_DIRTY_SHARE = 0.3  # of those cells. More says nothing new.
_LEAST_SHARE = 0.004
_EDGE = 3  # A scan's outermost pixels often hold a sliver of the frame, which is no damage.
_FAR = 0.1  # of the scan's side
_SLENDER = 25  # length over width
_LONG_SCRATCH = 0.32  # Its least confidence: doubtful, at the usual sensitivity.
_COARSE = 8  # pixels
_CROWD = 2.5  # coarse pixels
_WEIGHTS = np.array([5.59, 1.1, 1.16, 1.63, -0.3, -0.48, -0.48, -0.76, 2.1])
"""For `measures_of`. `training/dust_confidence.py` finds them."""


def marks_in(odds: Array, grey: Array) -> Pieces:
    """`odds` is as `look` gives it. The labels are int32, and confidences may lie outside 0 to 1."""
    labels, measures = measures_of(odds, grey)
    confidence = 0.5 + measures @ _WEIGHTS / _RANGE
    return Pieces(labels, np.where(_run_far(labels), confidence.clip(_LONG_SCRATCH), confidence))


def _run_far(labels: Array) -> Mask:
    """By number, the thin marks that run far along the film. A camera's scratch comes alone, but so does a wire."""
    ys, xs = np.nonzero(labels)
    numbers = labels[ys, xs]
    sizes = np.bincount(numbers, minlength=1).clip(1)
    far = np.zeros(len(sizes), bool)
    for places, side in zip((ys, xs), labels.shape, strict=True):
        means, squares = (np.bincount(numbers, values, 1) / sizes for values in (places, np.square(places)))
        lengths = np.sqrt(12 * (squares - means**2).clip(0))
        far |= (lengths > _FAR * side) & (lengths**2 > _SLENDER * sizes)
    return far


def measures_of(odds: Array, grey: Array) -> tuple[Array, Array]:
    """The marks' labels, and for each a row of what tells whether filling it will do good."""
    either = np.maximum(*odds)
    outline = np.zeros(either.shape, bool)
    outline[_EDGE:-_EDGE, _EDGE:-_EDGE] = either[_EDGE:-_EDGE, _EDGE:-_EDGE] > _OUTLINE
    count, labels, _, centres = cv2.connectedComponentsWithStats(outline.view(np.uint8))
    numbers = labels[outline].astype(np.intp)
    sizes = np.bincount(numbers, minlength=count).clip(1)

    def mean(values: Array) -> Array:
        return np.asarray(np.bincount(numbers, values, count) / sizes)

    belief = np.log(mean(np.exp(either[outline].clip(max=8))) + 1e-9)
    light = mean(odds[0][outline] > odds[1][outline]) > 0.5
    places = np.nan_to_num(centres) / labels.shape[::-1]
    shares = np.log([_dirty_share(places[kind & (belief > _PLAIN)]) for kind in (light, ~light)])
    own, other = np.where(light, shares[:, None], shares[::-1, None])
    standing_out = cv2.absdiff(grey, cv2.medianBlur(grey, 5))
    busy = _around(standing_out * ~outline, places) + 0.5
    wavering = (either > _RIM) & ~cv2.dilate(outline.view(np.uint8), np.ones((3, 3), np.uint8)).view(bool)
    crowding = _around(wavering.view(np.uint8) * np.uint8(255), places) + 0.5
    logarithms = np.log([sizes, mean(standing_out[outline]) + 1, busy, crowding, busy / (standing_out.mean() + 0.5)])
    return labels, np.c_[np.ones(count), belief, own, np.minimum(own - other, 0), logarithms.T]


def may_be_spoilt(odds: Array) -> Mask:
    """A bold mark has a soft rim, which would stay as a halo. A faint one has none."""
    return np.asarray(np.maximum(*odds) > _RIM)


def _dirty_share(places: Array) -> float:
    cells = len(np.unique((places * _CELLS).astype(int), axis=0))
    return min(cells / _CELLS**2 + _LEAST_SHARE, _DIRTY_SHARE)


def _around(plane: Array, places: Array) -> Array:
    """A plane's mean near some places, which are (x, y) as shares of its size."""
    size = np.maximum(np.array(plane.shape[::-1]) // _COARSE, 1)
    coarse = cv2.resize(plane.astype(np.float32), size.tolist(), interpolation=cv2.INTER_AREA)
    xs, ys = (places * size).astype(int).T
    return np.asarray(cv2.GaussianBlur(coarse, (0, 0), _CROWD)[ys, xs])
