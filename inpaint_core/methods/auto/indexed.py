"""PatchMatch for pictures of a few flat colours. It uses no others."""

from dataclasses import replace

import numpy as np

from inpaint_core.base.threads import spans
from inpaint_core.methods.auto.surroundings import palette_of
from inpaint_core.methods.contract import Crop, Update, Updates
from inpaint_core.methods.patchmatch import PATCHMATCH, PatchMatchParameters

_AT_ONCE = 4096  # pixels
_ALMOST = 0.999


def _run(crop: Crop, settings: PatchMatchParameters) -> Updates:
    # As with a painted source, patches are copied as they are, and no edge is drawn between them.
    for update in PATCHMATCH.run(replace(crop, steered=True), settings):
        yield update and update._replace(fraction=min(update.fraction, _ALMOST))
    colours = palette_of(crop.image[crop.source])
    if colours is not None:
        pixels = crop.image.reshape(-1, crop.image.shape[2])
        places = np.flatnonzero(crop.hole)
        for first, end in spans(0, len(places), _AT_ONCE):
            part = places[first:end]
            pixels[part] = colours[(np.square(colours).sum(axis=1) - 2 * pixels[part] @ colours.T).argmin(axis=1)]
            yield None
    yield Update("level", 1.0, level=PATCHMATCH.levels(crop.extent, settings))


INDEXED = replace(PATCHMATCH, run=_run)
