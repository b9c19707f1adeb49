"""Thumbnails of the pyramid's levels."""

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QFont, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from app.canvas.pictures import to_image
from app.jobs.fill_job import News
from app.ui.widgets import configured

_WIDEST, _HEIGHT, _GAP = 88, 62, 4


class LevelStrip(QWidget):
    def __init__(self, icc: bytes | None) -> None:
        super().__init__()
        configured(self, accessibleName="Levels", fixedHeight=_HEIGHT + self.fontMetrics().height() + 2)
        self._icc, self._current = icc, 0
        self.thumbnails: dict[int, QImage] = {}

    def clear(self) -> None:
        self.thumbnails = {}
        self.hide()

    def follow(self, news: News) -> None:
        for level, picture in news.pictures.items():
            stride = 1 + max(picture.shape) // (3 * _WIDEST)
            self.thumbnails[level] = to_image(picture[::stride, ::stride], self._icc)
        if news.pictures or self._current != news.step.level:
            self._current = news.step.level or 0
            self.setVisible(bool(self.thumbnails))
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        width = min(_WIDEST, (self.width() + _GAP) // max(1, len(self.thumbnails)) - _GAP)
        with QPainter(self) as painter:
            for index, (level, image) in enumerate(sorted(self.thumbnails.items())):
                left = index * (width + _GAP)
                size = image.size().scaled(QSize(width, _HEIGHT), Qt.AspectRatioMode.KeepAspectRatio)
                # A coarse level shows its pixels.
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, image.width() > size.width())
                painter.drawImage(
                    QRect(left + (width - size.width()) // 2, _HEIGHT - size.height(), size.width(), size.height()),
                    image,
                )
                font = QFont(self.font())
                font.setBold(level == self._current)
                painter.setFont(font)
                caption = QRect(left, _HEIGHT, width, self.height() - _HEIGHT)
                painter.drawText(caption, Qt.AlignmentFlag.AlignCenter, f"Level {level}" if width > 56 else str(level))
