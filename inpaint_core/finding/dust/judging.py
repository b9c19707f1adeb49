"""From the network's log-odds to marks, each with a confidence."""

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.finding.pieces import Pieces

_OUTLINE = -1.0  # log-odds
_TAKEN = 3.0  # The score of a mark at the usual sensitivity,
_RANGE = 12.0  # and how far it moves over the whole slider.
_PLAIN = 5.0
_CELLS = 24  # a side, of the grid on which plain marks are counted
_DIRTY_SHARE = 0.06  # of those cells, on a scan that is plainly dirty
_MOST_DOUBT = 3.5
_EDGE = 3  # A scan's outermost pixels often hold a sliver of the frame, which is no damage.


def marks_in(odds: Array) -> Pieces:
    """`odds` is as `look` gives it. The labels are int32, and confidences may lie outside 0 to 1."""
    either = np.maximum(*odds)
    outline = np.zeros(either.shape, bool)
    outline[_EDGE:-_EDGE, _EDGE:-_EDGE] = either[_EDGE:-_EDGE, _EDGE:-_EDGE] > _OUTLINE
    count, labels, _, centres = cv2.connectedComponentsWithStats(outline.view(np.uint8))
    numbers = labels[outline].astype(np.intp)
    # Evidence adds up, so a long faint scratch scores as well as a bold speck.
    light, dark = (np.bincount(numbers, np.exp(plane[outline].clip(max=30)), count) for plane in odds)
    scores = np.log(light + dark + 1e-9)
    for kind in (light > dark, light <= dark):
        scores[kind] -= _doubt(centres[kind & (scores > _PLAIN)], labels.shape)
    return Pieces(labels, 0.5 + (scores - _TAKEN) / _RANGE)


def _doubt(plain: Array, shape: tuple[int, ...]) -> float:
    """Dust lies all over a scan. Where few marks of a kind are plain, the others are likelier part of the picture."""
    cells = len(np.unique((plain * _CELLS / shape[::-1]).astype(int), axis=0))
    return float(np.clip(2 * np.log(_DIRTY_SHARE * _CELLS**2 / max(cells, 0.1)), 0, _MOST_DOUBT))
