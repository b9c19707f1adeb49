"""Keeping the window's keys and its fields and buttons out of each other's way."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractButton, QAbstractSpinBox, QApplication, QLineEdit, QWidget

_ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_ENDING_KEYS = (*_ENTER_KEYS, Qt.Key.Key_Escape)
_NUMBER_SIGNS = "0123456789.,-+ "


class FieldGuard(QObject):
    """In every number field of a window, Enter and Esc only end the typing, and a letter is still a shortcut.

    A line of text keeps Enter and Esc for itself too, and Enter presses the button that has the focus.
    """

    def __init__(self, window: QWidget, give_back: Callable[[], None]) -> None:
        """`give_back` takes the keyboard to the picture."""
        super().__init__(window)
        self._window = window
        self._give_back = give_back
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def _watch(self, old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QAbstractSpinBox | QAbstractButton | QLineEdit) and new.window() is self._window:
            new.installEventFilter(self)

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent):
            return False
        if isinstance(field, QAbstractSpinBox):
            return self._in_number(field, event)
        if isinstance(field, QAbstractButton):
            return _on_button(field, event)
        if event.type() == QEvent.Type.ShortcutOverride and event.key() in _ENDING_KEYS:
            event.accept()
            return True
        return False

    def _in_number(self, field: QAbstractSpinBox, event: QKeyEvent) -> bool:
        asks_for_shortcut = event.type() == QEvent.Type.ShortcutOverride
        if event.key() in _ENDING_KEYS:
            if event.type() == QEvent.Type.KeyPress:
                self._leave(field)
            event.accept()
            return True
        if asks_for_shortcut and event.text().isprintable() and event.text() not in _NUMBER_SIGNS:
            if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                return False
            self._leave(field)
            event.ignore()
            return True
        return False

    def _leave(self, field: QAbstractSpinBox) -> None:
        field.interpretText()
        field.clearFocus()
        self._give_back()


def _on_button(button: QAbstractButton, event: QKeyEvent) -> bool:
    if event.key() not in _ENTER_KEYS or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
        return False
    event.accept()
    if event.type() == QEvent.Type.KeyPress:
        button.click()
    return True
