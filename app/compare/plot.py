"""A small plot of quality against time."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.ui.widgets import configured, scale_font
from inpaint_core.compare.trial import duration

_ALIGN = Qt.AlignmentFlag
_TIME_MARGIN = 1.5  # a factor
_SCORE_MARGIN = 0.8  # dB


class Plot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        configured(self, accessibleName="Plot of PSNR in the mask against time")
        scale_font(self, 0.9)
        self.setMinimumSize(240, 110)
        self.points: list[tuple[str, float, float]] = []
        """Title, seconds and score."""

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.points:
            return
        titles, times, scores = zip(*self.points, strict=True)
        first = min(times) / _TIME_MARGIN
        last = max(times) * _TIME_MARGIN
        low = min(scores) - _SCORE_MARGIN
        high = max(scores) + _SCORE_MARGIN
        line = self.fontMetrics().height()
        frame = QRectF(self.rect()).adjusted(3 * line, 4, -6, -line - 4)
        places = [
            QPointF(
                frame.left() + math.log(seconds / first, last / first) * frame.width(),
                frame.bottom() - (score - low) / (high - low) * frame.height(),
            )
            for _, seconds, score in self.points
        ]
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._draw_axes(painter, frame, (duration(first), duration(last)), (f"{low:.1f}", f"{high:.1f}"))
            taken = [QRectF(at.x() - 3, at.y() - 3, 6, 6) for at in places]
            for title, at in zip(titles, places, strict=True):
                taken.append(spot := self._spot_for(title, at, frame, taken))
                painter.setPen(self.palette().placeholderText().color())
                painter.drawLine(at, QPointF(min(max(at.x(), spot.left()), spot.right()), spot.center().y()))
                painter.setPen(self.palette().text().color())
                painter.drawText(spot, _ALIGN.AlignCenter | Qt.TextFlag.TextDontClip, title)
                painter.setBrush(self.palette().highlight())
                painter.drawEllipse(at, 3, 3)

    def _draw_axes(self, painter: QPainter, frame: QRectF, across: tuple[str, str], up: tuple[str, str]) -> None:
        below = QRectF(frame.left(), frame.bottom(), frame.width(), self.height() - frame.bottom())
        beside = QRectF(0, 4, frame.left() - 4, frame.height())
        painter.fillRect(frame, self.palette().base())
        painter.setPen(self.palette().placeholderText().color())
        painter.drawText(below, _ALIGN.AlignLeft | _ALIGN.AlignVCenter, across[0])
        painter.drawText(below, _ALIGN.AlignCenter, "time (log)")
        painter.drawText(below, _ALIGN.AlignRight | _ALIGN.AlignVCenter, across[1])
        painter.drawText(beside, _ALIGN.AlignRight | _ALIGN.AlignBottom, up[0])
        painter.drawText(beside, _ALIGN.AlignRight | _ALIGN.AlignVCenter, "mask\nPSNR")
        painter.drawText(beside, _ALIGN.AlignRight | _ALIGN.AlignTop, up[1])

    def _spot_for(self, title: str, at: QPointF, frame: QRectF, taken: list[QRectF]) -> QRectF:
        """The nearest place for a label that covers no dot and no other label."""
        width = self.fontMetrics().horizontalAdvance(title) + 2
        height = self.fontMetrics().ascent()
        spots = [
            QRectF(max(frame.left(), min(left, frame.right() - width)), at.y() + (line - 0.5) * height, width, height)
            for line in (0, -1, 1, -2, 2, -3, 3)
            for left in (at.x() + 5, at.x() - 5 - width)
        ]
        return min(spots, key=lambda spot: sum(map(spot.intersects, taken)) + 9 * (not frame.contains(spot)))
