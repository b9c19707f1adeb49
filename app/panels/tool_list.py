"""The tasks and their tools: as actions for the whole window, and as the list beside the picture."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QObject, QSize, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QGridLayout, QWidget

from app.preferences import Preferences
from app.tools.tool import ToolEntry
from app.ui.widgets import action, action_button, column, configured, holder, label, rule
from inpaint_core import METHODS

Tasks = Mapping[str, Mapping[str, ToolEntry]]
_USUAL = "brush"
_HEADINGS = {"restore": "By hand", "remove": "Mark what should go"}
_COLUMNS = {"restore": 2, "remove": 1}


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

    def toggle_heal(self) -> None:
        """Turning it on takes up the brush, if the present tool cannot heal."""
        preferences = self._preferences
        preferences.heal.set(not preferences.heal.value)
        if preferences.heal.value and "heal" not in self.entries[preferences.tool.value].options:
            self._pick(_USUAL)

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
    """A task's list is made when it is first shown."""

    def __init__(self, tools: ToolActions) -> None:
        super().__init__()
        self._tools = tools
        self._lists: dict[str, QWidget] = {}
        self._layout = column()
        self.setLayout(self._layout)

    def show_task(self, task: str) -> None:
        if task not in self._lists:
            self._lists[task] = self._list(task)
            self._layout.addWidget(self._lists[task])
        for name, each in self._lists.items():
            each.setVisible(name == task)

    def _list(self, task: str) -> QWidget:
        entries = self._tools.tasks[task]
        marking = [name for name, entry in entries.items() if not entry.needs]
        layout = column(label(_HEADINGS[task], bold=True), self._grid(marking, _COLUMNS[task]))
        if _COLUMNS[task] > 1:  # It stands under the task's panel.
            layout.insertWidget(0, rule())
        if steering := [name for name in entries if name not in marking]:
            layout.addWidget(rule())
            layout.addWidget(label("Steer the fill", bold=True))
            layout.addLayout(self._grid(steering, _COLUMNS[task]))
        return holder(layout)

    def _grid(self, names: list[str], columns: int) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(1)
        for number, name in enumerate(names):
            button = action_button(self._tools.actions[name], text=True, wide=True)
            configured(button, autoRaise=True, iconSize=QSize(20, 20), objectName="tool")
            grid.addWidget(button, *divmod(number, columns))
        return grid
