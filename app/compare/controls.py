"""The bar above a comparison."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu, QSpinBox, QToolButton, QWidget

from app.ui.theme import set_icon
from app.ui.widgets import action, action_button, configured, row
from inpaint_core import METHODS
from inpaint_core.compare.spoil import DAMAGES
from inpaint_core.methods.parameters import describe
from inpaint_core.project.recipe import Recipe

_DAMAGE_TITLES = {"blocks": "Lost 8 × 8 Blocks", "hole": "A Hole"}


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
        self.add.setToolTipsVisible(True)
        self.add.addAction("All Methods", self.add_all_wanted.emit)
        self.add.addSeparator()
        for method in METHODS.values():
            self.add.addAction(method.title, partial(self.add_wanted.emit, [Recipe(method.name)])).setToolTip(
                method.advice
            )
            swept = self.sweep.addMenu(method.title)
            for name, parameter in describe(method.parameters).items():
                recipes = [Recipe(method.name, {name: value}) for value in parameter.sweep()]
                swept.addAction(parameter.label, partial(self.sweep_wanted.emit, recipes))
        self.truth.addAction("Load a Clean Version…", self.clean_wanted.emit)
        self.truth.addSection("Damage this photo on purpose")
        for kind in DAMAGES:
            self.truth.addAction(_DAMAGE_TITLES.get(kind, kind.title()), partial(self.damage_wanted.emit, kind))
        self.painted = self.truth.addAction("The Painted Mask", partial(self.damage_wanted.emit, None))
        for kind in ("Contact Sheet", "Table", "Animation"):
            self.export.addAction(f"{kind}…", partial(self.export_wanted.emit, kind))
        self.seed = configured(
            QSpinBox(), maximum=9999, prefix="Seed ", accessibleName="Seed of the damage", keyboardTracking=False
        )
        self.seed.setToolTip("Another seed puts the damage elsewhere")
        self.duel = _toggle(action(self, "Wipe or Flip", None, icon="compare", tip="Any two pictures in one place."))
        self.heat = _toggle(action(self, "Errors", None, icon="fire", tip="A heat map, on one scale for all panes."))
        menus = [
            _menu_button(
                "Add", "plus", self.add, "Add a method. The same one can be added again with other parameters."
            ),
            _menu_button(
                "Sweep", "tune-variant", self.sweep, "Fill the panes with one method at several values of a parameter."
            ),
            _menu_button("Truth", "bullseye-arrow", self.truth, "Scores need a clean version to measure against."),
        ]
        self.heat_button = action_button(self.heat, text=True)
        exporting = _menu_button("Export", "export", self.export, "A contact sheet, the table or an animation.")
        leave = action_button(
            action(self, "Back", back, icon="arrow-left", tip="Return to the photo (Esc)."), text=True
        )
        self.setLayout(
            row(
                leave,
                *menus,
                self.seed,
                self.heat_button,
                action_button(self.duel, text=True),
                exporting,
                None,
                watch,
                margin=4,
            )
        )


def _toggle(made: QAction) -> QAction:
    made.setCheckable(True)
    return made


def _menu_button(text: str, icon: str, menu: QMenu, tip: str) -> QToolButton:
    made = configured(
        QToolButton(),
        text=f"{text} ",
        accessibleName=text,
        toolTip=tip,
        popupMode=QToolButton.ToolButtonPopupMode.InstantPopup,
    )
    made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    made.setMenu(menu)
    set_icon(made, icon)
    return made
