"""A folder's comparison as it advances: the summary, and a row a photo and method."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QModelIndex, QSize, Qt, Signal
from PySide6.QtGui import QStandardItem
from PySide6.QtWidgets import QAbstractItemView, QMenu, QProgressBar, QSizePolicy, QWidget
from superqt import QElidingLabel

from app.compare.controls import menu_button
from app.compare.folder.job import FolderJob
from app.compare.table import FIGURES, SORT_ROLE, Table, figure_cell, figure_cells, text_cell
from app.ui.dialogs import attempt, choose_to_save, show_error
from app.ui.places import free_path
from app.ui.widgets import action, action_button, column, configured, label, row, show_fraction
from inpaint_core.compare.running import Record
from inpaint_core.compare.tables import LEGEND, readable, save_records, save_summary

_HEADINGS = ("Photo", "Method", *FIGURES)
_FIRST_FIGURE = 2
_INDEX_ROLE = SORT_ROLE + 1
_ERROR_ROLE = SORT_ROLE + 2
_BOLD = "*"
_MOST_SUMMARY_ROWS = 8
_SUMMARIES = {"CSV": ".csv", "Markdown": ".md", "LaTeX": ".tex"}


class Report(QWidget):
    setup_wanted = Signal()
    photo_chosen = Signal(int)

    def __init__(self, job: FolderJob) -> None:
        super().__init__()
        self.job = job
        self._folder = job.photos[0].parent.parent
        self.export = QMenu(self)
        for kind, suffix in _SUMMARIES.items():
            self.export.addAction(f"Summary as {kind}…", partial(self._save, save_summary, "summary", kind, suffix))
        self.export.addAction("All Rows as CSV…", partial(self._save, save_records, "scores", "CSV", ".csv"))
        self.status = configured(QElidingLabel(), textFormat=Qt.TextFormat.PlainText)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.bar = configured(QProgressBar(), maximum=1000, value=0, accessibleName="Progress")
        self.summary = Table("Summary", ())
        self.summary.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.rows = Table("Rows", _HEADINGS)
        self._lay_out()
        for signal in (self.rows.clicked, self.rows.activated):
            signal.connect(self._choose)
        self.rows.horizontalHeader().sortIndicatorChanged.connect(self._span_errors)
        job.advanced.connect(self._advance)
        job.recorded.connect(self._add)
        job.stopped.connect(self._show_state)
        job.failed.connect(self._fail)

    def _lay_out(self) -> None:
        back = action(self, "Set Up", self.setup_wanted.emit, icon="arrow-left", tip="Other photos, masks or methods.")
        self._export = menu_button("Export", "export", self.export, "The summary or the rows, for a report.")
        self._cancel = action_button(action(self, "Cancel", self.job.cancel, icon="stop"), text=True)
        self._resume = action_button(action(self, "Continue", self.start, icon="play"), text=True)
        top = row(action_button(back, text=True), self._export, self.status, self.bar, self._cancel, self._resume)
        top.setStretch(2, 3)
        top.setStretch(3, 1)
        self.rows.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.rows.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.rows.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.rows.stretch(0, 1)
        self.rows.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
        self.rows.setSortingEnabled(True)
        lines = 1.5 + min(len(self.job.study.recipes), _MOST_SUMMARY_ROWS)
        self.summary.setFixedHeight(round(lines * self.summary.verticalHeader().defaultSectionSize()))
        legend = label(f"{LEGEND} A win is a photo on which no other did better.", dim=True, wrap=True)
        hint = label("Click a row to see that photo's fills.", bold=True)
        self.setLayout(column(top, self.summary, legend, hint, self.rows, margin=8, stretch=4))

    def start(self) -> None:
        self.job.start()
        self._show_state()

    def _show_state(self) -> None:
        job = self.job
        self.bar.setVisible(not job.complete)
        self._cancel.setVisible(job.running)
        self._resume.setVisible(not job.running and not job.complete)
        self._export.setEnabled(bool(job.records))
        if not job.running:
            failed = sum(any(trial.error for trial in record.trials) for record in job.records)
            count = f"{len(job.records):,} of {len(job.photos):,} photos"
            failures = f", {failed:,} with failures" if failed else ""
            self.status.setText(f"{'Done' if job.complete else 'Cancelled'}: {count}{failures}.")

    def _advance(self, done: float, doing: str) -> None:
        if self.job.running:
            show_fraction(self.bar, done)
            self.status.setText(doing)

    def _add(self, record: Record) -> None:
        for trial in record.trials:
            photo = text_cell(record.photo.name)
            photo.setData(len(self.job.records) - 1, _INDEX_ROLE)
            figures = [_error_cell(trial.error)] if trial.error else figure_cells(trial)
            self.rows.cells.appendRow([photo, text_cell(trial.title), *figures])
        self.rows.sort_again()
        self._span_errors()
        self._show_summary()
        self._show_state()

    def _span_errors(self) -> None:
        """An error takes the place of its row's figures. Spans do not follow their rows when those are sorted."""
        cells = self.rows.cells
        self.rows.clearSpans()
        for index in cells.match(cells.index(0, _FIRST_FIGURE), _ERROR_ROLE, True, -1, Qt.MatchFlag.MatchExactly):
            self.rows.setSpan(index.row(), _FIRST_FIGURE, 1, len(FIGURES))

    def _show_summary(self) -> None:
        headings, *rows = readable(self.job.standings, bold=_BOLD + "{}")
        self.summary.cells.setRowCount(0)
        self.summary.cells.setHorizontalHeaderLabels(headings)
        self.summary.stretch(*range(_FIRST_FIGURE, len(headings), 2))
        bold = self.font()
        bold.setBold(True)
        for name, *figures in rows:
            cells = [figure_cell(f" {figure.removeprefix(_BOLD)} ") for figure in figures]
            for cell, figure in zip(cells, figures, strict=True):
                if figure.startswith(_BOLD):
                    cell.setFont(bold)
            self.summary.cells.appendRow([text_cell(name), *cells])

    def _choose(self, index: QModelIndex) -> None:
        if self.isVisible():  # A click can also count as an activation.
            self.photo_chosen.emit(index.siblingAtColumn(0).data(_INDEX_ROLE))

    def _fail(self, error: Exception) -> None:
        show_error(self, error)

    def _save(self, save: Callable[[list[Record], Path], None], stem: str, kind: str, suffix: str) -> None:
        if path := choose_to_save(self, "Export", free_path(self._folder, stem, suffix), {kind: [suffix]}):
            self._folder = path.parent
            if attempt(self, "Writing the table…", partial(save, self.job.records, path)) and not self.job.running:
                self.status.setText(f"Saved {path}.")


def _error_cell(error: str) -> QStandardItem:
    cell = text_cell(error)
    cell.setData(None, SORT_ROLE)
    cell.setData(True, _ERROR_ROLE)
    cell.setSizeHint(QSize(1, 1))  # Or its column would be made as wide as it is.
    return cell
