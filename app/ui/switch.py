"""A check box that looks like a sliding switch."""

from PySide6.QtCore import QPoint, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QCheckBox

from app.ui.style import OUTLINE


class Switch(QCheckBox):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setFixedSize(self.sizeHint())

    def sizeHint(self) -> QSize:
        height = self.fontMetrics().height() + 8
        return QSize(round(1.6 * height), height)

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def hitButton(self, point: QPoint) -> bool:
        return self.rect().contains(point)

    def paintEvent(self, event: QPaintEvent) -> None:
        track = QRectF(self.rect()).adjusted(3.5, 3.5, -3.5, -3.5)
        radius = track.height() / 2
        on = self.isChecked()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setOpacity(1 if self.isEnabled() else 0.35)
            if self.hasFocus():
                painter.setPen(QPen(self.palette().text(), 1.5))
                painter.drawRoundedRect(track.adjusted(-2.5, -2.5, 2.5, 2.5), radius + 2.5, radius + 2.5)
            painter.setPen(self.palette().highlight().color() if on else OUTLINE)
            painter.setBrush(self.palette().highlight() if on else self.palette().base())
            painter.drawRoundedRect(track, radius, radius)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor("white") if on else OUTLINE)
            middle = QPointF(track.right() - radius if on else track.left() + radius, track.center().y())
            painter.drawEllipse(middle, radius - 3, radius - 3)
