"""Light and dark looks, and icons that follow them."""

from functools import cache

import qtawesome
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QIcon, QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication

from app.ui.style import FlatStyle

_ICON = "iconName"
THEMES = ("System", "Light", "Dark")
ACCENT = "#2563d4"
_ROLE = QPalette.ColorRole
# Each role's light and dark colour.
_COLOURS = {
    _ROLE.Window: ("#f2f2f3", "#2d2e31"),
    _ROLE.WindowText: ("#1c1d1f", "#e8e8ea"),
    _ROLE.Base: ("#ffffff", "#222326"),
    _ROLE.AlternateBase: ("#f5f5f6", "#2a2b2e"),
    _ROLE.Text: ("#1c1d1f", "#e8e8ea"),
    _ROLE.PlaceholderText: ("#5d6066", "#a9acb2"),
    _ROLE.ButtonText: ("#1c1d1f", "#e8e8ea"),
    _ROLE.ToolTipBase: ("#ffffff", "#3a3b3f"),
    _ROLE.ToolTipText: ("#1c1d1f", "#e8e8ea"),
    _ROLE.Highlight: (ACCENT, "#326fe0"),
    _ROLE.Accent: (ACCENT, "#326fe0"),
    _ROLE.HighlightedText: ("#ffffff", "#ffffff"),
}


def apply_theme(name: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    dark = name == "Dark" or (name != "Light" and application.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor("#3d3e42" if dark else "#fdfdfd"), QColor(_COLOURS[_ROLE.Window][dark]))
    for role, colours in _COLOURS.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in (_ROLE.WindowText, _ROLE.Text, _ROLE.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#7b7d82" if dark else "#9a9ca1"))
    if not isinstance(application.style(), FlatStyle):
        application.setStyle(FlatStyle())
    if palette != application.palette():
        application.setPalette(palette)
        for window in application.topLevelWidgets():
            owners: list[QAction | QAbstractButton] = [
                *window.findChildren(QAction),
                *window.findChildren(QAbstractButton),
            ]
            for owner in owners:
                if icon := owner.property(_ICON):
                    set_icon(owner, icon)


def set_icon(owner: QAction | QAbstractButton, name: str) -> None:
    """Give it a Material Design icon in the palette's text colour, and again whenever the theme changes."""
    palette = QApplication.palette()
    dim = palette.color(QPalette.ColorGroup.Disabled, _ROLE.Text)
    icon = _icon(name, palette.color(_ROLE.Text).name(), dim.name())
    if owner.icon().cacheKey() != icon.cacheKey():
        owner.setProperty(_ICON, name)
        owner.setIcon(icon)


@cache
def _icon(name: str, colour: str, disabled: str) -> QIcon:
    icon: QIcon = qtawesome.icon(f"mdi6.{name}", color=colour, color_disabled=disabled)
    return icon
