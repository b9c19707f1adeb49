"""Found damage on the canvas: drawing its pieces, and the tool that drops and takes them."""

import math
from collections.abc import Sequence
from functools import reduce

import cv2
import numpy as np
from PySide6.QtCore import QObject, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPainterPath, QTransform

from app.canvas.colours import DOUBTFUL, PROPOSAL, Colour
from app.canvas.drawing import outline
from app.canvas.tiles import Tiles, coarsest_level
from app.canvas.tool import Pointer
from app.document import shapes
from app.tools.tool import Context, Tool
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.restore.proposal import Proposal
from inpaint_core.retouch.frame import Point

Piece = tuple[str, int]
"""Its kind, and its number."""
_TAKEN_OPACITY = 0.75
_DOUBTFUL_OPACITY = 0.4
_CLICK_REACH = 8  # on the screen
_DRAG_REACH = 12
_RING_MARGIN = 8
_MOST_RINGS = 24


def label_pyramids(proposal: Proposal, photo: Box) -> dict[str, list[Array]]:
    """Each kind's labels over the whole photo at every level of the tiles, where no speck is lost. For a worker."""
    pyramids = {}
    for kind, finding in proposal.findings.items():
        levels = [finding.pieces.labels]
        if proposal.box != photo:
            levels = [np.zeros((photo.height, photo.width), np.uint16)]
            levels[0][proposal.box.slices] = finding.pieces.labels
        for _ in range(coarsest_level(photo)):
            levels.append(cv2.dilate(levels[-1], np.ones((2, 2), np.uint8), anchor=(0, 0))[::2, ::2].copy())
        pyramids[kind] = levels
    return pyramids


def _premultiplied(colour: Colour, opacity: float) -> np.uint32:
    return np.uint32(np.rint(opacity * np.array([*colour[::-1], 255])).astype(np.uint8).view(np.uint32)[0])


class Review(QObject):
    """A proposal with its picture. A change of sensitivity or verdict only changes a table of colours."""

    changed = Signal()

    def __init__(self, proposal: Proposal, pyramids: dict[str, list[Array]], photo: Box) -> None:
        super().__init__()
        self.proposal = proposal
        self._pyramids = pyramids
        self._photo = photo
        self._colours: dict[str, Array] = {}
        self.tiles = Tiles(photo, self._render, overlay=True)
        self.refresh()

    def refresh(self) -> None:
        for kind, finding in self.proposal.findings.items():
            colours = self._colours[kind] = np.zeros(len(finding.pieces.confidence), np.uint32)
            colours[finding.shown] = _premultiplied(DOUBTFUL, _DOUBTFUL_OPACITY)
            colours[finding.taken] = _premultiplied(PROPOSAL, _TAKEN_OPACITY)
        self.tiles.invalidate(self.proposal.box)
        self.changed.emit()

    def is_taken(self, piece: Piece) -> bool:
        return bool(self.proposal.findings[piece[0]].taken[piece[1]])

    def pieces_near(self, start: Point, end: Point, reach: float) -> list[Piece]:
        """The shown pieces within reach of a segment, those nearest to its end first."""
        distances: dict[Piece, float] = {}
        for area in filter(None, shapes.line(start, end, (reach, reach), self._photo)):
            for kind, levels in self._pyramids.items():
                labels = levels[0][area.box.slices]
                ys, xs = np.nonzero((self._colours[kind][labels] > 0) & area.mask())
                away = np.hypot(xs + area.box.x + 0.5 - end[0], ys + area.box.y + 0.5 - end[1])
                numbers = labels[ys, xs]
                for number in np.unique(numbers).tolist():
                    nearest = float(away[numbers == number].min())
                    distances[kind, number] = min(nearest, distances.get((kind, number), math.inf))
        return sorted(distances, key=distances.__getitem__)

    def _render(self, box: Box, factor: int) -> Array:
        cells = Box.between(box.x // factor, box.y // factor, -(-box.right // factor), -(-box.bottom // factor))
        level = factor.bit_length() - 1
        layers = [self._colours[kind].take(levels[level][cells.slices]) for kind, levels in self._pyramids.items()]
        shown = reduce(np.maximum, layers)  # The more opaque wins.
        return shown.view(np.uint8).reshape(*shown.shape, 4)


class ReviewTool(Tool):
    """A click turns one piece over. A drag does to all that it touches what it did to the first."""

    def __init__(self, context: Context, review: Review, rings: Sequence[Box] = ()) -> None:
        """`rings` are drawn round the largest of these boxes, to lead the eye."""
        super().__init__(context)
        self._rings = sorted(rings, key=lambda box: -box.area)[:_MOST_RINGS]
        self._review = review
        self._last: Point | None = None
        self._taking: bool | None = None
        self._steps: list[tuple[object, dict[str, dict[int, bool]]]] = []
        """The document's position and the verdicts, before each click or drag."""

    def press(self, pointer: Pointer) -> None:
        self._last = pointer.at
        self._taking = None
        self._judge(self._review.pieces_near(pointer.at, pointer.at, max(1, _CLICK_REACH / pointer.scale))[:1])

    def drag(self, pointer: Pointer) -> None:
        if self._last and math.dist(self._last, pointer.at) * pointer.scale >= _CLICK_REACH:
            self._judge(self._review.pieces_near(self._last, pointer.at, max(1, _DRAG_REACH / pointer.scale)))
            self._last = pointer.at

    def release(self, pointer: Pointer) -> None:
        self.drag(pointer)
        self._last = None

    def _judge(self, pieces: list[Piece]) -> None:
        if not pieces:
            return
        findings = self._review.proposal.findings
        if self._taking is None:
            self._taking = not self._review.is_taken(pieces[0])
            verdicts = {kind: dict(finding.verdicts) for kind, finding in findings.items()}
            self._steps.append((self.document.history.position, verdicts))
        for kind, number in pieces:
            findings[kind].verdicts[number] = self._taking
        self._review.refresh()

    @property
    def can_undo(self) -> bool:
        return bool(self._steps) and self._steps[-1][0] is self.document.history.position

    def undo(self) -> None:
        for kind, verdicts in self._steps.pop()[1].items():
            self._review.proposal.findings[kind].verdicts = verdicts
        self._review.refresh()

    def cursor(self, pointer: Pointer) -> Qt.CursorShape:
        over = self._review.pieces_near(pointer.at, pointer.at, max(1, _CLICK_REACH / pointer.scale))
        return Qt.CursorShape.PointingHandCursor if over else Qt.CursorShape.ArrowCursor

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        path = QPainterPath()
        for box in self._rings if self.context.canvas.show_marks else ():
            ring = transform.mapRect(QRectF(*box)).adjusted(-_RING_MARGIN, -_RING_MARGIN, _RING_MARGIN, _RING_MARGIN)
            path.addRoundedRect(ring, _RING_MARGIN, _RING_MARGIN)
        outline(painter, path, QColor(*DOUBTFUL).name())

    def reach(self, pointer: Pointer) -> Box | None:
        return shapes.bounds_of([pointer.at])
