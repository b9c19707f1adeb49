"""The scores of a comparison as a sortable table, beside their plot."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from app.compare.plot import Plot
from app.ui.widgets import column, configured, label, row
from inpaint_core.compare.scores import BLUR_WARNING
from inpaint_core.compare.trial import Trial

# Heading: format.
_COLUMNS = {
    "Method": "",
    "Seconds": ".3f",
    "MSE": ".4g",
    "PSNR": ".2f",
    "SSIM": ".4f",
    "Mask MSE": ".4g",
    "Mask PSNR": ".2f",
    "Mask SSIM": ".4f",
    "Perceptual": ".4f",
}
_SORT_ROLE = Qt.ItemDataRole.UserRole
# A logarithm needs a time above zero, and a perfect fill's PSNR is infinite.
_LEAST_SECONDS = 1e-4
_MOST_PSNR = 99


class Results(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._model = QStandardItemModel(self, sortRole=_SORT_ROLE)
        self._model.setHorizontalHeaderLabels(list(_COLUMNS))
        self.table = configured(
            QTableView(), accessibleName="Scores", sortingEnabled=True, alternatingRowColors=True, showGrid=False
        )
        self.table.setModel(self._model)
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.ResizeToContents)
        self.table.sortByColumn(list(_COLUMNS).index("Mask PSNR"), Qt.SortOrder.DescendingOrder)
        self.table.activated.connect(
            lambda index: self.table.sortByColumn(index.column(), Qt.SortOrder.DescendingOrder)
        )
        self._plot = Plot()
        beside = row(self.table, self._plot)
        beside.setStretch(0, 7)
        beside.setStretch(1, 3)
        layout = column(beside, label(BLUR_WARNING, dim=True), margin=4, stretch=0)
        layout.setSpacing(2)
        self.setLayout(layout)

    def show_trials(self, trials: Sequence[Trial]) -> None:
        self._model.setRowCount(0)
        self._plot.points = []
        sweep = len({trial.recipe.method for trial in trials}) == 1
        for trial in trials:
            if trial.scores and trial.seconds is not None:
                self._model.appendRow(list(map(_cell, [trial.title, trial.seconds, *trial.scores], _COLUMNS.values())))
                name = (sweep and trial.settings) or trial.title
                self._plot.points.append(
                    (name, max(trial.seconds, _LEAST_SECONDS), min(trial.scores.psnr_mask, _MOST_PSNR))
                )
        header = self.table.horizontalHeader()
        self._model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self._plot.update()


def _cell(value: object, style: str) -> QStandardItem:
    item = QStandardItem("" if value is None else format(value, style))
    item.setData(value, _SORT_ROLE)
    if style:
        item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
    return item
