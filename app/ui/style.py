"""Fusion with flat buttons. A style sheet would do the same, and double the time that a page takes to build."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen
from PySide6.QtWidgets import QProxyStyle, QStyle, QStyleOption, QStyleOptionButton, QWidget

OUTLINE = QColor("#85888e")
"""Of a control that has nothing else to be seen by. It stands out from both themes."""
_ELEMENT = QStyle.PrimitiveElement
_STATE = QStyle.StateFlag
_DEFAULT = QStyleOptionButton.ButtonFeature.DefaultButton
_RADIUS = 5
_TICK = ((0.25, 0.52), (0.43, 0.7), (0.76, 0.32))


def mixed(colour: QColor, other: QColor, share: float) -> QColor:
    ends = ((colour.red(), other.red()), (colour.green(), other.green()), (colour.blue(), other.blue()))
    return QColor(*(round(start + share * (end - start)) for start, end in ends))


class FlatStyle(QProxyStyle):
    def __init__(self) -> None:
        super().__init__("Fusion")

    def drawPrimitive(
        self, element: QStyle.PrimitiveElement, option: QStyleOption, painter: QPainter, widget: QWidget | None = None
    ) -> None:
        draw = _DRAWN_HERE.get(element)
        if not draw:
            super().drawPrimitive(element, option, painter, widget)
            return
        painter.save()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        draw(option, painter)
        painter.restore()


def _button(option: QStyleOption, painter: QPainter) -> None:
    palette = option.palette
    flat = option.state & _STATE.State_AutoRaise
    face = palette.window().color() if flat else palette.button().color()
    if option.state & _STATE.State_On:
        face = mixed(face, palette.highlight().color(), 0.28)
    if option.state & _STATE.State_Sunken:
        face = mixed(face, OUTLINE, 0.3)
    elif option.state & _STATE.State_MouseOver and option.state & _STATE.State_Enabled:
        face = mixed(face, OUTLINE, 0.16)
    painter.setBrush(face)
    is_default = isinstance(option, QStyleOptionButton) and option.features & _DEFAULT
    painter.setPen(palette.highlight().color() if is_default else face if flat else mixed(face, OUTLINE, 0.4))
    painter.drawRoundedRect(QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -0.5), _RADIUS, _RADIUS)


def _check_box(option: QStyleOption, painter: QPainter) -> None:
    box = QRectF(option.rect).adjusted(0.5, 0.5, -0.5, -0.5)
    on = not option.state & _STATE.State_Off
    face = option.palette.highlight().color() if option.state & _STATE.State_Enabled else OUTLINE
    painter.setBrush(face if on else option.palette.base())
    painter.setPen(face if on else OUTLINE)
    painter.drawRoundedRect(box, 3, 3)
    if on:
        points = ((0.28, 0.5), (0.72, 0.5)) if option.state & _STATE.State_NoChange else _TICK
        painter.setPen(QPen(QColor("white"), 1.8, c=Qt.PenCapStyle.RoundCap))
        painter.drawPolyline([box.topLeft() + QPointF(x * box.width(), y * box.height()) for x, y in points])


def _focus(option: QStyleOption, painter: QPainter) -> None:
    if option.state & _STATE.State_KeyboardFocusChange:
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.setPen(QPen(option.palette.buttonText(), 1.5))
        painter.drawRoundedRect(QRectF(option.rect).adjusted(0.75, 0.75, -0.75, -0.75), 3, 3)


_DRAWN_HERE = {
    _ELEMENT.PE_PanelButtonCommand: _button,
    _ELEMENT.PE_PanelButtonTool: _button,
    _ELEMENT.PE_IndicatorCheckBox: _check_box,
    _ELEMENT.PE_IndicatorItemViewItemCheck: _check_box,
    _ELEMENT.PE_FrameFocusRect: _focus,
}
