"""The bar above the picture: the options of the tool in hand, and what it is for."""

from PySide6.QtWidgets import QButtonGroup, QWidget
from superqt import QElidingLabel

from app.tools.hand import Hand
from app.tools.tool import Context, Tool
from app.ui.widgets import (
    check_box,
    configured,
    follow_in_tab_order,
    holder,
    label,
    narrow,
    number_slider,
    row,
    toggle_button,
)

_LARGEST_BRUSH = 800
_LEAST_WIDTH = 30  # in heights of a line of text
_ROOM_ON_A_SMALL_SCREEN = 520  # pixels


class ToolOptions(QWidget):
    def __init__(self, context: Context, hand: Hand) -> None:
        super().__init__()
        self._context = context
        self._hand = hand
        preferences = context.preferences
        self._shared = {
            "mode": self._mode_buttons(),
            "size": holder(row(*number_slider("Size", preferences.brush_size, 1, _LARGEST_BRUSH, " px"))),
            "heal": check_box("Heal", preferences.heal, "Mend each stroke as the button is released (H)"),
        }
        self._own: dict[Tool, QWidget | None] = {}
        self._hint = QElidingLabel()
        self._hint.setForegroundRole(label(dim=True).foregroundRole())
        parts = [*self._shared.values(), self._hint]
        layout = self._layout = row(*parts, stretch=len(parts) - 1)
        layout.setContentsMargins(8, 2, 8, 4)
        layout.setSpacing(12)
        self.setLayout(layout)
        self.setFixedHeight(self.sizeHint().height())
        # So no tool's options widen the window.
        self.setMinimumWidth(min(_LEAST_WIDTH * self.fontMetrics().height(), _ROOM_ON_A_SMALL_SCREEN))
        hand.changed.connect(self.refresh)
        self.refresh()

    def resize_tool(self, larger: bool) -> None:
        if not self._hand.tool.resize(larger):
            size = self._context.preferences.brush_size
            step = max(1, round(size.value / 6))
            size.set(min(_LARGEST_BRUSH, max(1, size.value + (step if larger else -step))))

    def _mode_buttons(self) -> QWidget:
        self._add = toggle_button("Add", lambda _: self._subtract(False), "Add to what is marked")
        subtract = toggle_button("Subtract", lambda _: self._subtract(True), "Take away from it. Or hold Alt.")
        group = QButtonGroup(self)
        for each in (self._add, subtract):
            group.addButton(each)
        layout = row(narrow(self._add), narrow(subtract))
        layout.setSpacing(0)
        return configured(holder(layout), fixedWidth=self._add.minimumWidth() + subtract.minimumWidth() + 12)

    def _subtract(self, subtracting: bool) -> None:
        self._context.canvas.subtracting = subtracting

    def refresh(self) -> None:
        hand = self._hand
        self._add.setChecked(True)
        self._subtract(False)
        for name, option in self._shared.items():
            option.setVisible(name in hand.options)
        if hand.tool not in self._own:
            self._own[hand.tool] = hand.tool.controls()
            if controls := self._own[hand.tool]:
                self._layout.insertWidget(self._layout.indexOf(self._hint), controls)
                follow_in_tab_order(self._shared["heal"], controls)
        for tool, controls in self._own.items():
            if controls:
                controls.setVisible(tool is hand.tool)
        self._hint.setText(hand.hint)
        self._hint.setToolTip(hand.hint)
