"""A page with all of a shoebox's photos, each before and after."""

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QAbstractItemView, QListView, QWidget

from app.document.item import Item
from app.document.shoebox import Shoebox
from app.shoebox.item_view import ItemView
from app.shoebox.thumbnails import Thumbnails
from app.ui.commands import Commands
from app.ui.widgets import action_button, button, column, configured, label, row

_PICTURE = QSize(180, 180)


class Overview(QWidget):
    chosen = Signal(object)

    def __init__(self, shoebox: Shoebox, commands: Commands) -> None:
        super().__init__()
        self.grid = configured(
            ItemView(shoebox, [Thumbnails(before=True), Thumbnails()], _PICTURE),
            accessibleName="All photos, before and after",
            resizeMode=QListView.ResizeMode.Adjust,
            selectionMode=QAbstractItemView.SelectionMode.ExtendedSelection,
            verticalScrollMode=QAbstractItemView.ScrollMode.ScrollPerPixel,
            spacing=4,
        )
        self.grid.setWrapping(True)
        self.grid.doubleClicked.connect(self.open_current)
        self.hint = label("Each photo before and after. Select several to give them one caption or date.", wrap=True)
        caption = action_button(commands["caption"], text=True)
        top = row(self.hint, caption, button("Open", self.open_current), margin=6, stretch=0)
        self.setLayout(column(top, self.grid))

    @property
    def selected(self) -> list[Item]:
        return [self.grid.item_at(index) for index in sorted(self.grid.selectedIndexes(), key=lambda at: at.row())]

    def open_current(self) -> None:
        self.chosen.emit(self.grid.item_at(self.grid.currentIndex()))
