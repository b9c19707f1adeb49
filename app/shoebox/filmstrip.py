"""The row of a shoebox's photos."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView

from app.document.shoebox import Shoebox
from app.shoebox.item_view import ItemView
from app.shoebox.thumbnails import Thumbnails
from app.ui.widgets import configured

_PICTURE = QSize(100, 56)


class Filmstrip(ItemView):
    chosen = Signal(object)

    def __init__(self, shoebox: Shoebox) -> None:
        super().__init__(shoebox, [Thumbnails()], _PICTURE)
        configured(
            self,
            accessibleName="Photos",
            focusPolicy=Qt.FocusPolicy.TabFocus,
            horizontalScrollMode=QAbstractItemView.ScrollMode.ScrollPerPixel,
            verticalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff,
            fixedHeight=self.sizeHintForRow(0) + self.horizontalScrollBar().sizeHint().height() + 2 * self.frameWidth(),
        )
        self.clicked.connect(lambda index: self.chosen.emit(self.item_at(index)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.currentIndex()
        super().keyPressEvent(event)
        if self.currentIndex() != before:
            self.chosen.emit(self.item_at(self.currentIndex()))
            self.setFocus()
