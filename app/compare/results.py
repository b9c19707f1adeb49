"""The scores of a comparison as a sortable table, beside their plot."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from app.compare.plot import Plot
from app.ui.widgets import configured, row
from inpaint_core.compare.trial import Trial

_HEADINGS = ("Method", "Seconds", "MSE", "PSNR", "SSIM", "Mask MSE", "Mask PSNR", "Mask SSIM")
_FORMATS = (".3f", *(".4g", ".2f", ".4f") * 2)
_SORT_ROLE = Qt.ItemDataRole.UserRole


class Results(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._model = QStandardItemModel(self, sortRole=_SORT_ROLE)
        self._model.setHorizontalHeaderLabels(_HEADINGS)
        self.table = configured(
            QTableView(), accessibleName="Scores", sortingEnabled=True, alternatingRowColors=True, showGrid=False
        )
        self.table.setModel(self._model)
        self.table.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.table.setTabKeyNavigation(False)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 4)
        self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.table.sortByColumn(_HEADINGS.index("Mask PSNR"), Qt.SortOrder.DescendingOrder)
        self.table.activated.connect(
            lambda index: self.table.sortByColumn(index.column(), Qt.SortOrder.DescendingOrder)
        )
        self._plot = Plot()
        layout = row(self.table, self._plot, margin=4)
        layout.setStretch(0, 2)
        layout.setStretch(1, 1)
        self.setLayout(layout)

    def show_trials(self, trials: Sequence[Trial]) -> None:
        self._model.setRowCount(0)
        self._plot.points = []
        for trial in trials:
            if trial.scores and trial.seconds is not None:
                values = [trial.title, trial.seconds, *trial.scores]
                items = [
                    QStandardItem(format(value, style)) for value, style in zip(values, ("", *_FORMATS), strict=True)
                ]
                for item, value in zip(items, values, strict=True):
                    item.setData(value, _SORT_ROLE)
                    item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                self._model.appendRow(items)
                self._plot.points.append((trial.title, max(trial.seconds, 1e-4), min(trial.scores.psnr_mask, 99)))
        header = self.table.horizontalHeader()
        self._model.sort(header.sortIndicatorSection(), header.sortIndicatorOrder())
        self._plot.update()
