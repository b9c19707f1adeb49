"""Keeping the window's keys and its number fields out of each other's way."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QWidget

_ENDING_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Escape)
_NUMBER_SIGNS = "0123456789.,-+ "


class FieldGuard(QObject):
    """In every number field of a window, Enter and Esc only end the typing, and a letter is still a shortcut."""

    def __init__(self, window: QWidget, give_back: Callable[[], None]) -> None:
        """`give_back` takes the keyboard to the picture."""
        super().__init__(window)
        self._window = window
        self._give_back = give_back
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch)

    def _watch(self, old: QWidget | None, new: QWidget | None) -> None:
        if isinstance(new, QAbstractSpinBox) and new.window() is self._window:
            new.installEventFilter(self)

    def eventFilter(self, field: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or not isinstance(field, QAbstractSpinBox):
            return False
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
