"""All that the canvas knows of a tool."""

from typing import Literal, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QTransform

from inpaint_core.base.box import Box
from inpaint_core.retouch.frame import Point

Scope = Literal["framed", "around", "original"]
"""What is shown: the inside of the frame; that and the rest of the photo; or the photo only turned and mirrored."""


class Pointer(NamedTuple):
    at: Point
    """In the original."""
    scale: float
    """Widget units for one pixel of the photo."""
    visible: Box
    pressure: float | None = None
    erasing: bool = False
    """Subtract is chosen, Alt is held, or the pen is upside down."""
    straight: bool = False


class CanvasTool:
    """Does nothing. A tool overrides what it needs."""

    scope: Scope = "framed"

    def hover(self, pointer: Pointer | None) -> None:
        """The pointer has moved, or left."""

    def press(self, pointer: Pointer) -> None:
        pass

    def drag(self, pointer: Pointer) -> None:
        pass

    def release(self, pointer: Pointer) -> None:
        pass

    def confirm(self) -> bool:
        """Enter or a double click. Returns whether that finished something."""
        return False

    def cancel(self) -> bool:
        """Esc, undo or another tool. Returns whether anything was in progress."""
        return False

    def cursor(self, pointer: Pointer) -> Qt.CursorShape:
        return Qt.CursorShape.CrossCursor

    def reach(self, pointer: Pointer) -> Box | None:
        """What must be drawn again when the pointer moves. None for everything."""
        return None

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        """Draw in widget coordinates; `transform` leads there from the original's."""
