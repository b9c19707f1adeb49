"""A photo's stored doubts, as a proposal in which nothing is taken yet."""

from collections.abc import Sequence

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.finding.pieces import DOUBT, MOST_PIECES, Pieces, least_confidence
from inpaint_core.project.records import Doubt
from inpaint_core.restore.proposal import KINDS, USUAL_SENSITIVITY, Finding, Proposal


def proposal_of(doubts: Sequence[Doubt]) -> tuple[Proposal, list[Box]]:
    """With the box of each piece."""
    box = Box.enclosing(doubt.area.box for doubt in doubts if doubt.area)
    findings = {}
    boxes = []
    for kind in KINDS:
        if area := Area.union([doubt.area for doubt in doubts if _kind_of(doubt) == kind]):
            count, labels, statistics, _ = cv2.connectedComponentsWithStats(area.mask(box).view(np.uint8))
            confidence = np.full(
                min(count, MOST_PIECES + 1), least_confidence(USUAL_SENSITIVITY) - DOUBT / 2, np.float32
            )
            findings[kind] = Finding(Pieces(labels.clip(0, MOST_PIECES).astype(np.uint16), confidence))
            boxes += [Box(*each).moved(box.x, box.y) for each in statistics[1:, :4].tolist()]
    return Proposal(box, findings), boxes


def _kind_of(doubt: Doubt) -> str:
    return doubt.kind if doubt.kind in KINDS else "cracks"
