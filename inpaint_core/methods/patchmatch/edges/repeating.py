"""Checking a found edge against the photo's repeats.

The sills of two windows lie on one line, and look like one edge. But where the photo repeats, another window shows
that its sill ends.
"""

import re

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.methods.patchmatch.edges.sampling import evenly, headings_of, rescaled, sample
from inpaint_core.methods.patchmatch.pyramid import Layer
from inpaint_core.methods.patchmatch.repeats import Repeats

_SPACING = 2  # pixels
_ALIKE = 0.5  # A shifted edge with this share of the contrast is the same one,
_ABSENT = 0.25  # and with less than this it is not there.
_LEAST_CONTRAST = 8.0  # of 255
_LEAST_VOTES = 0.45  # Each copy counts by how well the photo repeats under its shift.
_LEAST_SEEN = 0.8  # of the hidden stretch
# A copy is spelled with a letter for each point: e for edge, a space for none, ~ for faint and ? for unseen.
_GAP = re.compile(r"(?:e~?){5}~*( [ ~]{2,} )~*(?:e~?){5}")


def has_gaps_elsewhere(guide: Array, layer: Layer, repeats: Repeats, coarseness: int) -> bool:
    """Whether most copies of a guide's edge stop and start again. The repeats were found `coarseness` times smaller."""
    scale = layer.masks.scale
    points = evenly(rescaled(guide, 1 / scale), _SPACING)
    if len(points) < 2 or 2 * repeats.fits.sum() < _LEAST_VOTES:
        return False
    normals = 1j * headings_of(points)
    steps, shows = _steps(layer, points, normals)
    step = steps[shows].sum(axis=0) / max(1, shows.sum())
    if np.linalg.norm(step) < _LEAST_CONTRAST:
        return False
    true = repeats.fits > 0
    shifts, firsts = np.unique(np.outer(repeats.shifts[true] @ (1j, 1), (1, -1)), return_index=True)
    slack = coarseness // (2 * scale) + 1
    copies = points + shifts[:, None, None] * coarseness / scale + np.arange(-slack, slack + 1)[:, None] * normals
    steps, seen = _steps(layer, copies, normals)
    contrasts = (steps @ step / (step @ step)).max(axis=1)
    votes = 0.0
    for contrast, known, fit in zip(
        contrasts, np.asarray(seen.all(axis=1)), repeats.fits[true][firsts // 2], strict=True
    ):
        middle = contrast[known & ~shows]
        letters = "".join(np.select([~known, contrast > _ALIKE, contrast < _ABSENT], ["?", "e", " "], "~"))
        if any(not shows[slice(*gap.span(1))].all() for gap in _GAP.finditer(letters)):
            votes += fit
        elif len(middle) > _LEAST_SEEN * np.count_nonzero(~shows) and middle.min() > _ABSENT:
            votes -= fit
    return votes >= _LEAST_VOTES


def _steps(layer: Layer, points: Array, normals: Array) -> tuple[Array, Array]:
    """The change of colour across the points, and whether it shows."""
    sides = np.stack([points - 1.5 * normals, points + 1.5 * normals])
    before, after = sample(layer.features, sides)[..., :3].astype(np.float32)
    return after - before, np.asarray(sample(layer.masks.source.view(np.uint8), sides).all(axis=(0, -1)))
