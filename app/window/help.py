"""The Help menu's windows."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QMainWindow,
    QMenu,
    QMessageBox,
    QTreeWidget,
    QTreeWidgetItem,
)

from app import version
from app.compare.folder.window import FolderWindow
from app.ui.dialogs import inform
from app.ui.widgets import column, configured
from app.window.manual import Manual

_POINTER = [
    ("Pan", "Hold Space and drag, middle button, two fingers, or the arrow keys"),
    ("Zoom at the pointer", "Wheel, or pinch"),
    ("See the original", "Hold O or \\"),
    ("Erase or subtract", "Choose Subtract, hold Alt, or use the pen's eraser end"),
    ("Straight stroke", "Shift-click"),
    ("Move the before and after line", "Drag it, or , and ."),
    ("Where [ and ] need AltGr", "Shift+Up and Down size the brush; Ctrl+Up and Down grow and shrink the mask"),
]


def shortcuts(window: QMainWindow) -> dict[str, list[tuple[str, str]]]:
    """By menu, read from the commands themselves."""
    table = {"On the photo": _POINTER}
    # Not QAction.menu: in PySide 6.8 that hands the menu to Python, which deletes it.
    menus = {menu.menuAction(): menu for menu in window.findChildren(QMenu)}
    for title in window.menuBar().actions():
        if menu := menus.get(title):
            keyed = [
                (each.text().replace("&", ""), each.shortcut().toString(QKeySequence.SequenceFormat.NativeText))
                for each in menu.actions()
            ]
            table[title.iconText()] = [(text, keys.replace("Return", "Enter")) for text, keys in keyed if keys]
    return table


def show_shortcuts(window: QMainWindow) -> None:
    tree = configured(QTreeWidget(), columnCount=2, headerHidden=True, accessibleName="Shortcuts")
    for group, entries in shortcuts(window).items():
        QTreeWidgetItem(tree, [group]).addChildren([QTreeWidgetItem(list(entry)) for entry in entries])
    tree.expandAll()
    tree.resizeColumnToContents(0)
    dialog = QDialog(window)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    dialog.finished.connect(dialog.deleteLater)
    dialog.setWindowTitle("Shortcuts")
    dialog.setLayout(column(tree, buttons, margin=10))
    dialog.resize(720, 560)
    dialog.show()


def show_manual(window: QMainWindow, task: str | None) -> None:
    """At the page of the task, which has its name."""
    manual = window.findChild(Manual) or Manual(window)
    if isinstance(QApplication.activeWindow(), FolderWindow):
        manual.open_at("compare", "a-folder")
    else:
        manual.open_at(task or "restore")


def show_about(window: QMainWindow) -> None:
    details = (
        "Fills damaged or unwanted parts of a photo.\n"
        "MIT licence. Built with Qt (LGPL), OpenCV and Numba.\n"
        "Sample photos: NASA and SpaceX, public domain; Stefan van der Walt, CC0."
    )
    inform(window, f"Lacuna {version()}", details=details, icon=QMessageBox.Icon.NoIcon)
