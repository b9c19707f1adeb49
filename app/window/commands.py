"""Every command of the window with its text, keys and icon, and the menus that hold them.

The commands live as long as the window. What they do is bound by whichever page is showing.
"""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from app.panels.tool_bar import name_buttons
from app.preferences import Preferences
from app.theme import THEMES
from app.widgets import Keys, action, switch

_KEY = QKeySequence.StandardKey
Handlers = Mapping[str, Callable[[], object]]
# Name: text, keys, icon, tip.
_COMMANDS: dict[str, tuple[str, list[Keys], str, str]] = {
    "open": ("&Open…", [_KEY.Open], "folder-open-outline", ""),
    "save": ("&Save", [_KEY.Save], "content-save-outline", "The first time, it asks for a new name."),
    "save_as": ("Save &As…", ["Ctrl+Shift+S"], "", ""),
    "save_project": ("Save &Project As…", ["Ctrl+Alt+S"], "", ""),
    "import_mask": ("&Import Mask…", [], "", ""),
    "export_mask": ("&Export Mask…", [], "", ""),
    "close": ("&Close", ["Ctrl+W"], "", ""),
    "quit": ("&Quit", ["Ctrl+Q"], "", ""),
    "undo": ("&Undo", [_KEY.Undo], "undo", ""),
    "redo": ("&Redo", ["Ctrl+Shift+Z", "Ctrl+Y"], "redo", ""),
    "copy": ("&Copy Result", [_KEY.Copy], "", ""),
    "paste": ("&Paste as New Photo", [_KEY.Paste], "", ""),
    "heal": ("&Heal Each Stroke", ["H"], "", ""),
    "smaller": ("Smaller Brush", ["["], "", ""),
    "larger": ("Larger Brush", ["]"], "", ""),
    "find_damage": ("Find &Damage", ["D"], "magnify-scan", "Propose a mask of dust, hairs and scratches."),
    "grow": ("&Grow Mask", ["Ctrl+]"], "", ""),
    "shrink": ("&Shrink Mask", ["Ctrl+["], "", ""),
    "invert": ("&Invert Mask", ["Ctrl+I"], "", ""),
    "clear": ("&Clear Mask", ["Ctrl+D"], "selection-remove", "Also clears sources and guides."),
    "fill": ("&Fill", ["Return", "Enter"], "", "With nothing painted, runs the selected repair again."),
    "cancel": ("&Cancel", ["Esc"], "", ""),
    "pause": ("&Pause", ["P"], "pause", ""),
    "step": ("&Step", ["N"], "skip-next", ""),
    "another": (
        "&Try Another",
        ["T"],
        "dice-multiple-outline",
        "The same mask with a new seed. Earlier tries are kept.",
    ),
    "previous_try": ("Pre&vious Try", ["Ctrl+Left"], "chevron-left", ""),
    "next_try": ("&Next Try", ["Ctrl+Right"], "chevron-right", ""),
    "edit_repair": ("&Edit Repair's Mask", ["Ctrl+E"], "pencil-outline", "The next fill replaces this repair."),
    "hide_repair": ("&Hide or Show Repair", ["Ctrl+Shift+H"], "eye-off-outline", ""),
    "delete_repair": ("&Delete Repair", ["Del"], "delete-outline", ""),
    "compare": ("C&ompare", ["Ctrl+M"], "view-grid-outline", "Several methods on this mask, side by side."),
    "zoom_in": ("Zoom &In", [_KEY.ZoomIn, "Ctrl+=", "+"], "magnify-plus-outline", ""),
    "zoom_out": ("Zoom &Out", [_KEY.ZoomOut, "-"], "magnify-minus-outline", ""),
    "fit": ("&Fit", ["Ctrl+0"], "fit-to-screen-outline", ""),
    "actual": ("&100 %", ["Ctrl+1"], "numeric-1-box-outline", ""),
    "split": ("&Before and After", ["Y"], "compare", "Drag the line. Or hold O to see the original."),
    "hide_marks": ("Hide &Mask", ["M"], "", ""),
    "shortcuts": ("&Shortcuts", ["F1"], "", ""),
    "about": ("&About Lacuna", [], "", ""),
}
_MENUS = {
    "&File": "open recent - save save_as save_project location - import_mask export_mask - close quit",
    "&Edit": "undo redo - copy paste",
    "&Mask": "tools - heal smaller larger - find_damage grow shrink invert clear",
    "&Repair": "fill cancel pause step - another previous_try next_try edit_repair hide_repair delete_repair - compare",
    "&View": "zoom_in zoom_out fit actual - split hide_marks overlays - theme",
    "&Help": "shortcuts about",
}
_BAR = "open save - undo redo - zoom_out zoom_in fit actual split - clear"
_LABELLED = ("find_damage", "compare")


class Commands:
    def __init__(self, window: QMainWindow, preferences: Preferences, tools: list[QAction]) -> None:
        self._always: Handlers = {}
        self._handlers: Handlers = {}
        self._actions = {
            name: action(window, text, partial(self._run, name), keys, icon, tip)
            for name, (text, keys, icon, tip) in _COMMANDS.items()
        }
        for name in ("pause", "split", "hide_marks", "heal"):
            self[name].setCheckable(True)
        self["heal"].setChecked(preferences.heal.value)
        preferences.heal.changed.connect(self["heal"].setChecked)
        self.recent = QMenu("Open &Recent", window)
        extras = {
            "tools": tools,
            "recent": [self.recent.menuAction()],
            "location": [switch(window, "Leave &Location Out When Saving", preferences.omit_location)],
            "overlays": [switch(window, "Fill &Overlays", preferences.overlays, ["V"])],
            "theme": [_theme_menu(window, preferences).menuAction()],
        }
        for title, names in _MENUS.items():
            self._fill(window.menuBar().addMenu(title), names, extras)
        self.bar = QToolBar("Main", window, movable=False, iconSize=QSize(22, 22))
        self._fill(self.bar, _BAR, {})
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        self.bar.addWidget(spacer)
        for name in _LABELLED:
            self.bar.addAction(self[name])
            if isinstance(button := self.bar.widgetForAction(self[name]), QToolButton):
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        name_buttons(self.bar)

    def __getitem__(self, name: str) -> QAction:
        return self._actions[name]

    def bind_always(self, handlers: Handlers) -> None:
        self._always = handlers

    def bind(self, handlers: Handlers) -> None:
        """Commands with no handler are disabled."""
        self._handlers = {**self._always, **handlers}
        for name, each in self._actions.items():
            each.setEnabled(name in self._handlers)

    def _run(self, name: str) -> None:
        self._handlers[name]()

    def _fill(self, holder: QMenu | QToolBar, names: str, extras: dict[str, list[QAction]]) -> None:
        for name in names.split():
            if name == "-":
                holder.addSeparator()
            else:
                holder.addActions(extras.get(name) or [self[name]])


def _theme_menu(window: QMainWindow, preferences: Preferences) -> QMenu:
    menu, group = QMenu("&Theme", window), QActionGroup(window)
    for name in THEMES:
        choice = group.addAction(action(window, name, partial(preferences.theme.set, name)))
        choice.setCheckable(True)
        choice.setChecked(name == preferences.theme.value)
        menu.addAction(choice)
    return menu
