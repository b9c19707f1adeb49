"""A row of small pictures with captions, which stand on one line."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QImage, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.ui.widgets import configured, scale_font

TALLEST = 72
_GAP = 6
_WIDEST = 4 / 3  # of a picture's height
_ARROWS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class Picture(NamedTuple):
    caption: str
    image: QImage
    height: int = TALLEST


class PictureRow(QWidget):
    """It takes no room while it is empty."""

    chosen = Signal(int)

    def __init__(self, name: str) -> None:
        super().__init__()
        configured(scale_font(self, 0.85), accessibleName=name, visible=False)
        self.pictures: Sequence[Picture] = ()
        self.current: int | None = None

    def show_pictures(self, pictures: Sequence[Picture], current: int | None) -> None:
        self.pictures = pictures
        self.current = current
        self.ensurePolished()
        if pictures:
            self.setFixedSize(self.places()[-1].right() + _GAP, TALLEST + self.fontMetrics().height() + 4)
        self.setVisible(bool(pictures))
        self.update()

    def places(self) -> list[QRect]:
        """Of each picture with its caption."""
        places = []
        left = 2
        for picture in self.pictures:
            width = max(_size_of(picture).width(), self.fontMetrics().horizontalAdvance(picture.caption))
            places.append(QRect(left, 0, width, self.height()))
            left += width + _GAP
        return places

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for index, (picture, place) in enumerate(zip(self.pictures, self.places(), strict=True)):
                size = _size_of(picture)
                frame = QRect(place.left() + (place.width() - size.width()) // 2, 2, size.width(), size.height())
                frame.moveBottom(TALLEST + 1)
                # A coarse picture shows its pixels.
                painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform, picture.image.width() > size.width())
                painter.drawImage(frame, picture.image)
                painter.setPen(self.palette().text().color())
                painter.drawText(place, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, picture.caption)
                if index == self.current:
                    painter.setPen(QPen(self.palette().highlight(), 3))
                    painter.drawRect(frame)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for index, place in enumerate(self.places()):
            if place.contains(event.position().toPoint()):
                self.chosen.emit(index)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS and self.pictures:
            self.chosen.emit(((self.current or 0) + _ARROWS[Qt.Key(event.key())]) % len(self.pictures))
        else:
            event.ignore()


def _size_of(picture: Picture) -> QSize:
    largest = QSize(round(_WIDEST * picture.height), picture.height)
    return picture.image.size().scaled(largest, Qt.AspectRatioMode.KeepAspectRatio).expandedTo(QSize(1, 1))
