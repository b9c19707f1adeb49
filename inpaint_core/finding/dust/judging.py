"""From the network's log-odds to marks, each with a confidence."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.pieces import Pieces

_OUTLINE = -0.8  # log-odds
_RIM = -2.0
_SIZE_DOUBT = 0.2  # A large mark is likelier to belong to the picture, and costs more if it does.
_TAKEN = 0.3  # The score of a mark at the usual sensitivity,
_RANGE = 11.0  # and how far it moves over the whole slider.
_PLAIN = 1.0
_CELLS = 24  # a side, of the grid on which plain marks are counted
_DIRTY_SHARE = 0.08  # of those cells, on a scan that is plainly dirty
_MOST_DOUBT = 3.5
_EDGE = 3  # A scan's outermost pixels often hold a sliver of the frame, which is no damage.


def marks_in(odds: Array) -> Pieces:
    """`odds` is as `look` gives it. The labels are int32, and confidences may lie outside 0 to 1."""
    either = np.maximum(*odds)
    outline = np.zeros(either.shape, bool)
    outline[_EDGE:-_EDGE, _EDGE:-_EDGE] = either[_EDGE:-_EDGE, _EDGE:-_EDGE] > _OUTLINE
    count, labels, _, centres = cv2.connectedComponentsWithStats(outline.view(np.uint8))
    numbers = labels[outline].astype(np.intp)
    weights = np.exp(either[outline].clip(max=30))
    sizes = np.bincount(numbers, minlength=count).clip(1)
    scores = np.log(np.bincount(numbers, weights, count) / sizes + 1e-9) - _SIZE_DOUBT * np.log(sizes)
    light = 2 * np.bincount(numbers, odds[0][outline] > odds[1][outline], count) > sizes
    for kind in (light, ~light):
        scores[kind] -= _doubt(centres[kind & (scores > _PLAIN)], labels.shape)
    return Pieces(labels, 0.5 + (scores - _TAKEN) / _RANGE)


def may_be_spoilt(odds: Array) -> Mask:
    """A bold mark has a soft rim, which would stay as a halo. A faint one has none."""
    return np.asarray(np.maximum(*odds) > _RIM)


def _doubt(plain: Array, shape: tuple[int, ...]) -> float:
    """Dust lies all over a scan. Where few marks of a kind are plain, the others are likelier part of the picture."""
    cells = len(np.unique((plain * _CELLS / shape[::-1]).astype(int), axis=0))
    return float(np.clip(2 * np.log(_DIRTY_SHARE * _CELLS**2 / max(cells, 0.1)), 0, _MOST_DOUBT))
