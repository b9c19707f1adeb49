"""One step of Restore: a line that says what it did, with a switch, and that opens to its controls."""

from collections.abc import Callable

from PySide6.QtCore import QPointF, QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy, QStyle, QStyleOption, QWidget

from app.ui.switch import Switch
from app.ui.widgets import column, follow_in_tab_order, holder, row

Controls = QWidget | Callable[[], QWidget]
"""A function is called when the line is first opened, which spares the time on most photos."""
_MARGIN = 4
_ARROW = 4
_ROOM = 22  # for the arrow


class _Heading(QAbstractButton):
    def __init__(self, title: str) -> None:
        super().__init__()
        self.summary = ""
        self.setText(title)
        self.setAccessibleName(title)
        self.setCheckable(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(_ROOM, 2 * (self.fontMetrics().height() + _MARGIN) + 3)

    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOption()
        option.initFrom(self)
        option.state |= QStyle.StateFlag.State_AutoRaise
        words = self.rect().adjusted(_ROOM, _MARGIN, 0, -_MARGIN)
        with QPainter(self) as painter:
            self.style().drawPrimitive(QStyle.PrimitiveElement.PE_PanelButtonTool, option, painter, self)
            if self.hasFocus():
                self.style().drawPrimitive(QStyle.PrimitiveElement.PE_FrameFocusRect, option, painter, self)
            self._paint_arrow(painter)
            self._paint_words(painter, words)

    def _paint_words(self, painter: QPainter, words: QRect) -> None:
        summary = self.fontMetrics().elidedText(self.summary, Qt.TextElideMode.ElideRight, words.width())
        painter.setPen(self.palette().placeholderText().color())
        painter.drawText(words, Qt.AlignmentFlag.AlignBottom, summary)
        font = self.font()
        font.setBold(True)
        painter.setFont(font)
        painter.setPen(self.palette().windowText().color())
        painter.drawText(words, Qt.AlignmentFlag.AlignTop, self.text())

    def _paint_arrow(self, painter: QPainter) -> None:
        middle = QPointF(_ROOM / 2, _MARGIN + self.fontMetrics().height() / 2)
        corners = ((-1, -0.5), (0, 0.5), (1, -0.5)) if self.isChecked() else ((-0.5, -1), (0.5, 0), (-0.5, 1))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(self.palette().placeholderText(), 1.6, c=Qt.PenCapStyle.RoundCap))
        painter.drawPolyline([middle + QPointF(x, y) * _ARROW for x, y in corners])


class StepLine(QWidget):
    def __init__(self, title: str, controls: Controls) -> None:
        super().__init__()
        self.heading = _Heading(title)
        self.switch = Switch(f"{title} step")
        self.heading.setLayout(column(row(None, self.switch), None))  # The summary runs on under the switch.
        self._controls = controls
        self._body: QWidget | None = None
        self._layout = column(self.heading)
        self._layout.setSpacing(2)
        self._layout.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.setLayout(self._layout)
        self.heading.toggled.connect(self._show_body)
        if isinstance(controls, QWidget):
            self._show_body(False)

    @property
    def summary(self) -> str:
        return self.heading.summary

    def keep_in_sight(self, control: QWidget) -> None:
        """Put a control under the heading, whether the line is open or not."""
        shown = column(control)
        shown.setContentsMargins(_ROOM, 0, 3, 4)
        self._layout.insertLayout(1, shown)
        follow_in_tab_order(self.switch, control)

    def show_state(self, summary: str, on: bool, possible: bool) -> None:
        """`possible` says whether the switch would do anything."""
        if summary != self.summary:
            self.heading.summary = summary
            self.heading.setToolTip(summary)
            self.heading.setAccessibleDescription(summary)
            self.heading.update()
        self.switch.setChecked(on)
        self.switch.setEnabled(possible)

    def open(self) -> None:
        self.heading.setChecked(True)

    def _show_body(self, shown: bool) -> None:
        if not self._body:
            layout = column(self._controls if isinstance(self._controls, QWidget) else self._controls())
            layout.setContentsMargins(_ROOM, 0, 3, 8)
            self._body = holder(layout)
            self._layout.addWidget(self._body)
            follow_in_tab_order(self.switch, self._body)
        self._body.setVisible(shown)
