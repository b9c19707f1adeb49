"""A second opinion on cracks and dust, from the network that knows lettering, jewellery and faces.

A piece that may be a detail of the picture is made doubtful: it is shown, but only the user can take it.
"""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.area import dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.resizing import covered
from inpaint_core.finding.pieces import DOUBT, Pieces
from inpaint_core.finding.spots.measures import Sampler, chance, mean_outside, nearby, structure
from inpaint_core.finding.spots.network import Survey

TAKEN = 0.5
"""The confidence from which a piece is mended unattended."""
UNSEEN = 0.25
"""With less than this chance of damage, the network does not see a piece at all."""
CALM = 0.01
"""The structure of a backdrop, a sky or a cheek."""
NOTICEABLE = 1.0
"""A sum of squared contrasts: that of 100 pixels a tenth lighter than their surroundings, or of four half white."""
AGREEMENT, CAUTION = 0.24, 0.3
FINEST_DETAIL, LARGEST_DETAIL = 6, 4000  # pixels of the working copy


class Opinion(NamedTuple):
    """Each has one value for each piece. The first three are chances."""

    damage: Array
    ornament: Array
    feature: Array
    structure: Array
    size: Array
    """In pixels of the working copy."""


def opinion_of(pieces: Pieces, survey: Survey) -> Opinion:
    under = Sampler(pieces.labels, len(pieces.confidence), survey.grey.shape)
    damage = np.max([survey.near.lines, survey.far.lines, survey.near.spots], axis=0)
    found = covered(pieces.mask(pieces.taken(TAKEN) | pieces.doubtful(TAKEN)), survey.grey.shape)
    return Opinion(
        under.mean(nearby(chance(damage), 2)),
        under.mean(nearby(survey.ornaments, 2)),
        under.mean(nearby(survey.features, 2)),
        under.mean(structure(survey.grey, dilated(found, 1))),
        under.sizes,
    )


def guarded_cracks(pieces: Pieces, survey: Survey) -> Pieces:
    """Surer where both networks see a crack. Where they differ, the more there is to lose, the less sure."""
    opinion = opinion_of(pieces, survey)
    at_stake = opinion.ornament + opinion.feature + np.log(opinion.structure.clip(CALM, 5 * CALM) / CALM) / 2
    confidence = pieces.confidence + AGREEMENT * (opinion.damage - 0.5) - CAUTION * (1 - opinion.damage) * at_stake
    unseen = (opinion.damage < UNSEEN) & (at_stake > 0.3)
    worn = opinion.ornament > np.maximum(opinion.damage, 0.4)
    return _doubting(pieces, confidence, (unseen | worn) & (opinion.size < LARGEST_DETAIL))


def guarded_dust(pieces: Pieces, survey: Survey) -> Pieces:
    """Most dust is too fine for the working copy, so it is doubted only where it is large enough to be seen there."""
    opinion = opinion_of(pieces, survey)
    unseen = (opinion.damage < UNSEEN) & (opinion.size > FINEST_DETAIL) & (opinion.structure > 1.5 * CALM)
    worn = opinion.ornament > opinion.damage.clip(0.3, 0.7)
    return _doubting(pieces, pieces.confidence, unseen | worn | (opinion.feature > opinion.damage.clip(0.25, 0.8)))


def conspicuous(pieces: Pieces, survey: Survey) -> Mask:
    """By number, the pieces that a person would notice."""
    under = Sampler(pieces.labels, len(pieces.confidence), survey.grey.shape)
    around = mean_outside(survey.grey, covered(pieces.labels > 0, survey.grey.shape), 4)
    return np.asarray(under.sizes * under.mean(np.square(survey.grey - around)) > NOTICEABLE)


def _doubting(pieces: Pieces, confidence: Array, risky: Mask) -> Pieces:
    """With these confidences, but that no risky piece is taken, and none that was taken is hidden."""
    doubtful = TAKEN - DOUBT / 2
    confidence = np.where(risky, np.minimum(confidence, doubtful), confidence)
    confidence = np.where(pieces.taken(TAKEN), np.maximum(confidence, doubtful), confidence)
    return Pieces(pieces.labels, confidence.clip(max=1).astype(np.float32))
