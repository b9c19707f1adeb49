"""The scores of a comparison as a sortable table, beside their plot."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from app.compare.plot import Plot
from app.compare.table import FIGURES, Table, figure_cells, text_cell
from app.ui.widgets import column, label, row, scale_font
from inpaint_core.compare.scores import BLUR_WARNING
from inpaint_core.compare.summary import PERFECT_PSNR
from inpaint_core.compare.trial import Trial

_HEADINGS = ("Method", *FIGURES)
_LEAST_SECONDS = 1e-4  # A logarithm needs a time above zero.


class Results(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.table = Table("Scores", _HEADINGS)
        self.table.setSizeAdjustPolicy(Table.SizeAdjustPolicy.AdjustToContents)
        for part in (self.table.horizontalHeader(), self.table):
            scale_font(part, 0.9)
        self.table.setSortingEnabled(True)
        self.table.sortByColumn(_HEADINGS.index("Mask PSNR"), Qt.SortOrder.DescendingOrder)
        self._plot = Plot()
        beside = row(self.table, self._plot, stretch=1)
        layout = column(beside, label(BLUR_WARNING, dim=True, wrap=True), margin=4, stretch=0)
        layout.setSpacing(2)
        self.setLayout(layout)

    def show_trials(self, trials: Sequence[Trial]) -> None:
        self.table.cells.setRowCount(0)
        self._plot.points = []
        sweep = len({trial.recipe.method for trial in trials if not trial.outside}) == 1
        for trial in trials:
            if trial.scores:
                self.table.cells.appendRow([text_cell(trial.title), *figure_cells(trial)])
            if trial.scores and trial.seconds is not None:
                name = (sweep and trial.settings) or trial.title
                point = name, max(trial.seconds, _LEAST_SECONDS), min(trial.scores.psnr_mask, PERFECT_PSNR)
                self._plot.points.append(point)
        self.table.sort_again()
        self._plot.update()
