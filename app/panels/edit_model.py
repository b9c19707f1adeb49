"""A document's edits as rows. A run of like strokes is one row, with a row for each stroke under it."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any, NamedTuple

import cv2
import numpy as np
from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QPixmap

from app.canvas.colours import HIGHLIGHT
from app.canvas.look import Look
from app.canvas.pictures import bgra_image
from app.document.document import Document
from inpaint_core import METHODS
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.edits.fill import Attempt, FillEdit

Index = QModelIndex | QPersistentModelIndex
THUMBNAIL = 34
_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsUserCheckable
_PLACES = (("top left", "top", "top right"), ("left", "middle", "right"), ("bottom left", "bottom", "bottom right"))
_WIDESPREAD = 0.5  # of the picture's area
_LEAST_SHOWN = 48  # pixels a side, in a thumbnail
_MOST_DOTS = 64  # A longer run is summed up by some of its strokes.
_MOST_SAMPLES = 20_000  # of an area's pixels, for a thumbnail


class _Summary(NamedTuple):
    place: str
    thumbnail: QPixmap


def runs_of(document: Document) -> list[range]:
    runs: list[range] = []
    start = 0
    for title, edits in groupby(document.edits, lambda edit: edit.run_title):
        stop = start + len(list(edits))
        runs += [range(start, stop)] if title else [range(index, index + 1) for index in range(start, stop)]
        start = stop
    return runs


def name_of(edit: Edit) -> str:
    if edit.name or not edit.pieces:
        return edit.name or edit.title
    return f"{edit.title}, {edit.pieces:,} {'pieces' if edit.pieces > 1 else 'piece'}"


def credit(attempt: Attempt) -> str:
    """The titles of the methods that did the work."""
    names = attempt.chosen or (attempt.recipe.method,)
    return " and ".join(METHODS[name].title if name in METHODS else name for name in names)


class EditModel(QAbstractItemModel):
    """An index's id is 0 for a top row, or else one more than its parent's row."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.runs = runs_of(document)
        self._summaries: dict[tuple[Area, Area], _Summary] = {}
        self._frame = document.frame

    def refresh(self) -> bool:
        """Returns whether the rows are others now."""
        if self._frame != self._document.frame:
            self._frame = self._document.frame
            self._summaries.clear()
        runs = runs_of(self._document)
        if runs == self.runs:  # Not a reset: it would come in the middle of the click on a check box.
            return False
        self.beginResetModel()
        self.runs = runs
        ends = {(self._document.edits[run[0]].area, self._document.edits[run[-1]].area) for run in runs}
        self._summaries = {key: summary for key, summary in self._summaries.items() if key in ends}
        self.endResetModel()
        return True

    def edits_at(self, index: Index) -> range:
        """The edits that a row stands for."""
        if not index.isValid():
            return range(0)
        if not index.internalId():
            return self.runs[index.row()]
        return self.runs[index.internalId() - 1][index.row() : index.row() + 1]

    def index(self, row: int, column: int = 0, parent: Index = _ROOT) -> QModelIndex:
        if not 0 <= row < self.rowCount(parent):
            return QModelIndex()
        return self.createIndex(row, column, parent.row() + 1)

    def parent(self, index: Index = _ROOT) -> QModelIndex:  # type: ignore[override]
        return self.createIndex(index.internalId() - 1, 0, 0) if index.internalId() else QModelIndex()

    def rowCount(self, parent: Index = _ROOT) -> int:
        count = len(self.edits_at(parent))
        return count * (count > 1) if parent.isValid() else len(self.runs)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS | Qt.ItemFlag.ItemIsEditable if len(self.edits_at(index)) == 1 else _FLAGS

    def data(self, index: Index, role: int = _ROLE.DisplayRole) -> Any:
        span = self.edits_at(index)
        edits = self._document.edits[span.start : span.stop]
        if not edits:
            return None
        if role == _ROLE.CheckStateRole:
            shown = {edit.visible for edit in edits}
            return Qt.CheckState(2 * shown.pop()) if len(shown) == 1 else Qt.CheckState.PartiallyChecked
        if role == _ROLE.DisplayRole:
            title = f"{len(edits)} {edits[0].run_title}" if len(edits) > 1 else name_of(edits[0])
            changing = self._document.state.editing in span
            return f"{title}\n{'being changed' if changing else self._summary(edits).place}"
        if role == _ROLE.EditRole:
            return name_of(edits[0])
        if role == _ROLE.DecorationRole:
            return self._summary(edits).thumbnail
        if role == _ROLE.ToolTipRole and len(edits) == 1 and isinstance(edits[0], FillEdit):
            return f"{edits[0].area.count:,} pixels, by {credit(edits[0].attempt)}".replace("<", "")
        return None

    def setData(self, index: Index, value: Any, role: int = _ROLE.EditRole) -> bool:
        span = self.edits_at(index)
        if role == _ROLE.CheckStateRole:
            self._document.set_visible(span, Qt.CheckState(value) == Qt.CheckState.Checked)
        elif span and (name := " ".join(value.split())) != name_of(self._document.edits[span[0]]):
            self._document.rename_edit(span[0], name)
        return True

    def _summary(self, edits: Sequence[Edit]) -> _Summary:
        key = edits[0].area, edits[-1].area
        if key not in self._summaries:
            areas = [edit.area for edit in (*edits[: -1 : 1 + len(edits) // _MOST_DOTS], edits[-1])]
            box = Box.enclosing(area.box for area in areas)
            self._summaries[key] = _Summary(self._place(box), self._thumbnail(areas, box))
        return self._summaries[key]

    def _place(self, box: Box) -> str:
        frame = self._document.frame
        if box.area > _WIDESPREAD * frame.size[0] * frame.size[1]:
            return "all over"
        middle = frame.to_framed((box.x + box.width / 2, box.y + box.height / 2))[0]
        across, down = (3 * middle / frame.shown_size).clip(0, 2).astype(int)
        return _PLACES[int(down)][int(across)]

    def _thumbnail(self, areas: list[Area], box: Box) -> QPixmap:
        """The original around the areas, with the areas tinted."""
        document = self._document
        side = max(_LEAST_SHOWN, 3 * max(box.width, box.height) // 2)
        square = Box(box.x + (box.width - side) // 2, box.y + (box.height - side) // 2, side, side)
        square = square.intersection(document.bounds)
        size = 2 * THUMBNAIL
        stride = max(1, min(square.width, square.height) // size)
        samples = np.ascontiguousarray(document.photo.pixels[square.slices][::stride, ::stride])
        small = cv2.resize(samples, (size, size), interpolation=cv2.INTER_AREA)
        shown = Look(document.photo.metadata.icc).show(small)
        tinted = np.zeros((size, size), bool)
        for area in areas:
            x, y, width, height = area.box
            if max(width, height) <= stride:  # A speck is one dot, and a run may have thousands.
                tinted[(y - square.y) * size // square.height, (x - square.x) * size // square.width] = True
                continue
            rows = area.bits[:: 1 + area.bits.size // _MOST_SAMPLES]
            ys, xs = np.nonzero(np.unpackbits(rows, axis=1))
            ys = ys * (1 + area.bits.size // _MOST_SAMPLES) + y - square.y
            tinted[ys * size // square.height, (xs + x - square.x) * size // square.width] = True
        shown[tinted] = shown[tinted] // 2 + np.array([*HIGHLIGHT[::-1], 255], np.uint8) // 2
        upright = np.rot90(shown, -document.frame.turns)[:, :: -1 if document.frame.mirrored else 1]
        picture = QPixmap.fromImage(bgra_image(np.ascontiguousarray(upright)))
        picture.setDevicePixelRatio(2)
        return picture
