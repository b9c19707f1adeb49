"""Small controls, made the same way everywhere: named for screen readers, and with text that stays plain."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QProgressBar,
    QPushButton,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.preferences import Setting
from app.theme import set_icon

Keys = str | QKeySequence.StandardKey
Widget = TypeVar("Widget", bound=QWidget)


def configured(widget: Widget, **properties: object) -> Widget:
    """Set Qt properties. PySide's constructors take inherited ones too, but its type stubs do not know that."""
    for name, value in properties.items():
        getattr(widget, f"set{name[0].upper()}{name[1:]}")(value)
    return widget


def action(
    parent: QObject,
    text: str,
    run: Callable[[], object] | None,
    keys: Sequence[Keys] = (),
    icon: str = "",
    tip: str = "",
) -> QAction:
    made = QAction(text, parent)
    sequences = [
        each
        for key in keys
        for each in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
    ]
    made.setShortcuts(list({sequence.toString(): sequence for sequence in sequences}.values()))
    shown = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    made.setToolTip(made.iconText() + (f" ({shown})" if shown else "") + (f"\n{tip}" if tip else ""))
    if icon:
        set_icon(made, icon)
    if run:
        made.triggered.connect(lambda: run())
    return made


def switch(
    parent: QObject, text: str, setting: Setting[bool], keys: Sequence[Keys] = (), icon: str = "", tip: str = ""
) -> QAction:
    """An action that shows and sets a preference."""
    made = action(parent, text, None, keys, icon, tip)
    made.setCheckable(True)
    made.setChecked(setting.value)
    made.toggled.connect(setting.set)
    setting.changed.connect(made.setChecked)
    return made


def label(text: str = "", *, dim: bool = False, bold: bool = False, wrap: bool = False) -> QLabel:
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    if dim:
        made.setForegroundRole(QPalette.ColorRole.PlaceholderText)
    if bold:
        font = made.font()
        font.setBold(True)
        made.setFont(font)
    return made


def button(text: str, run: Callable[[], object], tip: str = "", *, primary: bool = False) -> QPushButton:
    made = configured(
        QPushButton(text), toolTip=tip, accessibleName=text.replace("&", ""), objectName="primary" * primary
    )
    made.clicked.connect(lambda: run())
    return made


def action_button(shown: QAction, *, text: bool = False) -> QToolButton:
    made = configured(
        QToolButton(), autoRaise=not text, accessibleName=shown.iconText(), focusPolicy=Qt.FocusPolicy.TabFocus
    )
    made.setDefaultAction(shown)
    if text:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return made


def show_fraction(bar: QProgressBar, fraction: float) -> None:
    """By itself the bar would have the whole window drawn at once, and not with the next frame."""
    bar.setUpdatesEnabled(False)
    bar.setValue(int(fraction * bar.maximum()))
    bar.setUpdatesEnabled(True)


def _filled(layout: QBoxLayout, parts: Sequence[QWidget | QLayout | None], margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)


def row(*parts: QWidget | QLayout | None, margin: int = 0) -> QHBoxLayout:
    """None stretches."""
    _filled(layout := QHBoxLayout(), parts, margin)
    return layout


def column(*parts: QWidget | QLayout | None, margin: int = 0) -> QVBoxLayout:
    _filled(layout := QVBoxLayout(), parts, margin)
    return layout


def holder(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made
