"""The list of repairs over the original, and what can be done to one."""

from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QListView, QWidget

from app.document.document import Document
from app.widgets import action_button, column, configured, label, row

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class _Model(QAbstractListModel):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._document.repairs)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsUserCheckable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not 0 <= index.row() < len(self._document.repairs):
            return None
        repair = self._document.repairs[index.row()]
        if role == Qt.ItemDataRole.CheckStateRole:
            return Qt.CheckState.Checked if repair.visible else Qt.CheckState.Unchecked
        if role == Qt.ItemDataRole.DisplayRole:
            editing = " · editing" * (index.row() == self._document.state.editing)
            return f"{index.row() + 1}. {repair.attempt.credit} · {repair.marks.mask.count:,} px{editing}"
        return None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        self._document.set_visible(index.row(), Qt.CheckState(value) == Qt.CheckState.Checked)
        return True


class RepairList(QWidget):
    picked = Signal(int)
    """The user has chosen a row."""

    def __init__(self, document: Document, buttons: list[QAction], flips: tuple[QAction, QAction]) -> None:
        super().__init__()
        self._document, self._model, self._count = document, _Model(document), 0
        self.view = configured(QListView(), accessibleName="Repairs", uniformItemSizes=True, minimumHeight=70)
        self.view.setModel(self._model)
        self.view.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.view.addActions(buttons)
        self._try = label(dim=True)
        self._flipper = [action_button(flips[0]), self._try, action_button(flips[1])]
        heading = row(label("Repairs", bold=True), None, *self._flipper)
        self.setLayout(
            column(
                heading, self.view, row(action_button(buttons[0], text=True), None, *map(action_button, buttons[1:]))
            )
        )
        self._refreshing = False
        self.view.selectionModel().currentChanged.connect(self._current_changed)
        document.state_changed.connect(self.refresh)

    @property
    def current(self) -> int | None:
        row_ = self.view.currentIndex().row()
        return row_ if 0 <= row_ < len(self._document.repairs) else None

    def refresh(self) -> None:
        count = len(self._document.repairs)
        self._refreshing = True
        if count != self._count:
            # Not a reset otherwise: it would come in the middle of the click on a check box.
            chosen = count - 1 if count > self._count else min(self.view.currentIndex().row(), count - 1)
            self._model.beginResetModel()
            self._model.endResetModel()
            self.view.setCurrentIndex(self._model.index(chosen))
        self._refreshing, self._count = False, count
        self.view.viewport().update()
        self.setVisible(count > 0)
        self._show_try()

    def _current_changed(self) -> None:
        if not self._refreshing and self.current is not None:
            self._show_try()
            self.picked.emit(self.current)

    def _show_try(self) -> None:
        repair = None if self.current is None else self._document.repairs[self.current]
        for widget in self._flipper:
            widget.setVisible(bool(repair and len(repair.attempts) > 1))
        if repair:
            self._try.setText(f"Try {repair.current + 1} of {len(repair.attempts)}")
