"""What all tools share."""

from typing import NamedTuple

from PySide6.QtGui import QPainter, QTransform

from app.document.document import Document
from app.document.shapes import Point
from inpaint_core.base.box import Box


class Pointer(NamedTuple):
    at: Point
    """In the photo."""
    scale: float
    """Widget units for one pixel of the photo."""
    visible: Box
    pressure: float | None = None
    erasing: bool = False
    straight: bool = False


class Tool:
    """Does nothing. A tool overrides what it needs."""

    def __init__(self, document: Document) -> None:
        self.document = document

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

    def reach(self, pointer: Pointer) -> Box:
        """What must be drawn again when the pointer moves."""
        return pointer.visible.grown(int(10_000 / pointer.scale))  # An outline may run outside the photo.

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        """Draw in widget coordinates; `transform` leads there from the photo's."""
