"""A message that floats over the top of the picture, so that it neither blocks the work nor moves it."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QEvent, QObject, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import QWidget

from app.ui.style import mixed
from app.ui.widgets import action, action_button, button, label, row

_AMBER = QColor(240, 175, 40)
_MARGIN = 8


class Banner(QWidget):
    def __init__(self, over: QWidget) -> None:
        """It must be made a child of `over`'s parent, outside any layout."""
        super().__init__()
        self._over = over
        self._text = label(wrap=True)
        self._offers = row()
        close = action_button(action(self, "Dismiss", self.hide, icon="close"))
        layout = row(self._text, self._offers, close, stretch=0)
        layout.setContentsMargins(12, 5, 5, 5)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str, offers: Sequence[tuple[str, Callable[[], object]]] = ()) -> None:
        while (item := self._offers.takeAt(0)) and (old := item.widget()):
            old.hide()
            old.deleteLater()
        for title, run in offers:
            self._offers.addWidget(offer := button(title, run))
            offer.show()
        self._text.setText(text)
        self._over.installEventFilter(self)
        self._place()
        self.show()
        self.raise_()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.Resize, QEvent.Type.Move):
            self._place()
        return False

    def _place(self) -> None:
        room = self._over.geometry().adjusted(_MARGIN, _MARGIN, -_MARGIN, 0)
        self.setGeometry(room.x(), room.y(), room.width(), self.heightForWidth(room.width()))

    def paintEvent(self, event: QPaintEvent) -> None:
        window = self.window().palette().window().color()
        palette = self.palette()
        palette.setColor(QPalette.ColorRole.Window, mixed(window, _AMBER, 0.25))
        self.setPalette(palette)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(_AMBER)
            painter.setBrush(palette.window())
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5), 6, 6)
