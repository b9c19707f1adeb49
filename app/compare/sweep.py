"""Asking for the values at which one method is to be run."""

import re

from PySide6.QtWidgets import QLineEdit, QWidget

from app.ui.dialogs import ask_form
from app.ui.widgets import configured, label
from inpaint_core import METHODS, InpaintError
from inpaint_core.methods.parameters import Parameter, Value, describe
from inpaint_core.project.recipe import Recipe

_MOST_VALUES = 24


def ask_sweep(parent: QWidget, method: str, name: str) -> list[Recipe]:
    """Empty if the user gives up. A wrong value is named, and the form comes again with what was typed."""
    parameter = describe(METHODS[method].parameters)[name]
    text = ", ".join(str(value).lower() for value in parameter.sweep())
    hint = f"Each is {parameter.allowed}. Put commas between them."
    while True:
        field = configured(QLineEdit(text), accessibleName="Values")
        field.selectAll()
        rows = [(f"{parameter.label}:", field), ("", label(hint))]
        if not ask_form(parent, f"Sweep {METHODS[method].title}", rows, "Sweep"):
            return []
        text = field.text()
        try:
            return [Recipe(method, {name: value}) for value in _values_in(text, parameter)]
        except InpaintError as error:
            hint = str(error)


def _values_in(text: str, parameter: Parameter) -> list[Value]:
    values = list(dict.fromkeys(map(parameter.parsed, re.findall(r"[^\s,;]+", text))))
    if not 0 < len(values) <= _MOST_VALUES:
        raise InpaintError(f"Give from 1 to {_MOST_VALUES} values. Each is {parameter.allowed}.")
    return values
