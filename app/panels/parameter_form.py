"""Controls for a method's parameters, generated from its dataclass."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDoubleSpinBox, QFormLayout, QWidget

from app.ui.widgets import button, label
from inpaint_core import METHODS
from inpaint_core.methods.parameters import Parameter, Value, describe


class _NumberBox(QDoubleSpinBox):
    """One step below the least value stands for "Auto"."""

    def __init__(self, parameter: Parameter) -> None:
        super().__init__()
        self._parameter = parameter
        whole = parameter.type is int
        step = 2 if parameter.odd else 1 if whole else 0.05 if parameter.high <= 1 or parameter.low == 0 else 0.5
        self.setDecimals(0 if whole else 2)
        self.setSingleStep(step)
        self.setRange(parameter.low - step * parameter.automatic, parameter.high)
        self.setSpecialValueText("Auto" * parameter.automatic)
        self.editingFinished.connect(lambda: self.show_value(self.chosen()))

    def chosen(self) -> Value:
        if self.value() < self._parameter.low:
            return None
        return self.value() if self._parameter.type is float else int(self.value()) | self._parameter.odd

    def show_value(self, value: Value) -> None:
        self.setValue(self.minimum() if value is None else float(value))


class ParameterForm(QWidget):
    changed = Signal()

    def __init__(self, method: str, values: Mapping[str, object]) -> None:
        super().__init__()
        self._parameters = describe(METHODS[method].parameters)
        self._editors: dict[str, QWidget] = {}
        layout = QFormLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        for name, parameter in self._parameters.items():
            editor = self._editors[name] = self._editor_for(parameter)
            caption = label(parameter.label)
            editor.setAccessibleName(parameter.label)
            for widget in (caption, editor):
                widget.setToolTip(f"{parameter.help}\n{parameter.allowed.capitalize()}.")
            layout.addRow(caption, editor)
        layout.addRow("", button("Reset", partial(self.show_values, {}), "Back to the defaults"))
        self.show_values(values)

    def _editor_for(self, parameter: Parameter) -> QWidget:
        if parameter.type is bool:
            box = QCheckBox()
            box.toggled.connect(self.changed)
            return box
        if parameter.choices:
            combo = QComboBox()
            combo.addItems(parameter.choices)
            combo.currentIndexChanged.connect(self.changed)
            return combo
        number = _NumberBox(parameter)
        number.valueChanged.connect(self.changed)
        return number

    def show_values(self, values: Mapping[str, object]) -> None:
        for name, editor in self._editors.items():
            value = self._parameters[name].checked_or_default(values.get(name))
            if isinstance(editor, _NumberBox):
                editor.show_value(value)
            elif isinstance(editor, QComboBox):
                editor.setCurrentText(str(value))
            elif isinstance(editor, QCheckBox):
                editor.setChecked(bool(value))

    def values(self) -> dict[str, Value]:
        """Those that differ from the defaults."""
        values = {name: _value_of(editor) for name, editor in self._editors.items()}
        return {name: value for name, value in values.items() if value != self._parameters[name].default}


def _value_of(editor: QWidget) -> Value:
    if isinstance(editor, _NumberBox):
        return editor.chosen()
    return (
        editor.currentText() if isinstance(editor, QComboBox) else isinstance(editor, QCheckBox) and editor.isChecked()
    )
