"""Stand-ins for the finders of damage."""

from dataclasses import replace
from functools import partial

import numpy as np

from inpaint_core.finding.pieces import Pieces
from inpaint_core.restore.proposal import KINDS


def pretend_to_find(monkeypatch, **finders):
    """Each finder takes pixels and a cancel point, and gives `Pieces`. Kinds that are not named find nothing.

    Pieces are only filled, with none of the finishing that follows in some kinds.
    """
    for name, kind in KINDS.items():
        find = partial(_find, finders.get(name, _nothing))
        monkeypatch.setitem(KINDS, name, replace(kind, find=find, mend=partial(_mend, name)))


def _find(finder, scan):
    return finder(scan.pixels, scan.check)


def _mend(name, job):
    return [job.filled(name)] if job.area else []


def _nothing(pixels, check):
    return Pieces(np.zeros(pixels.shape[:2], np.uint16), np.zeros(1, np.float32))
