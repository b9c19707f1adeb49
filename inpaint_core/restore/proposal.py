"""The damage found on a photo, and which of its pieces are to be mended."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.finding.pieces import Pieces
from inpaint_core.finding.scan import Scan
from inpaint_core.restore.kinds.cracks import CRACKS
from inpaint_core.restore.kinds.dust import DUST
from inpaint_core.restore.kinds.spots import SPOTS
from inpaint_core.retouch.frame import Frame

KINDS = {kind.name: kind for kind in (CRACKS, DUST, SPOTS)}
"""In the order of mending."""
USUAL_SENSITIVITY = 0.5
_SURROUND = 16  # pixels


@dataclass(eq=False)
class Finding:
    """One kind of damage."""

    pieces: Pieces
    sensitivity: float = USUAL_SENSITIVITY
    enabled: bool = True
    verdicts: dict[int, bool] = field(default_factory=dict)
    """Pieces that the user has taken or dropped, whatever the sensitivity."""
    within: Mask | bool = True
    """By number, the pieces in the part of the photo that the user has asked about."""

    @property
    def taken(self) -> Mask:
        """By number."""
        taken = self.pieces.taken(self.sensitivity)
        taken[list(self.verdicts)] = list(self.verdicts.values())
        return taken & self.within & self.enabled

    @property
    def dropped(self) -> Mask:
        dropped = self.found & (not self.enabled)
        dropped[[number for number, taken in self.verdicts.items() if not taken]] = True
        return dropped

    @property
    def shown(self) -> Mask:
        return self.found & self.within & self.enabled

    @property
    def found(self) -> Mask:
        """By number: the taken pieces, the doubtful ones and the dropped ones."""
        found = self.pieces.taken(self.sensitivity) | self.pieces.doubtful(self.sensitivity)
        found[list(self.verdicts)] = True
        return found


@dataclass(eq=False)
class Proposal:
    box: Box
    """The part of the photo that the pieces' labels cover."""
    findings: dict[str, Finding]
    surround: Area = field(default_factory=Area.nothing)
    """A band outside the frame. Nobody has looked there, and it may be the scanner's lid or the rest of a crack."""
    scan: Scan | None = None
    """What was searched. Without it, only the pieces are mended."""

    @property
    def purpose(self) -> str:
        """What a fill of the taken pieces is for."""
        return "+".join(kind for kind, finding in self.findings.items() if finding.taken.any()) or "fill"

    @property
    def doubts(self) -> int:
        """How many pieces are shown but not taken."""
        return sum(int(np.count_nonzero(finding.shown & ~finding.taken)) for finding in self.findings.values())

    def limit_to(self, area: Area | None) -> None:
        """Propose only the pieces that an area touches; or with None, all again."""
        for finding in self.findings.values():
            finding.within = True
            if area is not None:
                finding.within = np.zeros(len(finding.pieces.confidence), bool)
                finding.within[finding.pieces.labels[area.mask(self.box)]] = True

    def taken(self) -> Area:
        return self._area(lambda finding: finding.taken)

    def found(self) -> Area:
        """Taken or not, with the surround. A fill distrusts whatever of this it does not mend."""
        return Area.union([self._area(lambda finding: finding.found), self.surround])

    def passed_over(self) -> Area:
        """Found, and not taken."""
        return without(self.found(), self.taken())

    def spared(self) -> Area:
        """What the user has dropped, or has switched off as a kind; and the surround."""
        return Area.union([self._area(lambda finding: finding.dropped), self.surround])

    def area_of(self, kind: str, chosen: Mask) -> Area:
        """The pieces of one kind that are chosen by number."""
        return Area.of(self.findings[kind].pieces.mask(chosen), self.box.x, self.box.y)

    def _area(self, choose: Callable[[Finding], Mask]) -> Area:
        mask = np.zeros((self.box.height, self.box.width), bool)
        for finding in self.findings.values():
            mask |= finding.pieces.mask(choose(finding))
        return Area.of(mask, self.box.x, self.box.y)


def propose(
    image: Array,
    kinds: Collection[str] = KINDS,
    *,
    frame: Frame | None = None,
    infrared: Array | None = None,
    sensitivity: float = USUAL_SENSITIVITY,
    check: Callable[[], None] = lambda: None,
) -> Proposal:
    """Look for these kinds of damage inside the frame. `check` is a cancel point."""
    box = frame.box.intersection(Box.of(image)) if frame else Box.of(image)
    box = box if box.area else Box.of(image)
    scan = Scan(image[box.slices], None if infrared is None else infrared[box.slices], check)
    found = {name: kind.find(scan) for name, kind in KINDS.items() if name in kinds}
    surround = _outside(frame, box.grown(_SURROUND).intersection(Box.of(image))) if frame else Area.nothing()
    if frame and not frame.is_plain:
        found = {kind: _within(pieces, ~surround.mask(box)) for kind, pieces in found.items()}
    return Proposal(box, {kind: Finding(pieces, sensitivity) for kind, pieces in found.items()}, surround, scan)


def without(area: Area, other: Area) -> Area:
    return Area.of(area.mask() & ~other.mask(area.box), area.box.x, area.box.y)


def _outside(frame: Frame, box: Box) -> Area:
    outside = np.ones((box.height, box.width), np.uint8)
    if frame.is_plain:
        outside[frame.box.intersection(box).relative_to(box).slices] = 0
    else:
        cv2.fillConvexPoly(outside, np.floor(np.array(frame.corners) - (box.x, box.y)).astype(np.int32), 0)
    return Area.of(outside.view(bool), box.x, box.y)


def _within(pieces: Pieces, inside: Mask) -> Pieces:
    labels = pieces.labels * inside
    remaining = np.bincount(labels[labels > 0], minlength=len(pieces.confidence)) > 0
    return Pieces(labels, np.where(remaining, pieces.confidence, -1))
