"""Which part of the photo is shown, and how large. Several views may share one."""

from PySide6.QtCore import QObject, QPointF, QRectF, Signal
from PySide6.QtGui import QTransform

from inpaint_core.base.box import Box
from inpaint_core.retouch.frame import Frame

_LARGEST = 64.0
_SMALLEST = 1 / 128
_PERSPECTIVE_SURROUND = 0.3  # of a slanted frame's size; further out, the photo may run off to infinity
_STOPS = sorted({stop * 2.0**power for power in range(-7, 7) for stop in (1, 1.5)})


class Viewport(QObject):
    changed = Signal()

    def __init__(self, photo: Box, frame: Frame | None = None) -> None:
        super().__init__()
        self.photo = photo
        self.zoom = 1.0
        """Screen pixels for one of the photo, so that 100 % is exact at any display scale."""
        self.centre = QPointF(photo.width / 2, photo.height / 2)
        self.fitted: Box | None = photo
        """While set, views keep this box in sight as they are resized."""
        self.set_frame(frame or Frame.whole(photo))

    def set_frame(self, frame: Frame, surround: bool = False) -> None:
        """See the photo through a frame, perhaps with what lies around it."""
        matrix = frame.matrix / frame.matrix[2, 2]
        matrix[2, :2] = matrix[2, :2].round(12)
        self.to_framed = QTransform(*matrix.T.ravel().tolist())
        inside = QRectF(0, 0, *frame.shown_size)
        self.extent = inside
        """What is shown, in the framed picture's coordinates."""
        if surround and self.to_framed.isAffine():
            self.extent = self.to_framed.mapRect(QRectF(*self.photo)).united(inside)
        elif surround:
            margin = _PERSPECTIVE_SURROUND * min(frame.size)
            self.extent = inside.adjusted(-margin, -margin, margin, margin)
        self.move(self.centre, self.zoom, self.fitted)

    def framed(self, box: Box) -> QRectF:
        """The part of the extent that shows a box of the photo."""
        part = self.to_framed.mapRect(QRectF(*box)).intersected(self.extent)
        return self.extent if box == self.photo or part.isEmpty() else part

    def to_photo(self, framed: QPointF) -> QPointF:
        return self.to_framed.inverted()[0].map(framed)

    def move(self, centre: QPointF, zoom: float, fitted: Box | None = None) -> None:
        self.zoom = self.limited(zoom)
        self.fitted = fitted
        at = self.to_framed.map(centre)
        extent = self.extent
        x = min(max(at.x(), extent.left()), extent.right())
        y = min(max(at.y(), extent.top()), extent.bottom())
        self.centre = self.to_photo(QPointF(x, y))
        self.changed.emit()

    @staticmethod
    def limited(zoom: float) -> float:
        return min(max(zoom, _SMALLEST), _LARGEST)

    def zoom_at(self, anchor: QPointF, zoom: float) -> None:
        """`anchor`, a point of the photo, stays where it is on the screen."""
        zoom = self.limited(zoom)
        fixed = self.to_framed.map(anchor)
        self.move(self.to_photo(fixed + (self.to_framed.map(self.centre) - fixed) * (self.zoom / zoom)), zoom)

    def shift(self, by: QPointF) -> None:
        """By a distance in the framed picture."""
        self.move(self.to_photo(self.to_framed.map(self.centre) + by), self.zoom)

    def next_stop(self, inwards: bool) -> float:
        if inwards:
            return next((stop for stop in _STOPS if stop > self.zoom * 1.01), _LARGEST)
        return next((stop for stop in reversed(_STOPS) if stop < self.zoom / 1.01), _SMALLEST)
