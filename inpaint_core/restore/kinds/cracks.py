"""Cracks, creases, tears and flakes. The light and shade of a fold go with them."""

from collections.abc import Iterator

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, brightness, colour_channels, from_float, to_float
from inpaint_core.base.levels import white_level
from inpaint_core.base.resizing import covered, resized
from inpaint_core.finding.cracks import crack_pieces, network
from inpaint_core.finding.cracks.ghost import ghost_of
from inpaint_core.finding.cracks.tightening import tightened
from inpaint_core.finding.details import guarded_cracks
from inpaint_core.finding.pieces import Pieces
from inpaint_core.finding.scan import Scan
from inpaint_core.finding.spots.measures import nearby
from inpaint_core.project.edits.edit import Edit, Patch
from inpaint_core.project.edits.ghost import GhostEdit
from inpaint_core.restore.kinds.kind import Job, Kind

_FAINTEST = 1 / 255
_DARKEST = 0.15  # Below this a pixel's hue says little.


def _find(scan: Scan) -> Pieces:
    pieces = guarded_cracks(crack_pieces(scan.pixels, scan.check), scan.survey)
    return tightened(pieces, scan.pixels, scan.survey)


def _mend(job: Job) -> Iterator[Edit]:
    if job.area:
        yield job.filled("cracks")
        if patch := _evened(job):
            yield GhostEdit(patch)


def _evened(job: Job) -> Patch | None:
    part = job.pixels[job.box.slices]
    white = white_level(part)
    grey = network.grey_copy(part, network.working_zoom(part), white)
    field = ghost_of(grey, covered(job.area.mask(job.box), grey.shape), job.check)
    if job.scan:
        field *= 1 - resized(cv2.blur(nearby((4 * job.scan.survey.features).clip(max=1), 8), (9, 9)), field.shape)
    field = resized(field, part.shape, cv2.INTER_CUBIC)
    mask = np.abs(field) > _FAINTEST
    if not mask.any():
        return None
    change = field[mask] - np.sign(field[mask]) * (_FAINTEST / 2)
    return Patch(Area.of(mask, job.box.x, job.box.y), _lightened(part[mask], white * change, white))


def _lightened(values: Array, change: Array, white: float) -> Array:
    """Pixels with this added to their brightness, and their hue kept."""
    layers = to_float(values.reshape(len(values), 1, -1))
    colours = layers[..., : colour_channels(layers)]
    hue = (colours + _DARKEST * white) / (brightness(layers).clip(0)[..., None] + _DARKEST * white)
    colours += change[:, None, None] * hue
    return from_float(layers, values.dtype).reshape(values.shape)


CRACKS = Kind("cracks", _find, _mend)
