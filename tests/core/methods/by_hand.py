"""Ways into the methods' parts, for cases that are worked out by hand."""

import numpy as np

from inpaint_core.engine.fill import Fill
from inpaint_core.methods.common.patches.front import Rule
from inpaint_core.methods.common.patches.workspace import Workspace


def workspace_of(image, hole, radius, rule=None):
    values = np.atleast_3d(image / 255).astype(np.float32, order="C")
    return Workspace(values, hole, ~hole, radius, rule or Rule(colours=1), [(255.0, 0.0)] * values.shape[2])


def finished(generator):
    try:
        while True:
            next(generator)
    except StopIteration as end:
        return end.value


def insights(image, mask, method, **params):
    """Each step, with what the method shows of it."""
    stream = Fill(image, mask, method, params=params).stream()
    return [(step, stream.landing.insight()) for step in stream if step]
