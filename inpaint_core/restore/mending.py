"""From damage that was found to the edits that mend it."""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.checks import check_finite, checked_image
from inpaint_core.finding.details import opinion_of
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.recipe import Recipe
from inpaint_core.project.records import Doubt
from inpaint_core.project.render import composed, paste
from inpaint_core.restore.kinds.kind import Job
from inpaint_core.restore.proposal import KINDS, Proposal, propose, without
from inpaint_core.retouch.frame import Frame


class Mended(NamedTuple):
    edits: tuple[Edit, ...]
    doubts: tuple[Doubt, ...]
    """At most one of a kind."""
    suspected: Area
    """All the damage that was found, mended or left."""


def repair(image: ArrayLike) -> Array:
    """Return a copy of a print with every automatic mend: of cracks and their shading, dust, spots and crazing.

    What may be part of the picture is left alone. The frame and the tone do not change.

    Args:
        image: as for `inpaint`. It should show one whole print, at any resolution.

    Raises:
        InpaintError: if the image is not as described.
    """
    pixels = checked_image(image)
    check_finite(np.atleast_3d(pixels), np.zeros(pixels.shape[:2], bool))
    return composed(pixels, mend_unattended(pixels).edits)


def mend_unattended(
    pixels: Array,
    kinds: Collection[str] = KINDS,
    *,
    frame: Frame | None = None,
    infrared: Array | None = None,
    check: Callable[[], None] = lambda: None,
) -> Mended:
    """Find these kinds of damage inside the frame, and mend what is sure. `check` is a cancel point."""
    proposal = propose(pixels, kinds, frame=frame, infrared=infrared, check=check)
    return Mended(mend(pixels, proposal, check), tuple(_doubts(proposal)), proposal.found())


def _doubts(proposal: Proposal) -> Iterator[Doubt]:
    """Nearly every print has some faint mark that might be damage. Only one that shows is worth a question."""
    for kind, finding in proposal.findings.items():
        left = finding.shown & ~finding.taken
        if left.any() and proposal.scan:
            left &= opinion_of(finding.pieces, proposal.scan.survey).boldness > 1
        if area := proposal.area_of(kind, left):
            yield Doubt(kind, area)


def mend(
    pixels: Array, proposal: Proposal, check: Callable[[], None] = lambda: None, recipe: Recipe | None = None
) -> tuple[Edit, ...]:
    """The edits that mend the taken pieces, each with its kind for a step. The first of a step counts its pieces."""
    pixels = pixels.copy()
    edits: list[Edit] = []
    found, spared, done = proposal.found(), proposal.spared(), Area.nothing()
    for name, kind in KINDS.items():
        finding = proposal.findings.get(name)
        if not finding or not finding.enabled:
            continue
        area = without(proposal.area_of(name, finding.taken), done)
        done = Area.union([done, area])
        scan = proposal.scan if finding.within is True else None
        pieces = int(np.count_nonzero(finding.taken)) if area else 0
        for edit in kind.mend(
            Job(pixels, area, without(found, done), spared, proposal.box, scan, recipe or Recipe(), check)
        ):
            paste(edit, pixels)
            edits.append(replace(edit, step=name, pieces=pieces))
            pieces = 0
    return tuple(edits)
