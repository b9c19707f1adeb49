"""Thumbnails of the pyramid's levels, floating over the canvas."""

from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.canvas.pictures import to_image
from app.jobs.fill_job import News

_WIDTH, _HEIGHT, _CAPTION, _GAP = 84, 60, 18, 6


class LevelStrip(QWidget):
    def __init__(self, canvas: QWidget, icc: bytes | None) -> None:
        super().__init__(canvas, visible=False, accessibleName="Levels")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._icc, self._current = icc, 0
        self.thumbnails: dict[int, QImage] = {}

    def clear(self) -> None:
        self.thumbnails = {}
        self.hide()

    def follow(self, news: News) -> None:
        for level, picture in news.pictures.items():
            stride = 1 + max(picture.shape) // (4 * _WIDTH)
            image, ratio = to_image(picture[::stride, ::stride], self._icc), self.devicePixelRatioF()
            mode = (
                Qt.TransformationMode.SmoothTransformation
                if image.width() > _WIDTH
                else Qt.TransformationMode.FastTransformation
            )
            self.thumbnails[level] = image.scaled(
                int(_WIDTH * ratio), int(_HEIGHT * ratio), Qt.AspectRatioMode.KeepAspectRatio, mode
            )
            self.thumbnails[level].setDevicePixelRatio(ratio)
        if news.pictures or self._current != news.step.level:
            self._current = news.step.level or 0
            self.setGeometry(8, 8, _GAP + len(self.thumbnails) * (_WIDTH + _GAP), _GAP + _HEIGHT + _CAPTION)
            self.setVisible(bool(self.thumbnails))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(0, 0, 0, 185))
            painter.drawRoundedRect(self.rect(), 6, 6)
            for index, (level, image) in enumerate(sorted(self.thumbnails.items())):
                left, size = _GAP + index * (_WIDTH + _GAP), image.deviceIndependentSize().toSize()
                painter.drawImage(left + (_WIDTH - size.width()) // 2, _GAP + (_HEIGHT - size.height()) // 2, image)
                painter.setPen(QColor("#ffd23f" if level == self._current else "white"))
                painter.drawText(
                    QRect(left, _GAP + _HEIGHT, _WIDTH, _CAPTION), Qt.AlignmentFlag.AlignCenter, f"Level {level}"
                )
