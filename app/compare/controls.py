"""The bar above a comparison."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QSpinBox, QToolButton, QWidget

from app.compare.exporting import EXPORTS
from app.ui.theme import set_icon
from app.ui.widgets import action, action_button, configured, row
from inpaint_core import METHODS
from inpaint_core.compare.spoil import DAMAGES
from inpaint_core.methods.parameters import describe
from inpaint_core.project.recipe import Recipe

DAMAGE_TITLES = {kind: kind.title() for kind in DAMAGES} | {"blocks": "Lost 8 × 8 Blocks", "hole": "A Hole"}
_LAST_SEED = 9999


class Controls(QWidget):
    """`last` stands at its right end."""

    back_wanted = Signal()
    add_wanted = Signal(list)
    add_all_wanted = Signal()
    outside_wanted = Signal()
    sweep_wanted = Signal(str, str)
    export_wanted = Signal(str)

    def __init__(self, last: QWidget) -> None:
        super().__init__()
        self.add, self.sweep, self.export = (QMenu(self) for _ in range(3))
        for menu in (self.add, self.sweep):
            menu.aboutToShow.connect(self._list_methods)
        for kind in EXPORTS:
            self.export.addAction(f"{kind}…", partial(self.export_wanted.emit, kind))
        self.table = self._toggle("Scores", "table", "All scores as a table, and quality against time.")
        self.heat = self._toggle("Errors", "fire", "A heat map, on one scale for all panes.")
        self.duel = self._toggle("Wipe or Flip", "compare", "Any two pictures in one place.")
        self._scoring = [action_button(each, text=True) for each in (self.table, self.heat)]
        leave = action(self, "Back", self.back_wanted.emit, icon="arrow-left", tip="Or press Esc.")
        self._row = row(
            action_button(leave, text=True),
            menu_button("Add", "plus", self.add, "Add a method, or a picture that another program made."),
            menu_button("Sweep", "tune-variant", self.sweep, "One method at several values of a parameter."),
            *self._scoring,
            action_button(self.duel, text=True),
            menu_button("Export", "export", self.export, "A contact sheet, the table, an animation or the mask."),
            None,
            last,
            margin=4,
        )
        self._row.setSpacing(4)
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def offer_scores(self, offered: bool) -> None:
        for button in self._scoring:
            button.setVisible(offered)
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()

    def showEvent(self, event: QShowEvent) -> None:
        self._fit()

    def _fit(self) -> None:
        """In a narrow window, or with large text, buttons give up their words, from the left."""
        buttons = self.findChildren(QToolButton, options=Qt.FindChildOption.FindDirectChildrenOnly)
        for button in buttons:
            button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for button in buttons:
            if self.isVisible() and self._row.sizeHint().width() > self.width():
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def _list_methods(self) -> None:
        """Each time, since a model may have been installed."""
        for submenu in self.sweep.findChildren(QMenu):
            submenu.deleteLater()
        self.sweep.clear()
        self.add.clear()
        self.add.setToolTipsVisible(True)
        self.add.addAction("All Methods", self.add_all_wanted.emit)
        self.add.addAction("Another Program's Result…", self.outside_wanted.emit)
        self.add.addSeparator()
        for method in METHODS.values():
            title = method.title.replace("&", "&&")
            self.add.addAction(title, partial(self.add_wanted.emit, [Recipe(method.name)])).setToolTip(method.advice)
            if parameters := describe(method.parameters):
                swept = self.sweep.addMenu(title)
                for name, parameter in parameters.items():
                    swept.addAction(f"{parameter.label}…", partial(self.sweep_wanted.emit, method.name, name))

    def _toggle(self, text: str, icon: str, tip: str) -> QAction:
        made = action(self, text, None, icon=icon, tip=tip)
        made.setCheckable(True)
        return made


class DocumentControls(Controls):
    """For the open photo, whose truth is still to be chosen."""

    clean_wanted = Signal()
    damage_wanted = Signal(object)

    def __init__(self, watch: QWidget, folder: QAction) -> None:
        super().__init__(watch)
        self.truth = QMenu(self)
        self.truth.addAction("Load a Clean Version…", self.clean_wanted.emit)
        self.truth.addSection("Damage this photo on purpose")
        for kind, title in DAMAGE_TITLES.items():
            self.truth.addAction(title, partial(self.damage_wanted.emit, kind))
        self.painted = self.truth.addAction("The Painted Mask", partial(self.damage_wanted.emit, None))
        self.seed = seed_box()
        tip = "Scores need a clean version to measure against."
        self._insert(3, menu_button("Truth", "bullseye-arrow", self.truth, tip))
        self._insert(4, self.seed)
        whole = action(
            self, "Whole Folder…", folder.trigger, icon="folder-table-outline", tip="Many photos, one table."
        )
        self._insert(self._row.count() - 2, action_button(whole, text=True))

    def _insert(self, index: int, control: QWidget) -> None:
        item = self._row.itemAt(index - 1)
        self._row.insertWidget(index, control)
        if item and (before := item.widget()):
            QWidget.setTabOrder(before, control)


def seed_box() -> QSpinBox:
    return configured(
        QSpinBox(),
        maximum=_LAST_SEED,
        prefix="Seed ",
        accessibleName="Seed of the damage",
        keyboardTracking=False,
        toolTip="Another seed puts the damage elsewhere",
    )


def menu_button(text: str, icon: str, menu: QMenu, tip: str) -> QToolButton:
    made = configured(
        QToolButton(),
        text=f"{text} ",
        accessibleName=text,
        toolTip=f"{text}\n{tip}",
        popupMode=QToolButton.ToolButtonPopupMode.InstantPopup,
        toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon,
        menu=menu,
    )
    set_icon(made, icon)
    return made
