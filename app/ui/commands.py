"""Every command of the window with its text, keys and icon, and the menus that hold them.

The commands live as long as the window. What they do is bound by whichever page is showing.
"""

from collections.abc import Callable, Iterable, Mapping
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu, QSizePolicy, QToolBar, QToolButton, QWidget

from app.preferences import Preferences, Setting
from app.ui.theme import THEMES
from app.ui.widgets import Keys, action, scale_font, switch, title_of

_KEY = QKeySequence.StandardKey
Handlers = Mapping[str, Callable[[], object]]
# Name: text, keys, icon, tip.
_COMMANDS: dict[str, tuple[str, list[Keys], str, str]] = {
    "open": ("&Open…", [_KEY.Open], "folder-open-outline", ""),
    "open_folder": ("Open &Folder…", ["Ctrl+Shift+O"], "", ""),
    "save": ("&Save", [_KEY.Save], "content-save-outline", "The first time, it asks for a new name."),
    "save_as": ("Save &As…", ["Ctrl+Shift+S"], "", ""),
    "save_project": ("Save &Project As…", ["Ctrl+Alt+S"], "", ""),
    "restore_all": ("Restore A&ll…", [], "auto-fix", "Split, mend and tone every photo, in the background."),
    "save_all": ("Sa&ve All…", [], "content-save-all-outline", "Write every photo to a folder."),
    "previous_photo": ("Previous P&hoto", ["PgUp"], "", ""),
    "next_photo": ("&Next Photo", ["PgDown"], "", ""),
    "next_doubtful": ("Next Photo Mar&ked ?", ["Q"], "help-circle-outline", "Go to the next photo with doubts."),
    "overview": ("Overvie&w", ["Ctrl+G"], "view-module-outline", "All of the folder's prints, before and after."),
    "caption": ("Ca&ption and Date…", ["Ctrl+Shift+I"], "text-box-edit-outline", "They are saved with the picture."),
    "start_over": ("&Start Over", [], "backup-restore", "Back to the original. Undo brings the work back."),
    "leave_out": ("Leave &This Photo Out", [], "", ""),
    "import_mask": ("&Import Mask…", [], "", ""),
    "export_mask": ("&Export Mask…", [], "", ""),
    "close": ("&Close", ["Ctrl+W"], "", ""),
    "quit": ("&Quit", ["Ctrl+Q"], "", ""),
    "undo": ("&Undo", [_KEY.Undo], "undo", ""),
    "redo": ("&Redo", ["Ctrl+Shift+Z", "Ctrl+Y"], "redo", ""),
    "copy": ("&Copy Result", [_KEY.Copy], "", ""),
    "paste": ("&Paste as New Photo", [_KEY.Paste], "", ""),
    "restore_photo": (
        "&Restore This Photo",
        ["Ctrl+Return", "Ctrl+Enter"],
        "",
        "Every automatic step, as one undo step.",
    ),
    "check": ("C&heck the Mends", ["Ctrl+J"], "", "Step through the places where a mend is most likely wrong."),
    "review": ("Re&view Doubts", [], "", "See what was left alone, and choose what to mend."),
    "find_frame": ("&Auto Frame", ["A"], "crop-free", "Find the print's edges, and crop and straighten to them."),
    "crop": ("&Crop", ["Ctrl+K"], "crop", "Crop and straighten. You can change the frame at any time."),
    "split_prints": (
        "&Split Into Prints",
        [],
        "view-dashboard-outline",
        "Make each print on this scan a photo of its own.",
    ),
    "turn_left": ("Turn &Left", ["Ctrl+L"], "rotate-left", ""),
    "turn_right": ("Turn Ri&ght", ["Ctrl+R"], "rotate-right", ""),
    "mirror": ("&Mirror", [], "flip-horizontal", ""),
    "restore_tone": ("Restore &Tone", ["Ctrl+T"], "palette-outline", "Undo fading and colour casts."),
    "heal": ("&Heal Each Stroke", ["H"], "", ""),
    "smaller": ("Smaller", ["[", "Shift+Down"], "", "The brush, or the last thing selected."),
    "larger": ("Larger", ["]", "Shift+Up"], "", "The brush, or the last thing selected."),
    "find_damage": ("Find &Damage", ["D"], "magnify-scan", "Look for cracks and dust."),
    "grow": ("&Grow Mask", ["Ctrl+]", "Ctrl+Up"], "", ""),
    "shrink": ("&Shrink Mask", ["Ctrl+[", "Ctrl+Down"], "", ""),
    "invert": ("&Invert Mask", ["Ctrl+I"], "", ""),
    "clear": ("&Clear Mask", ["Ctrl+D"], "select-off", "Also clears sources and guides."),
    "fill": ("&Fill", ["Return", "Enter"], "", "With nothing painted, runs the selected fill again."),
    "cancel": ("&Cancel", ["Esc"], "", ""),
    "pause": ("&Pause", ["P"], "pause", ""),
    "step": ("&Step", ["N"], "skip-next", ""),
    "play": ("Pla&y", ["Shift+P"], "play", "See the last fill again, slowly."),
    "another": ("&Try Another", ["T"], "dice-multiple-outline", ""),
    "previous_try": ("Pre&vious Try", ["Ctrl+Left"], "chevron-left", ""),
    "next_try": ("&Next Try", ["Ctrl+Right"], "chevron-right", ""),
    "change_mask": ("C&hange This Fill's Mask", ["Ctrl+E"], "pencil-outline", "The next fill replaces this one."),
    "hide_edit": ("Hide or Sh&ow Edit", ["Ctrl+Shift+H"], "eye-off-outline", ""),
    "rename_edit": ("Re&name Edit", [], "", ""),
    "delete_edit": ("&Delete Edit", ["Del", "Backspace"], "delete-outline", ""),
    "restore": ("&Restore", ["F2"], "image-auto-adjust", "Frame, damage and tone of an old photo."),
    "remove": ("Remo&ve", ["F3"], "selection-remove", "Take an object out."),
    "compare": ("C&ompare", ["Ctrl+M"], "view-grid-outline", "Several methods on this mask, side by side."),
    "zoom_in": ("Zoom &In", [_KEY.ZoomIn, "Ctrl+=", "+"], "magnify-plus-outline", ""),
    "zoom_out": ("Zoom &Out", [_KEY.ZoomOut, "-"], "magnify-minus-outline", ""),
    "fit": ("&Fit", ["Ctrl+0"], "fit-to-screen-outline", ""),
    "actual": ("&100 %", ["Ctrl+1"], "numeric-1-box-outline", ""),
    "split": ("&Before and After", ["Y"], "compare", "Drag the line. Or hold O to see the original."),
    "hide_marks": ("Hide &Mask", ["M"], "", ""),
    "models": ("&Models…", [], "", "Download or remove the optional models."),
    "manual": ("&Manual", ["F1"], "help-circle-outline", "Opens at the page for the present task."),
    "compare_folder": ("Compare Methods on a Fol&der…", [], "folder-table-outline", "A table of scores, many photos."),
    "shortcuts": ("&Shortcuts", ["Shift+F1"], "", ""),
    "about": ("&About Lacuna", [], "", ""),
}
_MENUS = {
    "&File": "open open_folder recent - save save_as save_project location - restore_all save_all leave_out"
    " previous_photo next_photo next_doubtful - compare_folder - import_mask export_mask - close quit",
    "&Edit": "undo redo start_over - copy paste - change_mask hide_edit rename_edit delete_edit",
    "&Photo": "restore_photo check review - find_frame crop split_prints turn_left turn_right mirror"
    " - find_damage restore_tone - caption",
    "&Mask": "tools - heal smaller larger - grow shrink invert clear - mask_colour",
    "Fi&ll": "fill cancel pause step play - another previous_try next_try - models",
    "&View": "restore remove compare overview - zoom_in zoom_out fit actual - split hide_marks overlays - theme",
    "&Help": "manual shortcuts about",
}
TASKS = ("restore", "remove", "compare")
_SHORT_TEXTS = {
    "find_frame": "Auto",
    "split_prints": "Split",
    "review": "Review",
    "check": "Check",
    "split": "Before/After",
}
_LABELLED = ("save", "split", *TASKS)
_SWITCHES = ("pause", "split", "hide_marks", "heal", "crop", "leave_out", *TASKS)


