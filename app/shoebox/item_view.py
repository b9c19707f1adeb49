"""A shoebox's photos as thumbnails with names and badges."""

import html
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, QPoint, QRect, QSize, Qt
from PySide6.QtGui import QColor, QPainter, QPixmap
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from app.document.item import Item
from app.document.shoebox import Shoebox
from app.shoebox.badges import Badge, badge_of
from app.shoebox.thumbnails import Thumbnails

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_MARGIN = 3
_LEFT_OUT_OPACITY = 0.35


class ItemView(QListView):
    """A cell has a picture of `size` from each of `thumbnails`, side by side."""

    def __init__(self, shoebox: Shoebox, thumbnails: Sequence[Thumbnails], size: QSize) -> None:
        super().__init__()
        self._shoebox = shoebox
        self._thumbnails = thumbnails
        self._model = _Model(shoebox.items)
        self._cell = _Cell(self._model, thumbnails, size)
        self.setModel(self._model)
        self.setItemDelegate(self._cell)
        self.setUniformItemSizes(True)
        self.setFlow(QListView.Flow.LeftToRight)
        shoebox.items_changed.connect(self._list_again)
        shoebox.item_changed.connect(self._redraw)
        for each in thumbnails:
            shoebox.stored.connect(each.renew)
            each.loaded.connect(self._redraw)

    def item_at(self, index: Index) -> Item:
        return self._model.items[index.row()]

    def show_current(self, item: Item) -> None:
        if item in self._model.items:
            self.setCurrentIndex(self._model.index(self._model.items.index(item)))

    def stop(self) -> None:
        for each in self._thumbnails:
            each.stop()

    def _list_again(self) -> None:
        current = self._model.items[max(0, self.currentIndex().row())]
        self._model.beginResetModel()
        self._model.items = self._shoebox.items
        self._model.endResetModel()
        self.show_current(current)

    def _redraw(self) -> None:
        self.viewport().update()


class _Model(QAbstractListModel):
    def __init__(self, items: list[Item]) -> None:
        super().__init__()
        self.items = items

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.items)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        item = self.items[index.row()]
        if role == Qt.ItemDataRole.ToolTipRole:
            badge = badge_of(item)
            return f"<p>{html.escape(item.name)}<br>{html.escape(badge.meaning if badge else '')}"
        return item.name if role == Qt.ItemDataRole.DisplayRole else None


class _Cell(QStyledItemDelegate):
    def __init__(self, model: _Model, thumbnails: Sequence[Thumbnails], size: QSize) -> None:
        super().__init__()
        self._model = model
        self._thumbnails = thumbnails
        self._size = size

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        width = len(self._thumbnails) * (self._size.width() + _MARGIN) + _MARGIN
        return QSize(width, self._size.height() + option.fontMetrics.height() + _MARGIN + 1)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        item = self._model.items[index.row()]
        selected = option.state & QStyle.StateFlag.State_Selected
        painter.save()
        painter.setRenderHints(QPainter.RenderHint.SmoothPixmapTransform | QPainter.RenderHint.Antialiasing)
        painter.fillRect(option.rect, option.palette.highlight() if selected else option.palette.base())
        inside = option.rect.adjusted(_MARGIN, _MARGIN, -_MARGIN, -1)
        name = option.fontMetrics.elidedText(item.name, Qt.TextElideMode.ElideMiddle, inside.width())
        painter.setPen((option.palette.highlightedText() if selected else option.palette.text()).color())
        painter.drawText(inside, Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignHCenter, name)
        painter.setOpacity(1 if item.included else _LEFT_OUT_OPACITY)
        self._draw_pictures(painter, inside, [each.of(item) for each in self._thumbnails])
        painter.setOpacity(1)
        if badge := badge_of(item):
            _draw_badge(painter, inside, badge, option.fontMetrics.height())
        painter.restore()

    def _draw_pictures(self, painter: QPainter, inside: QRect, pictures: Sequence[QPixmap]) -> None:
        """Close together, in the middle."""
        sizes = [each.size().scaled(self._size, Qt.AspectRatioMode.KeepAspectRatio) for each in pictures]
        left = inside.center().x() + 1 - (sum(size.width() + _MARGIN for size in sizes) - _MARGIN) // 2
        for picture, size in zip(pictures, sizes, strict=True):
            top = inside.top() + (self._size.height() - size.height()) // 2
            painter.drawPixmap(QRect(QPoint(left, top), size), picture)
            left += size.width() + _MARGIN


def _draw_badge(painter: QPainter, inside: QRect, badge: Badge, side: int) -> None:
    disc = QRect(inside.right() - side, inside.top(), side, side)
    painter.setPen(QColor("white"))
    painter.setBrush(QColor(badge.colour))
    painter.drawEllipse(disc)
    painter.drawText(disc, Qt.AlignmentFlag.AlignCenter, badge.sign)
