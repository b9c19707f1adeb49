"""What a method works on, such as its subbands, enlarged in a window that follows the fill."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from app.panels.picture_row import Picture, PictureRow

_SIDE = 34  # lines of text
_GAP = 6  # pixels
_STEPS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}


class CloseUp(QWidget):
    """It opens on the picture of a row that is clicked. Another click, or Space, shows them all."""

    def __init__(self, row: PictureRow) -> None:
        # As a tool window it leaves the main window's keys at work, Pause and Step among them.
        super().__init__(row, Qt.WindowType.Tool)
        self.setWindowTitle(row.accessibleName())
        self.setAccessibleName("Enlarged pictures")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.resize(*[_SIDE * self.fontMetrics().height()] * 2)
        self._pictures: Sequence[Picture] = ()
        self._busy: int | None = None
        self._alone: int | None = None
        row.setToolTip("Click a picture to enlarge it.")
        row.setCursor(Qt.CursorShape.PointingHandCursor)
        row.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        row.chosen.connect(self._open)

    def show_pictures(self, pictures: Sequence[Picture], busy: int | None) -> None:
        """A moment that has none leaves the last ones in sight."""
        if pictures:
            self._pictures = pictures
            self._busy = busy
            self.update()

    def places(self) -> dict[int, QRect]:
        """Of each picture that is showing, by its index."""
        count = len(self._pictures)
        shown = range(count) if self._alone is None or not count else [self._alone % count]
        columns = max(1, math.ceil(math.sqrt(len(shown))))
        rows = max(1, math.ceil(len(shown) / columns))
        width, height = self.width() // columns, self.height() // rows
        places = {}
        for number, index in enumerate(shown):
            cell = QRect(number % columns * width, number // columns * height, width, height)
            room = cell.adjusted(_GAP, _GAP, -_GAP, -_GAP - self.fontMetrics().height())
            place = QRect(room)
            place.setSize(self._pictures[index].image.size().scaled(room.size(), Qt.AspectRatioMode.KeepAspectRatio))
            place.moveCenter(room.center())
            places[index] = place
        return places

    def _open(self, index: int) -> None:
        self._show_alone(index)
        self.show()
        self.raise_()

    def _show_alone(self, index: int | None) -> None:
        self._alone = index
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for index, place in self.places().items():
                picture = self._pictures[index]
                painter.drawImage(place, picture.image)
                caption = picture.caption + ("" if self._alone is None else " · click to see them all")
                below = QRect(place.left(), place.bottom() + 2, place.width(), self.fontMetrics().height())
                painter.setPen(self.palette().text().color())
                painter.drawText(below, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, caption)
                if index == self._busy:
                    painter.setPen(QPen(self.palette().highlight(), 3))
                    painter.drawRect(place)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        under = [index for index, place in self.places().items() if place.contains(event.position().toPoint())]
        self._show_alone(under[0] if under and self._alone is None else None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _STEPS:
            self._show_alone((self._alone or 0) + _STEPS[Qt.Key(event.key())])
        elif event.key() == Qt.Key.Key_Space:
            self._show_alone(0 if self._alone is None else None)
        elif event.key() == Qt.Key.Key_Escape:
            self.close()
        else:
            event.ignore()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            event.setAccepted(event.key() == Qt.Key.Key_Escape)  # It closes this, and does not cancel the fill.
            return True
        return super().event(event)
