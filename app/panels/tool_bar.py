"""The tools down the side, and the options of the present one."""

import math
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import QCheckBox, QSlider, QSpinBox, QToolBar, QWidget
from superqt import QElidingLabel

from app.preferences import Preferences, Setting
from app.tools.toolbox import BASIC, TOOLS
from app.widgets import action, configured, holder, label, row, switch
from inpaint_core import METHODS

_LARGEST_BRUSH = 800


class ToolBar(QToolBar):
    def __init__(self, preferences: Preferences, parent: QWidget) -> None:
        super().__init__("Tools", parent, movable=False, iconSize=QSize(24, 24))
        self._preferences, group = preferences, QActionGroup(self)
        if preferences.tool.value not in TOOLS:
            preferences.tool.set(BASIC[0])
        self.tools = {}
        for name, entry in TOOLS.items():
            self.tools[name] = action(
                self, entry.title, partial(self._choose, name), [entry.key], entry.icon, entry.hint
            )
            self.tools[name].setCheckable(True)
            group.addAction(self.tools[name])
        self._more = switch(self, "More Tools", preferences.all_tools, icon="dots-horizontal")
        for setting in (preferences.tool, preferences.all_tools, preferences.method):
            setting.changed.connect(self._arrange)
        self._arrange()

    def _choose(self, name: str) -> None:
        # The eraser's key is a toggle, so that one finger goes there and back.
        self._preferences.tool.set("brush" if name == self._preferences.tool.value == "eraser" else name)
        self._arrange()

    def _arrange(self) -> None:
        preferences = self._preferences
        method = METHODS.get(preferences.method.value, METHODS["auto"])
        usable = {"source": method.uses_source, "avoid": method.uses_source, "guide": method.uses_guides}
        if not usable.get(preferences.tool.value, True):
            preferences.tool.set(BASIC[0])
        for name, tool in self.tools.items():
            tool.setEnabled(usable.get(name, True))
        self.tools[preferences.tool.value].setChecked(True)
        shown = [
            tool
            for name, tool in self.tools.items()
            if preferences.all_tools.value or name in BASIC or tool.isChecked()
        ]
        if self.actions() != [*shown, self._more]:
            self.clear()
            self.addActions([*shown, self._more])
            name_buttons(self)


def name_buttons(bar: QToolBar) -> None:
    for each in bar.actions():
        if each.text() and (widget := bar.widgetForAction(each)):
            widget.setAccessibleName(each.iconText())


def resize_brush(size: Setting[int], larger: bool) -> None:
    step = max(1, round(size.value / 6))
    size.set(min(_LARGEST_BRUSH, max(1, size.value + (step if larger else -step))))


class ToolOptions(QWidget):
    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self._preferences = preferences
        self._heal = _check_box("Heal", preferences.heal, "Repair each stroke as the button is released (H)")
        size = _number("Size", preferences.brush_size, 1, _LARGEST_BRUSH, " px")
        tolerance = _number("Tolerance", preferences.tolerance, 1, 160)
        connected = _check_box(
            "Connected", preferences.connected, "Off: that colour everywhere in view, such as every digit"
        )
        self._groups = {"brush": holder(row(*size, self._heal)), "wand": holder(row(*tolerance, connected))}
        self._hint = QElidingLabel()
        self._hint.setForegroundRole(label(dim=True).foregroundRole())
        layout = row(*self._groups.values(), self._hint)
        layout.setContentsMargins(10, 2, 10, 4)
        layout.setSpacing(16)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.setFixedHeight(self.sizeHint().height())
        preferences.tool.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        entry = TOOLS[self._preferences.tool.value]
        for name, group in self._groups.items():
            group.setVisible(name == entry.options)
        self._heal.setVisible(self._preferences.tool.value == "brush")
        self._hint.setText(entry.hint)


def _check_box(text: str, setting: Setting[bool], tip: str) -> QCheckBox:
    box = configured(QCheckBox(text), checked=setting.value, toolTip=tip, accessibleName=text)
    box.toggled.connect(setting.set)
    setting.changed.connect(box.setChecked)
    return box


def _number(name: str, setting: Setting[int], low: int, high: int, suffix: str = "") -> list[QWidget]:
    """A box and a slider that is logarithmic, since small values matter most."""

    def position(value: int) -> int:
        return round(100 * math.log(max(value, low) / low, high / low))

    def follow(value: int) -> None:
        setting.set(value)
        if not slider.isSliderDown():
            slider.setValue(position(value))

    box = configured(QSpinBox(), minimum=low, maximum=high, suffix=suffix, accessibleName=name, keyboardTracking=False)
    slider = configured(
        QSlider(Qt.Orientation.Horizontal), maximum=100, accessibleName=name, focusPolicy=Qt.FocusPolicy.NoFocus
    )
    slider.setFixedWidth(130)
    slider.actionTriggered.connect(lambda: box.setValue(round(low * (high / low) ** (slider.sliderPosition() / 100))))
    box.setValue(setting.value)
    box.valueChanged.connect(follow)
    box.editingFinished.connect(box.clearFocus)
    setting.changed.connect(box.setValue)
    follow(box.value())
    return [label(name), slider, box]