class Commands:
    def __init__(
        self, window: QMainWindow, preferences: Preferences, tools: list[QAction], colours: Iterable[str]
    ) -> None:
        self._always: Handlers = {}
        self._handlers: Handlers = {}
        self._actions = {
            name: action(window, text, partial(self._run, name), keys, icon, tip)
            for name, (text, keys, icon, tip) in _COMMANDS.items()
        }
        for name in _SWITCHES:
            self[name].setCheckable(True)
        for name, text in _SHORT_TEXTS.items():
            self[name].setIconText(text)
        self["heal"].setChecked(preferences.heal.value)
        preferences.heal.changed.connect(self["heal"].setChecked)
        self.recent = QMenu("Open &Recent", window)
        extras = {
            "tools": tools,
            "recent": [self.recent.menuAction()],
            "location": [switch(window, "Leave &Location Out When Saving", preferences.omit_location)],
            "overlays": [switch(window, "Fill &Overlays", preferences.overlays, ["V"])],
            "theme": [_choice_menu(window, "&Theme", THEMES, preferences.theme).menuAction()],
            "mask_colour": [_choice_menu(window, "Mask C&olour", colours, preferences.mask_colour).menuAction()],
        }
        for title, names in _MENUS.items():
            self._fill(window.menuBar().addMenu(title), names, extras)
        self.bar = QToolBar("Main", window, movable=False, iconSize=QSize(22, 22))
        self._fill_bar()

    def _fill_bar(self) -> None:
        for number, names in enumerate(
            ("open save - undo redo clear", " ".join(TASKS), "zoom_out zoom_in fit actual - split")
        ):
            if number:
                spacer = QWidget()
                spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
                self.bar.addWidget(spacer)
            self._fill(self.bar, names, {})
        for name, each in self._actions.items():
            if isinstance(button := self.bar.widgetForAction(each), QToolButton):
                button.setAccessibleName(title_of(each))
                button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
                if name in _LABELLED:
                    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
                if name in TASKS:
                    scale_font(button, 1.05, bold=True)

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


def _choice_menu(window: QMainWindow, title: str, names: Iterable[str], setting: Setting[str]) -> QMenu:
    menu = QMenu(title, window)
    group = QActionGroup(window)
    for name in names:
        choice = group.addAction(action(window, name, partial(setting.set, name)))
        choice.setCheckable(True)
        choice.setChecked(name == setting.value)
        menu.addAction(choice)
    return menu
