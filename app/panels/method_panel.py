"""The choice of a method and its parameters."""

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QComboBox, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QWidget

from app.panels.parameter_form import ParameterForm
from app.preferences import Preferences
from app.ui.widgets import action_button, column, configured, follow_in_tab_order, label, row, scroller, switch
from inpaint_core import METHODS
from inpaint_core.methods.parameters import describe
from inpaint_core.project.recipe import Recipe

_ADVICE = Qt.ItemDataRole.ToolTipRole


class _WithAdvice(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex) -> QSize:
        return QSize(
            option.fontMetrics.horizontalAdvance(index.data(_ADVICE)) + 24, 2 * option.fontMetrics.height() + 8
        )

    def paint(
        self, painter: QPainter, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        palette = option.palette
        selected = option.state & QStyle.StateFlag.State_Selected
        painter.fillRect(option.rect, palette.highlight() if selected else palette.base())
        lines = (
            (index.data(), palette.text(), Qt.AlignmentFlag.AlignTop),
            (index.data(_ADVICE), palette.placeholderText(), Qt.AlignmentFlag.AlignBottom),
        )
        for text, brush, alignment in lines:
            painter.setPen((palette.highlightedText() if selected else brush).color())
            painter.drawText(option.rect.adjusted(8, 4, 0, -4), alignment, text)


class _MethodBox(QComboBox):
    """Its list is measured only when it opens, since a panel is made for every photo."""

    def showPopup(self) -> None:
        if not isinstance(self.itemDelegate(), _WithAdvice):
            self.setItemDelegate(_WithAdvice(self))
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0))
        super().showPopup()


class MethodPanel(QWidget):
    changed = Signal()

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        self.methods = configured(_MethodBox(), accessibleName="Method")
        self.methods.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self._list_methods(preferences.method.value)
        self._slot = column()
        self._opener = switch(
            self, "Parameters", preferences.parameters_open, icon="tune", tip="Show the method's settings"
        )
        self._folder = scroller(self._slot)
        self._form: ParameterForm | None = None
        heading = row(label("Method", bold=True), None, action_button(self._opener, text=True))
        self.setLayout(column(heading, self.methods, self._folder))
        self._opener.toggled.connect(self._show_form)
        self.methods.currentIndexChanged.connect(self._show_method)
        self._show_method()

    @property
    def method(self) -> str:
        return str(self.methods.currentData())

    def relist(self) -> None:
        """After a model has come or gone."""
        chosen = self.method
        with QSignalBlocker(self.methods):
            self._list_methods(chosen)
        if self.method != chosen:
            self._show_method()

    def _list_methods(self, chosen: str) -> None:
        self.methods.clear()
        for index, method in enumerate(METHODS.values()):
            self.methods.addItem(method.title, method.name)
            self.methods.setItemData(index, method.advice, _ADVICE)
        self.methods.setMaxVisibleItems(self.methods.count())
        self.methods.setCurrentIndex(max(0, self.methods.findData(chosen)))

    def recipe(self) -> Recipe:
        """Stored values that the method would not take are passed over: they may come from an older version."""
        stored = self._preferences.parameters.value.get(self.method)
        parameters = describe(METHODS[self.method].parameters) if self.method in METHODS else {}
        values = {
            name: parameter.checked_or_default(stored.get(name) if isinstance(stored, dict) else None)
            for name, parameter in parameters.items()
        }
        return Recipe(self.method, {name: value for name, value in values.items() if value != parameters[name].default})

    def _show_method(self) -> None:
        if self.method not in METHODS:  # Another program has removed its model.
            self.relist()
            return
        self._preferences.method.set(self.method)
        self.methods.setToolTip(METHODS[self.method].advice)
        if self._form:
            self._slot.removeWidget(self._form)
            self._form.hide()
            self._form.deleteLater()
            self._form = None
        self._show_form()
        self.changed.emit()

    def _show_form(self) -> None:
        if self._opener.isChecked() and not self._form:
            self._form = ParameterForm(self.method, self.recipe().parameters)
            self._form.changed.connect(self._remember)
            self._slot.addWidget(self._form)
            self._form.show()
            follow_in_tab_order(self.methods, self._form)
            self._folder.updateGeometry()
        self._folder.setVisible(self._opener.isChecked())

    def _remember(self) -> None:
        assert self._form
        self._preferences.parameters.set({**self._preferences.parameters.value, self.method: self._form.values()})
