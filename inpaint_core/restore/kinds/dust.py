"""Dust, hairs, fine scratches, and the streak that a sheet feeder draws."""

from collections.abc import Iterator

import numpy as np

from inpaint_core.finding.details import guarded_dust
from inpaint_core.finding.dust import speck_pieces
from inpaint_core.finding.pieces import Pieces
from inpaint_core.finding.scan import Scan
from inpaint_core.finding.streaks import with_streaks
from inpaint_core.project.edits.edit import Edit
from inpaint_core.restore.kinds.kind import Job, Kind


def _find(scan: Scan) -> Pieces:
    pieces, by_infrared = speck_pieces(scan.pixels, scan.check, scan.infrared)
    if not by_infrared:  # Infrared does not see the picture, so it cannot mistake a detail.
        pieces = guarded_dust(pieces, scan.survey)
    return with_streaks(pieces, np.atleast_3d(scan.pixels))


def _mend(job: Job) -> Iterator[Edit]:
    if job.area:
        yield job.filled("dust")


DUST = Kind("dust", _find, _mend)
