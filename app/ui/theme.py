"""Light and dark looks, and icons that follow them."""

import qtawesome
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QColor, QPalette
from PySide6.QtWidgets import QAbstractButton, QApplication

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
    _ROLE.Highlight: (ACCENT, "#3b78e7"),
    _ROLE.Accent: (ACCENT, "#3b78e7"),
    _ROLE.HighlightedText: ("#ffffff", "#ffffff"),
}
_STYLE = f"""
QPushButton#primary {{ background: {ACCENT}; color: white; border: 2px solid {ACCENT}; border-radius: 6px;
    padding: 8px; font-weight: bold; }}
QPushButton#primary:hover {{ background: #3b78e7; }}
QPushButton#primary:focus {{ border-color: palette(window-text); }}
QPushButton#primary:disabled {{ background: #7b7d82; border-color: #7b7d82; }}
QCheckBox::indicator:unchecked, QTreeView::indicator:unchecked {{ width: 11px; height: 11px; margin: 1px;
    border: 1px solid #8a8d93; border-radius: 2px; background: palette(base); }}
QToolBar {{ border: none; spacing: 2px; padding: 3px; }}
QToolButton#tool, QToolButton#task {{ border: 1px solid transparent; border-radius: 4px; padding: 3px; }}
QToolButton#task {{ font-weight: bold; padding: 4px 14px; }}
QToolButton#tool:hover, QToolButton#task:hover {{ background: rgba(128, 128, 128, 50); }}
QToolButton#tool:focus {{ border-color: palette(window-text); }}
QToolButton#tool:checked, QToolButton#task:checked, QPushButton:checked {{ background: rgba(59, 120, 231, 90); }}
QToolBar QToolButton:checked {{ background: rgba(59, 120, 231, 90); border-radius: 4px; border: none; }}
"""


def apply_theme(name: str) -> None:
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    dark = name == "Dark" or (name != "Light" and application.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette(QColor("#3d3e42" if dark else "#ececee"), QColor(_COLOURS[_ROLE.Window][dark]))
    for role, colours in _COLOURS.items():
        palette.setColor(role, QColor(colours[dark]))
    for role in (_ROLE.WindowText, _ROLE.Text, _ROLE.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#7b7d82" if dark else "#9a9ca1"))
    if not application.styleSheet():
        application.setStyle("Fusion")
    if palette != application.palette() or not application.styleSheet():
        application.setPalette(palette)
        application.setStyleSheet(_STYLE)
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
    owner.setProperty(_ICON, name)
    owner.setIcon(qtawesome.icon(f"mdi6.{name}", color=palette.color(_ROLE.Text), color_disabled=dim))
