"""The bar above a comparison."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSpinBox, QToolButton, QWidget

from app.compare.exporting import EXPORTS
from app.ui.theme import set_icon
from app.ui.widgets import action, action_button, configured, row
from inpaint_core import METHODS
from inpaint_core.compare.spoil import DAMAGES
from inpaint_core.methods.parameters import describe
from inpaint_core.project.recipe import Recipe

_DAMAGE_TITLES = {"blocks": "Lost 8 × 8 Blocks", "hole": "A Hole"}
_LAST_SEED = 9999


class Controls(QWidget):
    add_wanted = Signal(list)
    add_all_wanted = Signal()
    sweep_wanted = Signal(list)
    clean_wanted = Signal()
    damage_wanted = Signal(object)
    export_wanted = Signal(str)

    def __init__(self, back: Callable[[], object], watch: QWidget) -> None:
        super().__init__()
        self.add, self.sweep, self.truth, self.export = (QMenu(self) for _ in range(4))
        self._list_methods()
        self.truth.addAction("Load a Clean Version…", self.clean_wanted.emit)
        self.truth.addSection("Damage this photo on purpose")
        for kind in DAMAGES:
            self.truth.addAction(_DAMAGE_TITLES.get(kind, kind.title()), partial(self.damage_wanted.emit, kind))
        self.painted = self.truth.addAction("The Painted Mask", partial(self.damage_wanted.emit, None))
        for kind in EXPORTS:
            self.export.addAction(f"{kind}…", partial(self.export_wanted.emit, kind))
        self.seed = configured(
            QSpinBox(), maximum=_LAST_SEED, prefix="Seed ", accessibleName="Seed of the damage", keyboardTracking=False
        )
        self.seed.setToolTip("Another seed puts the damage elsewhere")
        self.table = self._toggle("Scores", "table", "All scores as a table, and quality against time.")
        self.heat = self._toggle("Errors", "fire", "A heat map, on one scale for all panes.")
        self.duel = self._toggle("Wipe or Flip", "compare", "Any two pictures in one place.")
        self._scoring = [action_button(each, text=True) for each in (self.table, self.heat)]
        leave = action(self, "Back", back, icon="arrow-left", tip="Return to the photo (Esc). The runs are kept.")
        parts = (
            action_button(leave, text=True),
            _menu_button("Add", "plus", self.add, "Add a method, or the same one again to give it other parameters."),
            _menu_button("Sweep", "tune-variant", self.sweep, "One method at several values of a parameter."),
            _menu_button("Truth", "bullseye-arrow", self.truth, "Scores need a clean version to measure against."),
            self.seed,
            *self._scoring,
            action_button(self.duel, text=True),
            _menu_button("Export", "export", self.export, "A contact sheet, the table or an animation."),
        )
        self.setLayout(row(*parts, None, watch, margin=4))

    def offer_scores(self, offered: bool) -> None:
        for button in self._scoring:
            button.setVisible(offered)

    def _list_methods(self) -> None:
        self.add.setToolTipsVisible(True)
        self.add.addAction("All Methods", self.add_all_wanted.emit)
        self.add.addSeparator()
        for method in METHODS.values():
            added = self.add.addAction(method.title, partial(self.add_wanted.emit, [Recipe(method.name)]))
            added.setToolTip(method.advice)
            if parameters := describe(method.parameters):
                swept = self.sweep.addMenu(method.title)
                for name, parameter in parameters.items():
                    swept.addAction(parameter.label, partial(self._sweep, method.name, name))

    def _sweep(self, method: str, name: str) -> None:
        values = describe(METHODS[method].parameters)[name].sweep()
        self.sweep_wanted.emit([Recipe(method, {name: value}) for value in values])

    def _toggle(self, text: str, icon: str, tip: str) -> QAction:
        made = action(self, text, None, icon=icon, tip=tip)
        made.setCheckable(True)
        return made


def _menu_button(text: str, icon: str, menu: QMenu, tip: str) -> QToolButton:
    made = configured(
        QToolButton(),
        text=f"{text} ",
        accessibleName=text,
        toolTip=tip,
        popupMode=QToolButton.ToolButtonPopupMode.InstantPopup,
        toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon,
        menu=menu,
    )
    set_icon(made, icon)
    return made
