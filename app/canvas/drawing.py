"""Lines and labels that stay legible over any photo."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen


def outline(painter: QPainter, path: QPainterPath, colour: str = "white", width: float = 1.2) -> None:
    for pen in (QPen(QColor(0, 0, 0, 150), width + 1.6), QPen(QColor(colour), width)):
        pen.setJoinStyle(Qt.PenJoinStyle.RoundJoin)
        painter.strokePath(path, pen)


def polyline(points: list[QPointF]) -> QPainterPath:
    path = QPainterPath()
    path.addPolygon(points)
    return path


def box_path(rect: QRectF) -> QPainterPath:
    path = QPainterPath()
    path.addRect(rect)
    return path


def handle(painter: QPainter, at: QPointF) -> None:
    painter.setPen(QColor(0, 0, 0, 190))
    painter.setBrush(QColor("white"))
    painter.drawEllipse(at, 5, 5)


def tag(painter: QPainter, text: str, corner: QPointF, *, leftwards: bool = False) -> None:
    size = painter.fontMetrics().size(0, text)
    rect = QRectF(corner.x() - leftwards * (size.width() + 14), corner.y(), size.width() + 14, size.height() + 6)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(0, 0, 0, 170))
    painter.drawRoundedRect(rect, 4, 4)
    painter.setPen(QColor("white"))
    painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, text)
