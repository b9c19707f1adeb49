"""Small controls, made the same way everywhere: named for screen readers, and with text that stays plain."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import TypeVar

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QColor, QKeySequence, QPalette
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
from app.ui.theme import ACCENT, set_icon

Keys = str | QKeySequence.StandardKey
Widget = TypeVar("Widget", bound=QWidget)
_TAB = Qt.FocusPolicy.TabFocus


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
    made.setToolTip(title_of(made) + (f" ({shown})" if shown else "") + (f"\n{tip}" if tip else ""))
    if icon:
        set_icon(made, icon)
    if run:
        made.triggered.connect(lambda: run())
    return made


def title_of(shown: QAction) -> str:
    """Older versions of Qt leave the ellipsis on."""
    return shown.iconText().removesuffix("…")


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


def scale_font(widget: Widget, factor: float = 1.0, *, bold: bool = False) -> Widget:
    """Relative to the system's size of text."""
    font = widget.font()
    font.setPointSizeF(factor * widget.fontInfo().pointSizeF())
    font.setBold(bold)
    widget.setFont(font)
    return widget


def button(text: str, run: Callable[[], object], tip: str = "", *, primary: bool = False) -> QPushButton:
    """Like every button here, a click on it leaves the keyboard with the picture."""
    made = configured(QPushButton(text), toolTip=tip, accessibleName=text.replace("&", ""), focusPolicy=_TAB)
    made.clicked.connect(lambda: run())
    if primary:
        _enlarge(made)
        set_primary(made, True)
    return made


def narrow(made: QPushButton) -> QPushButton:
    """Let it be as narrow as its text, to share a row of a panel."""
    made.setMinimumWidth(made.fontMetrics().horizontalAdvance(made.text()) + 14)
    policy = QSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
    policy.setHorizontalStretch(min(255, made.minimumWidth()))
    made.setSizePolicy(policy)
    return made


def large_button(text: str, run: Callable[[], object], tip: str = "") -> QPushButton:
    return _enlarge(button(text, run, tip))


def _enlarge(made: QPushButton) -> QPushButton:
    made.setMinimumHeight(round(2.5 * made.fontMetrics().height()))
    return scale_font(made, 1.1, bold=True)


def set_primary(made: QPushButton, primary: bool) -> None:
    """Make it stand out as the thing to press next, or plain again."""
    palette = QPalette()
    for group in (QPalette.ColorGroup.Active, QPalette.ColorGroup.Inactive) if primary else ():
        palette.setColor(group, QPalette.ColorRole.Button, QColor(ACCENT))
        palette.setColor(group, QPalette.ColorRole.ButtonText, QColor("white"))
    if made.property("primary") != primary:
        made.setProperty("primary", primary)
        made.setPalette(palette)


def action_button(shown: QAction, *, text: bool = False, wide: bool = False) -> QToolButton:
    made = configured(QToolButton(), autoRaise=not text, accessibleName=title_of(shown), focusPolicy=_TAB)
    made.setDefaultAction(shown)
    if text:
        beside = not shown.icon().isNull()
        made.setToolButtonStyle(
            Qt.ToolButtonStyle.ToolButtonTextBesideIcon if beside else Qt.ToolButtonStyle.ToolButtonTextOnly
        )
    if wide:
        made.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
    return made


def toggle_button(text: str, run: Callable[[bool], object], tip: str) -> QPushButton:
    """`run` is called for the user's clicks alone."""
    made = configured(QPushButton(text), checkable=True, toolTip=tip, accessibleName=text, focusPolicy=_TAB)
    made.clicked.connect(lambda: run(made.isChecked()))
    return made


def check_box(text: str, setting: Setting[bool], tip: str) -> QCheckBox:
    box = configured(QCheckBox(text), checked=setting.value, toolTip=tip, accessibleName=text, focusPolicy=_TAB)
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
    slider = configured(QSlider(Qt.Orientation.Horizontal), maximum=100, accessibleName=name, focusPolicy=_TAB)
    slider.setFixedWidth(100)
    slider.actionTriggered.connect(lambda: box.setValue(round(low * (high / low) ** (slider.sliderPosition() / 100))))
    box.setValue(setting.value)
    box.valueChanged.connect(follow)
    setting.changed.connect(box.setValue)
    follow(box.value())
    return [label(name), slider, box]


def rule() -> QFrame:
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Window, QColor(128, 128, 128, 70))
    return configured(QFrame(), fixedHeight=1, palette=palette, autoFillBackground=True)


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


def follow_in_tab_order(earlier: QWidget, late: QWidget) -> None:
    """A part that is made after its page would otherwise come last."""
    for first, second in pairwise(_tab_stops(earlier)[-1:] + _tab_stops(late)):
        QWidget.setTabOrder(first, second)


def _tab_stops(widget: QWidget) -> list[QWidget]:
    parts = (widget, *widget.findChildren(QWidget))
    return [
        each
        for each in parts
        if each.focusPolicy() & _TAB and not each.focusProxy() and each.window() is widget.window()
    ]


class _Scroller(QScrollArea):
    """Qt's own keeps the size that its contents had at first."""

    def sizeHint(self) -> QSize:
        contents = self.widget()
        return contents.sizeHint() if contents else QSize()

    def minimumSizeHint(self) -> QSize:
        return super().minimumSizeHint().boundedTo(self.sizeHint())

    def keep_room(self) -> None:
        bar = self.verticalScrollBar()
        self.setViewportMargins(0, 0, 0 if bar.maximum() else bar.sizeHint().width(), 0)


def scroller(layout: QLayout, *, steady: bool = False) -> QScrollArea:
    """It scrolls up and down only. A steady one keeps room for its bar, so that nothing shifts when that appears."""
    made = configured(
        _Scroller(),
        widgetResizable=True,
        frameShape=QFrame.Shape.NoFrame,
        focusPolicy=Qt.FocusPolicy.NoFocus,
        horizontalScrollBarPolicy=Qt.ScrollBarPolicy.ScrollBarAlwaysOff,
    )
    made.setWidget(holder(layout))
    if steady:
        made.verticalScrollBar().rangeChanged.connect(made.keep_room)
        made.keep_room()
    return made


def holder(layout: QLayout) -> QWidget:
    made = QWidget()
    made.setLayout(layout)
    return made
