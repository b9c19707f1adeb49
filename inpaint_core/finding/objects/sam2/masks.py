"""One of SAM 2.1's answers: tidying it, and bringing it to the photo's pixels."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.finding.objects.prompt import Prompt
from inpaint_core.finding.objects.sam2.cells import share
from inpaint_core.finding.objects.sam2.views import View

_CRUMB = 0.1  # of the largest part's weight
_SURE = 4.0  # A logit beyond which a cell weighs no more.
_PINHOLE = 0.05  # of the area
_WORKING_SIDE = 1024

# The margin holds the soft edge, what a cell's coarseness hides, and the hair of a large thing.
_MARGIN_PIXELS = 3.2
_MARGIN_CELLS = 1.2
_MARGIN_SHARE = 0.012


@dataclass(frozen=True, eq=False)
class Segment:
    view: View
    prompt: Prompt
    logits: Array
    score: float
    """The overlap with the truth that the network expects."""

    @cached_property
    def tidy(self) -> Array:
        """The logits without crumbs and pinholes, but for those that were clicked."""
        _, parts = cv2.connectedComponents((self.logits > 0).view(np.uint8))
        weights = np.bincount(parts.ravel(), self.logits.clip(0, _SURE).ravel())
        kept = weights > _CRUMB * weights.max()
        kept[[parts[cell] for cell in self.view.cells_at(self.prompt.points)]] = True
        kept[0] = False
        inside = kept[parts]
        _, gaps, stats, _ = cv2.connectedComponentsWithStats((~inside).view(np.uint8), connectivity=4)
        closed = stats[:, cv2.CC_STAT_AREA] < _PINHOLE * inside.sum()
        closed[[0, *(gaps[cell] for cell in self.view.cells_at(self.prompt.not_points))]] = False
        return np.where(closed[gaps], np.float32(1), np.where(inside, self.logits, -np.abs(self.logits)))

    @cached_property
    def cells(self) -> Mask:
        return np.asarray(self.tidy > 0)

    @cached_property
    def count(self) -> int:
        return int(np.count_nonzero(self.cells))

    @property
    def stability(self) -> float:
        """Near 1 if its edge stays where it is when the threshold moves."""
        return share(self.logits > -1, self.logits > 1)

    @cached_property
    def box(self) -> Box:
        """In the photo."""
        cells = Box.around(self.cells)
        left, top = np.multiply(cells[:2], self.view.cell_size)
        right, bottom = np.ceil(np.multiply((cells.right, cells.bottom), self.view.cell_size))
        return Box.between(left, top, right, bottom).moved(*self.view.box[:2]).intersection(self.view.box)

    @property
    def margin(self) -> float:
        cell = float(np.prod(self.view.cell_size) ** 0.5)
        return float(_MARGIN_PIXELS + cell * (_MARGIN_CELLS + _MARGIN_SHARE * self.count**0.5))

    @cached_property
    def area(self) -> Area:
        """Ready to fill."""
        return self.grown(self.margin)

    @cached_property
    def tight(self) -> Area:
        return self.grown(0)

    def grown(self, margin: float) -> Area:
        if not self.count:
            return Area.nothing()
        box = self.box.grown(int(margin) + 2).intersection(self.view.photo)
        shrink = max(1, max(box.width, box.height) / _WORKING_SIDE)
        inside = self.resampled(self.tidy, box, shrink) > 0
        if not inside.any():
            return Area.nothing()
        distance = cv2.distanceTransform((~inside).view(np.uint8), cv2.DIST_L2, cv2.DIST_MASK_5)
        cover = (255 * (margin / shrink + 1 - distance).clip(0, 1)).astype(np.uint8)
        return Area.of(cv2.resize(cover, (box.width, box.height)) > 127, box.x, box.y)

    def resampled(self, values: Array, box: Box, shrink: float) -> Array:
        """A value for each cell, over a box of the photo that is reduced `shrink` times."""
        size = np.maximum(1, np.rint(np.divide(box[2:], shrink))).astype(int)
        step = np.divide(box[2:], size) / self.view.cell_size
        origin = np.subtract(box[:2], self.view.box[:2]) / self.view.cell_size + step / 2 - 0.5
        flags = cv2.INTER_LINEAR | cv2.WARP_INVERSE_MAP
        return cv2.warpAffine(values, np.c_[np.diag(step), origin], size.tolist(), None, flags, cv2.BORDER_REPLICATE)

    def holds(self, point: tuple[int, int]) -> bool:
        return any(self.cells[cell] for cell in self.view.cells_at([point]))

    @property
    def sides_reached(self) -> tuple[bool, ...]:
        """Of its view: left, top, right and bottom."""
        cells = self.cells
        return tuple(bool(side.any()) for side in (cells[:, :2], cells[:2], cells[:, -2:], cells[-2:]))

    @property
    def is_cut_off(self) -> bool:
        """Whether it reaches a side of the view beyond which the photo goes on."""
        box, photo = self.view.box, self.view.photo
        open_sides = box.x > 0, box.y > 0, box.right < photo.right, box.bottom < photo.bottom
        return bool(np.logical_and(open_sides, self.sides_reached).any())


def segments(view: View, prompt: Prompt) -> list[Segment]:
    """The network's one answer to a clear prompt, and then its three readings of an unclear one."""
    logits, scores = view.decode(view.hints(prompt))
    return [Segment(view, prompt, plane, float(score)) for plane, score in zip(logits, scores, strict=True)]
