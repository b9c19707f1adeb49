"""How sure we are that a piece is damage."""

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.finding.cracks.looking import probability


def confidence_of(lines: Array, belief: Array) -> Array:
    """By the numbers on the centre lines, from 0 to 1."""
    on = lines > 0
    lengths = np.maximum(np.bincount(lines[on], minlength=1), 1)
    mean = (np.bincount(lines[on], belief[on], minlength=1) / lengths).clip(0.01, 0.99)
    odds = np.log(mean / (1 - mean)) + 0.7 * np.log(lengths / 40) - 0.5
    return probability(odds / 2).astype(np.float32)
