"""What is selected within one view: a score for each token, which a click changes only near itself."""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from inpaint_core.base.area import Area, dilated
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.finding.objects.dinov2 import token_sets
from inpaint_core.finding.objects.dinov2.views import View
from inpaint_core.finding.objects.grabcut import grab_cut, without_crumbs
from inpaint_core.finding.objects.prompt import Pixel, Prompt, holds
from inpaint_core.models.dinov2 import PATCH

# Scores.
_CLICKED = 0.8
_SURE = 0.75
_KEPT = 0.55
_LIKELY = 0.5
_UNLIKELY = 0.45
_POSSIBLE = 0.2

# Lengths, in tokens.
_CORE_DEPTH = 0.8
_FRINGE_DEPTH = 0.7
_SPINE_SLACK = 0.085
_MARGIN = 0.3

_SOFT_EDGE = 4  # pixels of the photo
_CUT_PIXELS = 30_000  # GrabCut takes most of a later click's time, and the margin hides a finer cut.


@dataclass(eq=False)
class Part:
    view: View
    score: Array

    @classmethod
    def of(cls, view: View, guess: Mask, allowed: Mask | bool = True) -> "Part":
        """From a rough guess, mended by fitting the tokens to it twice."""
        mended = guess
        for _ in range(2):
            score = view.graph.fitted(mended)
            mended = token_sets.joined_to((score > _LIKELY) & allowed, guess)
            if mended.sum() < guess.sum() / 2:  # Too few tokens, or too like the rest, for a fit.
                return cls(view, guess.astype(np.float32))
        return cls(view, np.where(mended, score, score.clip(max=_UNLIKELY) * dilated(mended, 1)))

    @property
    def guess(self) -> Mask:
        return np.asarray(self.score > _LIKELY)

    def shows(self, point: Pixel) -> bool:
        return holds(self.view.picture.box, point)

    def missing_at(self, point: Pixel) -> Mask:
        """The tokens that a click would add."""
        if self._is_deep(point):
            return np.zeros_like(self.guess)
        return token_sets.addition(self.view.graph, self.guess, self.view.token_at(point))

    def add(self, piece: Mask) -> None:
        self.score = np.maximum(self.score, self._softened(piece))

    def subtract(self, point: Pixel, kept: Sequence[Pixel]) -> None:
        """A click well inside takes a whole piece away; one on the fringe only tightens the edge."""
        token = self.view.token_at(point)
        if self._is_deep(point):
            spared = [self.view.token_at(each) for each in kept if self.shows(each)]
            piece = token_sets.surplus(self.view.graph, self.guess, token, spared)
            self.score = np.minimum(self.score, 1 - self._softened(piece))
        else:
            self.score = self.score - token_sets.fringe(self.view.graph, self.guess, token)

    def area(self, prompt: Prompt) -> Area:
        """In the photo's pixels, with a margin for hair and the soft edge."""
        picture = self.view.picture
        score = self._enlarged()
        cut = grab_cut(picture, _labels(score), prompt, passes=1, most_pixels=_CUT_PIXELS)
        found = without_crumbs(cut, picture, prompt)
        margin = _SOFT_EDGE / picture.shrink + _MARGIN * PATCH
        # Colour alone drops a shoe that is like the ground, so what the tokens favour stays.
        return picture.area_of(dilated(found, round(margin)) | ((score > _KEPT) & dilated(found, PATCH)), 0)

    def _enlarged(self) -> Array:
        return cv2.resize(self.score.astype(np.float32), self.view.picture.size, interpolation=cv2.INTER_CUBIC)

    def _is_deep(self, point: Pixel) -> bool:
        x, y = self.view.picture.place_of(point)
        return bool(_depth(self._enlarged())[y, x] > _FRINGE_DEPTH)

    def _softened(self, piece: Mask) -> Array:
        """A score for a piece that was clicked on."""
        fitted = self.view.graph.fitted(piece)
        return np.where(piece, fitted.clip(min=_CLICKED), fitted * dilated(piece, 1))


def _depth(score: Array) -> Array:
    """How many tokens deep each pixel lies in what is likely."""
    return cv2.distanceTransform((score > _LIKELY).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_5) / PATCH


def _labels(score: Array) -> Array:
    """For GrabCut. A token that an edge merely touches scores high, so only cores and the spines of limbs are sure."""
    depth = _depth(score)
    on_spine = depth >= cv2.dilate(depth, np.ones((5, 5))) - _SPINE_SLACK
    sure = (score > _SURE) & (on_spine | (depth > _CORE_DEPTH))
    return np.select([sure, score > _LIKELY, score > _POSSIBLE], [cv2.GC_FGD, cv2.GC_PR_FGD, cv2.GC_PR_BGD], cv2.GC_BGD)
