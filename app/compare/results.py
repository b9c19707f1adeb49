"""The scores of a comparison as a sortable table, and as a plot of quality against time."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QStandardItem, QStandardItemModel
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView, QWidget

from app.widgets import row
from inpaint_core.compare.trial import Trial, duration

_HEADINGS = ("Method", "Seconds", "MSE", "PSNR", "SSIM", "Mask MSE", "Mask PSNR", "Mask SSIM")
_FORMATS = (".3f", *(".4g", ".2f", ".4f") * 2)
_SORT_ROLE = Qt.ItemDataRole.UserRole


class Results(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._model = QStandardItemModel(self, sortRole=_SORT_ROLE)
        self._model.setHorizontalHeaderLabels(_HEADINGS)
        self.table = QTableView(accessibleName="Scores", sortingEnabled=True, alternatingRowColors=True, showGrid=False)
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
        self._plot = _Plot()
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


class _Plot(QWidget):
    def __init__(self) -> None:
        super().__init__(accessibleName="Plot of PSNR in the mask against time")
        self.setMinimumSize(240, 110)
        self.setStyleSheet("font-size: 8pt;")
        self.points: list[tuple[str, float, float]] = []

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.points:
            return
        _, times, scores = zip(*self.points, strict=True)
        first, last, low, high = min(times) / 1.5, max(times) * 1.5, min(scores) - 0.5, max(scores) + 1
        frame, align = QRectF(self.rect()).adjusted(48, 4, -6, -18), Qt.AlignmentFlag
        below, beside = (
            QRectF(frame.left(), frame.bottom(), frame.width(), 18),
            QRectF(0, frame.top(), 44, frame.height()),
        )
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.fillRect(frame, self.palette().base())
            painter.setPen(self.palette().placeholderText().color())
            for alignment, text in (
                (align.AlignLeft, duration(first)),
                (align.AlignHCenter, "time (log)"),
                (align.AlignRight, duration(last)),
            ):
                painter.drawText(below, alignment | align.AlignVCenter, text)
            for alignment, text in (
                (align.AlignTop, f"{high:.1f}"),
                (align.AlignVCenter, "mask\nPSNR"),
                (align.AlignBottom, f"{low:.1f}"),
            ):
                painter.drawText(beside, alignment | align.AlignRight, text)
            painter.setPen(self.palette().text().color())
            painter.setBrush(self.palette().highlight())
            for title, seconds, score in self.points:
                across = math.log(seconds / first, last / first)
                at = QPointF(
                    frame.left() + across * frame.width(),
                    frame.bottom() - (score - low) / (high - low) * frame.height(),
                )
                painter.drawEllipse(at, 3, 3)
                painter.drawText(
                    at + QPointF(6 if across < 0.6 else -6 - self.fontMetrics().horizontalAdvance(title), 4), title
                )
