"""Small controls, made the same way everywhere: named for screen readers, and with text that stays plain."""

import math
from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QKeySequence, QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QProgressBar,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QSlider,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from app.preferences import Setting
from app.ui.theme import set_icon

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


def action_button(shown: QAction, *, text: bool = False, wide: bool = False) -> QToolButton:
    made = configured(
        QToolButton(), autoRaise=not text, accessibleName=shown.iconText(), focusPolicy=Qt.FocusPolicy.TabFocus
    )
    made.setDefaultAction(shown)
    if text:
        made.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    if wide:
        made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return made


def toggle_button(text: str, run: Callable[[bool], object], tip: str) -> QPushButton:
    """`run` is called for the user's clicks alone."""
    made = configured(QPushButton(text), checkable=True, toolTip=tip, accessibleName=text)
    made.clicked.connect(lambda: run(made.isChecked()))
    return made


def check_box(text: str, setting: Setting[bool], tip: str) -> QCheckBox:
    box = configured(QCheckBox(text), checked=setting.value, toolTip=tip, accessibleName=text)
    box.toggled.connect(setting.set)
    setting.changed.connect(box.setChecked)
    return box


def number_slider(name: str, setting: Setting[int], low: int, high: int, suffix: str = "") -> list[QWidget]:
    """A label, a box, and a slider that is logarithmic, since small values matter most."""

    def follow(value: int) -> None:
        setting.set(value)
        if not slider.isSliderDown():
            slider.setValue(round(100 * math.log(max(value, low) / low, high / low)))

    box = configured(QSpinBox(), minimum=low, maximum=high, suffix=suffix, accessibleName=name, keyboardTracking=False)
    slider = configured(
        QSlider(Qt.Orientation.Horizontal), maximum=100, accessibleName=name, focusPolicy=Qt.FocusPolicy.NoFocus
    )
    slider.setFixedWidth(100)
    slider.actionTriggered.connect(lambda: box.setValue(round(low * (high / low) ** (slider.sliderPosition() / 100))))
    box.setValue(setting.value)
    box.valueChanged.connect(follow)
    setting.changed.connect(box.setValue)
    follow(box.value())
    return [label(name), slider, box]


def rule() -> QFrame:
    return configured(QFrame(), fixedHeight=1, styleSheet="background: rgba(128, 128, 128, 70);")


def show_fraction(bar: QProgressBar, fraction: float) -> None:
    """By itself the bar would have the whole window drawn at once, and not with the next frame."""
    bar.setUpdatesEnabled(False)
    bar.setValue(int(fraction * bar.maximum()))
    bar.setUpdatesEnabled(True)


def _filled(layout: QBoxLayout, parts: Sequence[QWidget | QLayout | None], margin: int, stretch: int | None) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        if part is None:
            layout.addStretch()
        elif isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    if stretch is not None:
        layout.setStretch(stretch, 1)


def row(*parts: QWidget | QLayout | None, margin: int = 0, stretch: int | None = None) -> QHBoxLayout:
    """None stretches, and so does the part whose index is `stretch`."""
    _filled(layout := QHBoxLayout(), parts, margin, stretch)
    return layout


def column(*parts: QWidget | QLayout | None, margin: int = 0, stretch: int | None = None) -> QVBoxLayout:
    _filled(layout := QVBoxLayout(), parts, margin, stretch)
    return layout


def scroller(layout: QLayout) -> QScrollArea:
    """It scrolls up and down only."""
    made = configured(
        QScrollArea(),
        widgetResizable=True,
        frameShape=QFrame.Shape.NoFrame,
        focusPolicy=Qt.FocusPolicy.NoFocus,
        horizontalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff,
    )
    made.setWidget(holder(layout))
    return made


def holder(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made
