"""The row of a shoebox's photos."""

import html
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QAbstractItemView, QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from app.document.item import Item
from app.document.shoebox import Shoebox
from app.shoebox.thumbnails import Thumbnails
from app.ui.widgets import configured

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_CELL = QSize(96, 76)
_BADGE = 8  # radius
_LEFT_OUT_OPACITY = 0.35


def badge_of(item: Item) -> tuple[str, str, str] | None:
    """Its sign, its colour and what it means."""
    about = item.about
    if item.problem or item.notice:
        return "!", "#d43b3b", item.problem or item.notice
    if about.prints:
        return "–", "#7b7d82", "Split into the prints that follow"
    if not item.included:
        return "–", "#7b7d82", "Left out of Restore All and Save All"
    if about.doubtful:
        return "?", "#c98200", "Has doubtful marks to review"
    if item.unsaved:
        return "•", "#2563d4", "Changed, and not saved yet"
    return ("✓", "#2a9150", "Saved") if about.saves else None


class _Model(QAbstractListModel):
    def __init__(self, shoebox: Shoebox) -> None:
        super().__init__()
        self.items = shoebox.items

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        item = self.items[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            badge = badge_of(item)
            return f"<p>{html.escape(item.name)}<br>{html.escape(badge[2] if badge else '')}"
        return item.name if role == Qt.ItemDataRole.DisplayRole else None


class _Cell(QStyledItemDelegate):
    def __init__(self, model: _Model, thumbnails: Thumbnails) -> None:
        super().__init__()
        self._model = model
        self._thumbnails = thumbnails

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return _CELL

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        item = self._model.items[index.row()]
        selected = option.state & QStyle.StateFlag.State_Selected
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.SmoothPixmapTransform | QPainter.RenderHint.Antialiasing)
        painter.fillRect(option.rect, option.palette.highlight() if selected else option.palette.base())
        inside = option.rect.adjusted(3, 3, -3, -1)
        name = option.fontMetrics.elidedText(item.name, Qt.TextElideMode.ElideMiddle, inside.width())
        painter.setPen((option.palette.highlightedText() if selected else option.palette.text()).color())
        painter.drawText(inside, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter, name)
        above = inside.adjusted(0, 0, 0, -option.fontMetrics.height())
        if not (picture := self._thumbnails.of(item)).isNull():
            target = QRect(QPoint(), picture.size().scaled(above.size(), Qt.AspectRatioMode.KeepAspectRatio))
            target.moveCenter(above.center())
            painter.setOpacity(1 if item.included else _LEFT_OUT_OPACITY)
            painter.drawPixmap(target, picture)
            painter.setOpacity(1)
        if badge := badge_of(item):
            disc = QRect(inside.right() - 2 * _BADGE, inside.top(), 2 * _BADGE, 2 * _BADGE)
            painter.setPen(QColor("white"))
            painter.setBrush(QColor(badge[1]))
            painter.drawEllipse(disc)
            painter.drawText(disc, Qt.AlignmentFlag.AlignCenter, badge[0])
        painter.restore()


class Filmstrip(QListView):
    chosen = Signal(object)

    def __init__(self, shoebox: Shoebox) -> None:
        super().__init__()
        self._shoebox = shoebox
        self._model = _Model(shoebox)
        self.thumbnails = Thumbnails()
        self._cell = _Cell(self._model, self.thumbnails)
        configured(
            self,
            accessibleName="Photos",
            flow=QListView.Flow.LeftToRight,
            uniformItemSizes=True,
            focusPolicy=Qt.FocusPolicy.NoFocus,
            horizontalScrollMode=QAbstractItemView.ScrollMode.ScrollPerPixel,
            verticalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff,
            styleSheet="font-size: 8pt;",
            model=self._model,
            itemDelegate=self._cell,
            fixedHeight=_CELL.height() + self.horizontalScrollBar().sizeHint().height() + 2 * self.frameWidth(),
        )
        self.clicked.connect(lambda index: self.chosen.emit(self._model.items[index.row()]))
        shoebox.items_changed.connect(self._list_again)
        shoebox.item_changed.connect(self._redraw)
        shoebox.stored.connect(self.thumbnails.renew)
        self.thumbnails.loaded.connect(self._redraw)

    def show_current(self, item: Item) -> None:
        if item in self._model.items:
            self.setCurrentIndex(self._model.index(self._model.items.index(item)))

    def _list_again(self) -> None:
        row = self.currentIndex().row()
        current = self._model.items[max(0, row)]
        self._model.beginResetModel()
        self._model.items = self._shoebox.items
        self._model.endResetModel()
        self.show_current(current)

    def _redraw(self) -> None:
        self.viewport().update()
