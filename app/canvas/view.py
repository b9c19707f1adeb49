"""A widget that shows tiles through a viewport, and pans and zooms."""

import math
from collections.abc import Callable
from functools import cache

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt
from PySide6.QtGui import (
    QBrush,
    QColor,
    QGuiApplication,
    QImage,
    QInputDevice,
    QKeyEvent,
    QMouseEvent,
    QNativeGestureEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QShowEvent,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from app.canvas.tiles import Tiles
from app.canvas.viewport import Viewport
from inpaint_core.base.box import Box

_LARGEST_FIT = 16
_NOTCH = 120
_ARROWS = {Qt.Key.Key_Left: (1, 0), Qt.Key.Key_Right: (-1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}


@cache
def _chequers() -> QImage:
    image = QImage(16, 16, QImage.Format.Format_RGB32)
    image.fill(QColor("#c8c8c8"))
    with QPainter(image) as painter:
        for corner in (0, 8):
            painter.fillRect(corner, corner, 8, 8, QColor("#f0f0f0"))
    return image


class PictureView(QWidget):
    fit_margin = 12

    def __init__(self, viewport: Viewport, transparent: bool) -> None:
        super().__init__()
        self.viewport = viewport
        self._transparent = transparent
        self._grabbed: QPointF | None = None
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(120, 80)
        viewport.changed.connect(self.update)

    @property
    def scale(self) -> float:
        """Widget units for one pixel of the photo."""
        return self.viewport.zoom / self.devicePixelRatioF()

    def from_framed(self) -> QTransform:
        """To the widget. The picture's corner is put on a screen pixel, which keeps 100 % sharp."""
        ratio = self.devicePixelRatioF()
        corner = QRectF(self.rect()).center() - self.viewport.to_framed.map(self.viewport.centre) * self.scale
        x, y = round(corner.x() * ratio) / ratio, round(corner.y() * ratio) / ratio
        return QTransform(self.scale, 0, 0, self.scale, x, y)

    def to_widget(self) -> QTransform:
        """From the original."""
        return self.viewport.to_framed * self.from_framed()

    def to_photo(self, point: QPointF) -> QPointF:
        """To the original. Through a slanted frame, a point far outside could land beyond the horizon."""
        at = self.from_framed().inverted()[0].map(point)
        if not self.viewport.to_framed.isAffine():
            extent = self.viewport.extent
            at = QPointF(
                min(max(at.x(), extent.left()), extent.right()), min(max(at.y(), extent.top()), extent.bottom())
            )
        return self.viewport.to_photo(at)

    def visible_box(self, rect: QRectF | None = None) -> Box:
        framed = self.from_framed().inverted()[0].mapRect(rect or QRectF(self.rect())).intersected(self.viewport.extent)
        shown = self.viewport.to_framed.inverted()[0].mapRect(framed)
        box = Box.between(
            math.floor(shown.left()), math.floor(shown.top()), math.ceil(shown.right()), math.ceil(shown.bottom())
        )
        return box.intersection(self.viewport.photo)

    def update_box(self, box: Box) -> None:
        self.update(self.to_widget().mapRect(QRectF(*box)).toAlignedRect().adjusted(-3, -3, 3, 3))

    def fit(self, box: Box | None = None) -> None:
        box = box or self.viewport.photo
        part = self.viewport.framed(box)
        margin = 2 * self.fit_margin
        scale = min((self.width() - margin) / part.width(), (self.height() - margin) / part.height())
        zoom = min(scale * self.devicePixelRatioF(), _LARGEST_FIT)
        self.viewport.move(self.viewport.to_photo(part.center()), zoom, fitted=box)

    def zoom_to(self, zoom: float) -> None:
        """About the pointer if it is over the view."""
        pointer = self.to_photo(QPointF(self.mapFromGlobal(self.cursor().pos())))
        self.viewport.zoom_at(pointer if self.underMouse() else self.viewport.centre, zoom)

    def pan_by(self, movement: QPointF) -> None:
        self.viewport.shift(-movement / self.scale)

    def pans_with(self, button: Qt.MouseButton) -> bool:
        return button in (Qt.MouseButton.LeftButton, Qt.MouseButton.MiddleButton)

    @property
    def panning(self) -> bool:
        return self._grabbed is not None

    def paint_picture(self, painter: QPainter, visible: Box) -> None:
        """Draw in photo coordinates, clipped to the photo."""

    def paint_over(self, painter: QPainter) -> None:
        """Draw in widget coordinates."""

    def draw_tiles(self, painter: QPainter, tiles: Tiles, visible: Box) -> None:
        if not tiles.draw(painter, visible, self.viewport.zoom):
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            dark = self.palette().window().color().lightness() < 128
            painter.fillRect(event.rect(), QColor("#1e1e1e" if dark else "#8c8c8c"))
            photo = self.from_framed().mapRect(self.viewport.extent)
            if self._transparent:
                painter.fillRect(photo.intersected(QRectF(event.rect())), QBrush(_chequers()))
            painter.save()
            painter.setClipRect(photo)
            painter.setTransform(self.to_widget())
            self.paint_picture(painter, self.visible_box(QRectF(event.rect()).adjusted(-2, -2, 2, 2)))
            painter.restore()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_over(painter)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.keep_fitted()

    def showEvent(self, event: QShowEvent) -> None:
        self.keep_fitted()

    def keep_fitted(self) -> None:
        if self.viewport.fitted and self.isVisible():  # A hidden view may share the viewport.
            self.fit(self.viewport.fitted)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if _is_from_fingers(event) and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.pan_by(
                QPointF(event.pixelDelta()) if not event.pixelDelta().isNull() else QPointF(event.angleDelta()) / 2
            )
        elif event.angleDelta().y():
            self.viewport.zoom_at(
                self.to_photo(event.position()), self.viewport.zoom * 1.25 ** (event.angleDelta().y() / _NOTCH)
            )
        else:
            self.pan_by(QPointF(event.angleDelta()) / 2)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QNativeGestureEvent) and event.gestureType() == Qt.NativeGestureType.ZoomNativeGesture:
            self.viewport.zoom_at(self.to_photo(event.position()), self.viewport.zoom * (1 + event.value()))
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            self.pan_by(QPointF(*_ARROWS[Qt.Key(event.key())]) * 60)
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.pans_with(event.button()):
            self._grabbed = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grabbed is not None and event.buttons():
            self.pan_by(event.position() - self._grabbed)
            self._grabbed = event.position()
        else:
            self._grabbed = None

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grabbed = None


def view_handlers(view: PictureView) -> dict[str, Callable[[], object]]:
    return {
        "zoom_in": lambda: view.zoom_to(view.viewport.next_stop(inwards=True)),
        "zoom_out": lambda: view.zoom_to(view.viewport.next_stop(inwards=False)),
        "fit": view.fit,
        "actual": lambda: view.zoom_to(1.0),
    }


def _is_from_fingers(event: QWheelEvent) -> bool:
    """Fingers scroll in phases, except on X11. Wayland and XWayland call every device a touchpad, even a mouse."""
    if event.phase() != Qt.ScrollPhase.NoScrollPhase:
        return True
    whole_notches = not event.angleDelta().x() % _NOTCH and not event.angleDelta().y() % _NOTCH
    on_wayland = QGuiApplication.platformName().startswith("wayland")
    return event.deviceType() == QInputDevice.DeviceType.TouchPad and not whole_notches and not on_wayland
