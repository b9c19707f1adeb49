"""A table of names and figures that sorts by a click on a heading."""

import html
from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from app.ui.widgets import configured
from inpaint_core.compare.summary import measure_of
from inpaint_core.compare.trial import Trial

# Heading: measure and format.
FIGURES = {
    "Seconds": ("seconds", ".3f"),
    "MSE": ("mse", ".4g"),
    "PSNR": ("psnr", ".2f"),
    "SSIM": ("ssim", ".4f"),
    "Mask MSE": ("mse_mask", ".4g"),
    "Mask PSNR": ("psnr_mask", ".2f"),
    "Mask SSIM": ("ssim_mask", ".4f"),
    "Perceptual": ("perceptual", ".4f"),
}
_DOWN = Qt.SortOrder.DescendingOrder
SORT_ROLE = Qt.ItemDataRole.UserRole


class Table(QTableView):
    def __init__(self, name: str, headings: Sequence[str]) -> None:
        super().__init__()
        self.cells = QStandardItemModel(self, sortRole=SORT_ROLE)
        self.cells.setHorizontalHeaderLabels(headings)
        self.setModel(self.cells)
        configured(
            self,
            accessibleName=name,
            alternatingRowColors=True,
            showGrid=False,
            wordWrap=False,
            tabKeyNavigation=False,
            editTriggers=QAbstractItemView.EditTrigger.NoEditTriggers,
        )
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        header = self.horizontalHeader()
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        header.setResizeContentsPrecision(0)  # Only the rows in sight are measured.
        header.setHighlightSections(False)

    def stretch(self, *columns: int) -> None:
        """These share the width that the others leave."""
        for column in columns:
            self.horizontalHeader().setSectionResizeMode(column, QHeaderView.ResizeMode.Stretch)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The keyboard cannot reach the headings, so Space does what a click on one would."""
        if event.key() == Qt.Key.Key_Space and self.isSortingEnabled():
            header = self.horizontalHeader()
            column = max(0, self.currentIndex().column())
            again = column == header.sortIndicatorSection() and header.sortIndicatorOrder() == _DOWN
            self.sortByColumn(column, Qt.SortOrder.AscendingOrder if again else _DOWN)
        else:
            super().keyPressEvent(event)

    def sort_again(self) -> None:
        header = self.horizontalHeader()
        self.cells.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())


def text_cell(text: str) -> QStandardItem:
    item = QStandardItem(text)
    item.setData(text, SORT_ROLE)
    item.setToolTip(text and f"<p>{html.escape(text)}")
    return item


def figure_cell(text: str, value: float | None = None) -> QStandardItem:
    item = QStandardItem(text)
    item.setData(value, SORT_ROLE)
    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    return item


def figure_cells(trial: Trial) -> list[QStandardItem]:
    """One for each of `FIGURES`."""
    values = [(measure_of(trial, measure), style) for measure, style in FIGURES.values()]
    return [figure_cell("" if value is None else format(value, style), value) for value, style in values]
