"""The editor's view: it draws the document and hands the pointer to the present tool."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtCore import QEvent, QPointF, Qt, Signal
from PySide6.QtGui import QEnterEvent, QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QPointingDevice, QTabletEvent
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit

from app.canvas.document_tiles import DocumentTiles
from app.canvas.drawing import outline, polyline, tag
from app.canvas.highlight import Highlight
from app.canvas.preview import Preview, Replay
from app.canvas.tiles import Tiles
from app.canvas.tool import CanvasTool, Pointer
from app.canvas.view import PictureView
from app.canvas.viewport import Viewport
from app.canvas.wipe import Wipe
from app.document.document import Document
from app.jobs.fill_job import FillJob, News
from inpaint_core.base.area import Area
from inpaint_core.base.box import Box
from inpaint_core.retouch.frame import Frame

_HELD_KEYS = {Qt.Key.Key_Space: "pan", Qt.Key.Key_O: "original", Qt.Key.Key_Backslash: "original"}
_LEFT = Qt.MouseButton.LeftButton


class Canvas(PictureView):
    tool_released = Signal()

    def __init__(self, document: Document, pictures: DocumentTiles) -> None:
        super().__init__(Viewport(document.bounds, document.frame), pictures.transparent)
        self.setAccessibleName("Photo")
        self._document = document
        self.pictures = pictures
        self.tool = CanvasTool()
        self.subtracting = False
        self.preview: Preview | None = None
        self.past: Replay | None = None
        """A moment of a watched fill, shown in place of the present."""
        self.sketch: Tiles | None = None
        """A tool's picture of the photo, shown in its place during a stroke."""
        self.proposal: Tiles | None = None
        self.wipe: Wipe | None = None
        self.highlighted: Highlight | None = None
        self.show_overlays = True
        self.show_marks = True
        self._state = document.state
        self._quiet = False
        self._held: set[str] = set()
        self._pointer: Pointer | None = None
        self.dragging = False
        document.pixels_changed.connect(self.update_box)
        document.marks_changed.connect(self.update_box)
        document.state_changed.connect(self._follow_state)
        document.history.about_to_move.connect(self.cancel_tool)

    def set_tool(self, tool: CanvasTool) -> None:
        self.cancel_tool()
        scope = self.tool.scope
        self.tool = tool
        if tool.scope != scope:
            self.viewport.fitted = self.viewport.photo
            self._follow_frame()
        self._show_cursor()

    def cancel_tool(self) -> bool:
        """Returns whether it had anything in progress."""
        self.dragging = False
        self.update()
        return self.tool.cancel()

    def refresh_tool(self) -> None:
        """The tool has changed by itself."""
        self._show_cursor()
        self.update()
        self.tool_released.emit()

    def highlight(self, areas: Sequence[Area]) -> None:
        if areas or self.highlighted:
            self.highlighted = Highlight(areas, self._document.bounds) if areas else None
            self.update()

    def _follow_state(self) -> None:
        old = self._state
        self._state = self._document.state
        if old.frame != self._state.frame:
            self._follow_frame()
        if old.adjustments != self._state.adjustments:
            self.pictures.follow_adjustments()
        if (old.adjustments, old.guides) != (self._state.adjustments, self._state.guides):
            self.update()

    def _follow_frame(self) -> None:
        frame = self._document.frame
        if self.tool.scope == "original":
            frame = replace(Frame.whole(self._document.bounds), turns=frame.turns, mirrored=frame.mirrored)
        self.viewport.set_frame(frame, surround=self.tool.scope == "around")
        self.keep_fitted()

    def set_split(self, on: bool) -> None:
        self.wipe = Wipe(self) if on else None
        self.update()

    def watch(self, job: FillJob | None, quietly: bool = False) -> None:
        """A quiet fill, as of a healed stroke, has no overlays."""
        self._update_preview()
        self.pictures.uncover(Area.nothing())
        self.preview = (
            Preview(job, self._document.bounds, self.pictures.current, self.pictures.mask_colour) if job else None
        )
        self._quiet = bool(job) and quietly
        if job:
            job.advanced.connect(self._advance)

    def show_past(self, past: Replay | None) -> None:
        if past or self.past:
            self.past = past
            self.update()

    def _update_preview(self) -> None:
        if self.preview:
            self.update_box(self.preview.area.box) if self._quiet else self.update()

    def _advance(self, news: News) -> None:
        if self.preview:
            self.preview.follow(news)
            self.pictures.uncover(self.preview.area)
            self._update_preview()

    def paint_picture(self, painter: QPainter, visible: Box) -> None:
        def before() -> None:
            self.draw_tiles(painter, self.pictures.original, visible)

        def after() -> None:
            if fill := None if self.sketch else self.past or self.preview:
                fill.paint_picture(painter, self, visible, self.show_overlays and not self._quiet)
            else:
                self.draw_tiles(painter, self.sketch or self.pictures.current, visible)
            if (self.show_marks or self.dragging) and any(self._document.layers.values()):
                self.draw_tiles(painter, self.pictures.marks, visible)
            if self.proposal and self.show_marks:
                self.draw_tiles(painter, self.proposal, visible)
            if self.highlighted:
                self.draw_tiles(painter, self.highlighted.tiles, visible)

        if "original" in self._held:
            before()
        elif self.wipe:
            self.wipe.paint_sides(painter, before, after)
        else:
            after()

    def paint_over(self, painter: QPainter) -> None:
        if "original" in self._held:
            tag(painter, "Original", QPointF(8, 8))
            return
        transform = self.to_widget()
        for guide in self._document.state.guides if self.show_marks else ():
            outline(painter, polyline([transform.map(QPointF(x + 0.5, y + 0.5)) for x, y in guide]), "#ffb020", 2)
        if self.highlighted:
            self.highlighted.paint_boxes(painter, transform)
        if (fill := self.past or self.preview) and self.show_overlays and not self._quiet:
            fill.paint_over(painter, self)
        if self.wipe:
            self.wipe.paint_line(painter, "Before", "After")
        self.tool.paint(painter, transform, None if self._held or self.panning else self._pointer)

    def pans_with(self, button: Qt.MouseButton) -> bool:
        return button == Qt.MouseButton.MiddleButton or (button == _LEFT and "pan" in self._held)

    def _point(self, event: QMouseEvent | QTabletEvent) -> Pointer:
        """Modifiers are read from each event and never remembered, so none can stick."""
        at = self.to_photo(event.position())
        alt = bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
        pen_reversed = isinstance(event, QTabletEvent) and event.pointerType() == QPointingDevice.PointerType.Eraser
        pointer = Pointer(
            at=(at.x(), at.y()),
            scale=self.scale,
            visible=self.visible_box(),
            pressure=event.pressure() if isinstance(event, QTabletEvent) and event.buttons() else None,
            erasing=self.subtracting or alt or pen_reversed,
            straight=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier),
        )
        self._move_pointer(pointer)
        return pointer

    def _move_pointer(self, pointer: Pointer | None) -> None:
        for place in filter(None, (self._pointer, pointer)):
            reach = self.tool.reach(place)
            self.update_box(reach) if reach else self.update()
        self._pointer = pointer
        self.tool.hover(pointer)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.highlight(())
        if self.pans_with(event.button()):
            super().mousePressEvent(event)
        elif event.button() == _LEFT and self.wipe and self.wipe.is_at(event.position()):
            self.wipe.dragging = True
        elif event.button() == _LEFT:
            self._press(self._point(event))
        self._show_cursor(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self.tool.confirm():
            self.mousePressEvent(event)
        self.update()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        super().mouseMoveEvent(event)
        pointer = self._point(event)
        if self.wipe and self.wipe.dragging:
            self.wipe.move_to(event.position().x())
        elif self.dragging and not self.panning:
            self.tool.drag(pointer)
        self._show_cursor(event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        if self.wipe:
            self.wipe.dragging = False
        if event.button() == _LEFT:
            self._release(self._point(event))
        self._show_cursor(event.position())

    def tabletEvent(self, event: QTabletEvent) -> None:
        on_wipe = self.wipe and self.wipe.is_at(event.position())
        if event.type() == QEvent.Type.TabletPress and event.button() == _LEFT and not self._held and not on_wipe:
            self._press(self._point(event))
        elif not self.dragging:
            event.ignore()  # Qt sends it again as a mouse event.
            return
        elif event.type() == QEvent.Type.TabletMove:
            self.tool.drag(self._point(event))
        else:
            self._release(self._point(event))
        event.accept()

    def _press(self, pointer: Pointer) -> None:
        self._release(pointer)
        self.dragging = True
        self.tool.press(pointer)
        self._update_hidden_marks()

    def _release(self, pointer: Pointer | None) -> None:
        if self.dragging and pointer:
            self.dragging = False
            self.tool.release(pointer)
            self._update_hidden_marks()
            self.tool_released.emit()

    def _update_hidden_marks(self) -> None:
        """They show for the length of a drag."""
        if not self.show_marks:
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _HELD_KEYS:
            self._hold(self._held | {_HELD_KEYS[Qt.Key(event.key())]})
        elif not (self.wipe and self.wipe.take_key(event.key())):
            super().keyPressEvent(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() in _HELD_KEYS and not event.isAutoRepeat():
            self._hold(self._held - {_HELD_KEYS[Qt.Key(event.key())]})

    def focusOutEvent(self, event: QFocusEvent) -> None:
        """The release of a key or a button would now go elsewhere."""
        self._hold(set())
        self._release(self._pointer)

    def enterEvent(self, event: QEnterEvent) -> None:
        if not isinstance(QApplication.focusWidget(), QAbstractSpinBox | QLineEdit):
            self.setFocus()

    def leaveEvent(self, event: QEvent) -> None:
        if not self.dragging:
            self._move_pointer(None)

    def _hold(self, held: set[str]) -> None:
        if held != self._held:
            self._held = held
            self._show_cursor()
            self.update()

    def _show_cursor(self, at: QPointF | None = None) -> None:
        shape = self.tool.cursor(self._pointer) if self._pointer else Qt.CursorShape.CrossCursor
        if self.panning or "pan" in self._held:
            shape = Qt.CursorShape.ClosedHandCursor if self.panning else Qt.CursorShape.OpenHandCursor
        elif self.wipe and at is not None and self.wipe.is_at(at) and not self.dragging:
            shape = Qt.CursorShape.SplitHCursor
        if shape != self.cursor().shape():
            self.setCursor(shape)
