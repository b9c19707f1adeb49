"""The methods and outside results that a folder can be run with, each with a tick."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem

from app.ui.widgets import configured
from inpaint_core import METHODS
from inpaint_core.compare.trial import Outside, Trial
from inpaint_core.methods import BUILT_IN
from inpaint_core.project.recipe import Recipe

_USUAL = ("auto", "pyramid", "exemplar", "telea")
_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_LINES = 7


class MethodList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        configured(self, accessibleName="Methods", flow=QListView.Flow.TopToBottom, wrapping=True, spacing=1)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self._recipes: list[Recipe] = []
        for name, method in METHODS.items():
            item = self._add(Recipe(name))
            item.setToolTip(method.advice)
            item.setCheckState(_TICKED if name in _USUAL or name not in BUILT_IN else _UNTICKED)
        self.setFixedHeight(_LINES * (self.sizeHintForRow(0) + 2) + 2 * self.frameWidth() + 4)

    @property
    def ticked(self) -> list[Recipe]:
        """An outside result has the name that it has in the list."""
        pairs = [(recipe, self.item(row)) for row, recipe in enumerate(self._recipes)]
        return [
            replace(recipe, method=item.text().strip() or recipe.method) if isinstance(recipe, Outside) else recipe
            for recipe, item in pairs
            if item.checkState() == _TICKED
        ]

    def tick(self, recipes: Sequence[Recipe]) -> None:
        """Those that it lacks, such as a method with other parameters, are added."""
        for recipe in recipes:
            item = self.item(self._recipes.index(recipe)) if recipe in self._recipes else self._add(recipe)
            item.setCheckState(_TICKED)

    def untick_ours(self) -> None:
        for row, recipe in enumerate(self._recipes):
            if recipe.method in BUILT_IN and not isinstance(recipe, Outside):
                self.item(row).setCheckState(_UNTICKED)

    def _add(self, recipe: Recipe) -> QListWidgetItem:
        item = QListWidgetItem(Trial(recipe).title, self)
        if isinstance(recipe, Outside):
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            item.setToolTip("Another program's results. Double-click to rename them.")
        self._recipes.append(recipe)
        return item

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A click on a name ticks it, as on a check box."""
        item = self.itemAt(event.position().toPoint())
        before = item.checkState() if item else None
        super().mouseReleaseEvent(event)
        if item and item.checkState() == before and not item.flags() & Qt.ItemFlag.ItemIsEditable:
            item.setCheckState(_UNTICKED if before == _TICKED else _TICKED)
