"""The tasks and their tools: as actions for the whole window, and as the list beside the picture."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QObject, QSize, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from app.preferences import Preferences
from app.tools.tool import ToolEntry
from app.ui.widgets import action, action_button, column, configured, holder
from inpaint_core import METHODS

Tasks = Mapping[str, Mapping[str, ToolEntry]]
_USUAL = "brush"


class ToolActions(QObject):
    """Keeps the preferred tool one that the preferred task has, and that the preferred method heeds."""

    picked = Signal()
    """The user has asked for a tool, perhaps the one that is chosen already."""

    def __init__(self, preferences: Preferences, tasks: Tasks, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self.tasks = tasks
        self.entries = {name: entry for tools in tasks.values() for name, entry in tools.items()}
        self._available = True
        self.actions: dict[str, QAction] = {}
        for name, entry in self.entries.items():
            self.actions[name] = action(
                self, entry.title, partial(self._pick, name), [entry.key], entry.icon, entry.hint
            )
            self.actions[name].setCheckable(True)
        self._choose(preferences.tool.value if preferences.tool.value in self.entries else _USUAL)
        preferences.method.changed.connect(self._follow_method)
        self._follow_method()

    def enter(self, task: str) -> None:
        """Switch to a task, with its first tool."""
        if task != self._preferences.task.value:
            self._preferences.task.set(task)
            self._choose(next(iter(self.tasks[task])))

    def set_available(self, available: bool) -> None:
        self._available = available
        self._follow_method()

    def show_choice(self, shown: bool) -> None:
        for name, each in self.actions.items():
            each.setChecked(shown and name == self._preferences.tool.value)

    def _pick(self, name: str) -> None:
        # The eraser's key is a toggle, so that one finger goes there and back.
        again = name == self._preferences.tool.value == "eraser" and not self.actions[name].isChecked()
        self._choose(_USUAL if again else name)
        self.picked.emit()

    def _choose(self, name: str) -> None:
        preferences = self._preferences
        if name not in self.tasks.get(preferences.task.value, {}):
            preferences.task.set(next(task for task, tools in self.tasks.items() if name in tools))
        preferences.tool.set(name)

    def _follow_method(self) -> None:
        method = METHODS.get(self._preferences.method.value, METHODS["auto"])
        for name, entry in self.entries.items():
            heeded = not entry.needs or getattr(method, entry.needs)
            self.actions[name].setEnabled(self._available and heeded)
            if not heeded and name == self._preferences.tool.value:
                self._choose(_USUAL)


class ToolList(QWidget):
    def __init__(self, tools: ToolActions) -> None:
        super().__init__()
        self._lists = {task: self._list([tools.actions[name] for name in names]) for task, names in tools.tasks.items()}
        self.setLayout(column(*self._lists.values()))

    def _list(self, actions: list[QAction]) -> QWidget:
        look = {"autoRaise": True, "iconSize": QSize(20, 20), "objectName": "tool"}
        layout = column(*(configured(action_button(each, text=True, wide=True), **look) for each in actions))
        layout.setSpacing(1)
        return holder(layout)

    def show_task(self, task: str) -> None:
        for name, each in self._lists.items():
            each.setVisible(name == task)
