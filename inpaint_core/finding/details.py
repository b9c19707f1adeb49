"""A second opinion on cracks and dust, from the network that knows lettering, jewellery and faces.

A piece that may be a detail of the picture is made doubtful: it is shown, but only the user can take it.
"""

from typing import NamedTuple

import cv2
import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.resizing import covered
from inpaint_core.finding.cracks.confidence import shared_within_flakes
from inpaint_core.finding.pieces import DOUBT, Pieces
from inpaint_core.finding.spots.measures import Sampler, chance, mean_outside, nearby, structure
from inpaint_core.finding.spots.network import Survey

TAKEN = 0.5
"""The confidence from which a piece is mended unattended."""
UNSEEN = 0.25
"""With less than this chance of damage, the network does not see a piece at all."""
SURE, CERTAIN = 0.62, 0.97
CALM = 0.01
"""The structure of a backdrop, a sky or a cheek."""
AGREEMENT, CAUTION, RESTRAINT = 0.24, 0.3, 0.06
"""What a crack's confidence gains by the second network's belief, and loses by what is at stake and by its boldness."""
FINEST_DETAIL, LARGEST_SPECK, LARGEST_DETAIL = 6, 30, 4000  # pixels of the working copy
MOST_DOUBT = 0.28
DEEPEST_CRACK = 4.0
CRACKED = 2000
"""On a print with fewer pixels of plain crack, a dark or unclear line is likelier a seam or the edge of a board."""


class Opinion(NamedTuple):
    """Each has one value for each piece. The first three are chances."""

    damage: Array
    ornament: Array
    feature: Array
    structure: Array
    size: Array
    """In pixels of the working copy."""
    whole: Array
    """The size of all the damage that hangs together with it."""
    depth: Array
    """How far its pixels lie from its rim, on average."""
    lighter: Array
    """Than its surroundings, on average."""
    boldness: Array
    """The sum of its squared contrasts. From 1 on, a person notices it: that is 100 pixels lighter by a tenth."""


def opinion_of(pieces: Pieces, survey: Survey) -> Opinion:
    under = Sampler(pieces.labels, len(pieces.confidence), survey.grey.shape)
    damage = np.max([survey.near.lines, survey.far.lines, survey.near.spots], axis=0)
    found = dilated(covered(pieces.mask(pieces.taken(TAKEN) | pieces.doubtful(TAKEN)), survey.grey.shape), 1)
    contrast = survey.grey - mean_outside(survey.grey, found, 6)
    _, parts, stats, _ = cv2.connectedComponentsWithStats(found.view(np.uint8))
    return Opinion(
        damage=under.mean(nearby(chance(damage), 2)),
        ornament=under.mean(nearby(survey.ornaments, 2)),
        feature=under.mean(nearby(survey.features, 2)),
        structure=under.mean(structure(survey.grey, found)),
        size=under.sizes,
        whole=under.peak(stats[:, cv2.CC_STAT_AREA][parts.astype(np.intp)] * found),
        depth=under.mean(cv2.distanceTransform(found.view(np.uint8), cv2.DIST_L2, 3)),
        lighter=under.mean(contrast),
        boldness=under.sizes * under.mean(np.square(contrast)),
    )


def guarded_cracks(pieces: Pieces, survey: Survey) -> Pieces:
    """Surer where both networks see a crack. The more there is to lose, the surer they must be."""
    pieces = Pieces(pieces.labels, shared_within_flakes(pieces.confidence, pieces.labels))
    opinion = opinion_of(pieces, survey)
    at_stake = opinion.ornament + opinion.feature + np.log(opinion.structure.clip(CALM, 5 * CALM) / CALM) / 2
    confidence = pieces.confidence + AGREEMENT * (opinion.damage - 0.5) - CAUTION * (1 - opinion.damage) * at_stake
    unlike_a_crack = np.maximum((0.9 - opinion.damage) * 5, opinion.depth - DEEPEST_CRACK).clip(0, 1)
    confidence -= RESTRAINT * unlike_a_crack * np.log(opinion.boldness.clip(1, 20))
    confidence = np.maximum(confidence, pieces.confidence - MOST_DOUBT)
    unseen = (opinion.damage < UNSEEN) & (at_stake > 0.3)
    # Alone, a bold patch may be a flake, but so may it be a flower or a handkerchief.
    patch = (opinion.boldness > 30) & (opinion.whole < np.minimum(CRACKED, 40 * opinion.depth**2))
    worn = opinion.ornament > np.maximum(opinion.damage, 0.4)
    plain = opinion.size[(pieces.confidence > 0.7) & (opinion.damage > 0.7)].sum()
    seam = ((opinion.lighter < 0) | (opinion.damage < 0.5)) & (plain < CRACKED)
    risky = (unseen | worn | seam | patch) & (opinion.size < LARGEST_DETAIL)
    # The second network sees broad and crowded cracks poorly. A stretch left in one would stand out.
    linked = (opinion.whole > CRACKED) & (opinion.ornament + opinion.feature < 0.4) & (plain > CRACKED)
    stretch = linked & (pieces.confidence > SURE)
    guarded = _doubting(pieces, np.where(stretch, np.maximum(confidence, SURE), confidence), risky & ~stretch)
    shared = shared_within_flakes(guarded.confidence, pieces.labels)
    return Pieces(pieces.labels, np.where(linked, shared, guarded.confidence))


def guarded_dust(pieces: Pieces, survey: Survey) -> Pieces:
    """Most dust is too fine for the working copy, so it is doubted only where it is large enough to be seen there."""
    opinion = opinion_of(pieces, survey)
    unseen = (opinion.damage < 2 * UNSEEN) & (opinion.size > FINEST_DETAIL) & (opinion.structure > 1.5 * CALM)
    bold = (opinion.damage < 0.85) & (opinion.size > LARGEST_SPECK) & (opinion.boldness > 0.5)
    worn = opinion.ornament > opinion.damage.clip(0.3, 0.7)
    glint = opinion.feature > opinion.damage.clip(0.25, 0.8)
    return _doubting(pieces, pieces.confidence, (unseen | bold | worn | glint) & (opinion.damage < CERTAIN))


def _doubting(pieces: Pieces, confidence: Array, risky: Mask) -> Pieces:
    """With these confidences, but that no risky piece is taken, and none that was taken is hidden."""
    doubtful = TAKEN - DOUBT / 2
    confidence = np.where(risky, np.minimum(confidence, doubtful), confidence)
    confidence = np.where(pieces.taken(TAKEN), np.maximum(confidence, doubtful), confidence)
    return Pieces(pieces.labels, confidence.clip(max=1).astype(np.float32))
