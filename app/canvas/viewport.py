"""Which part of the photo is shown, and how large. Several views may share one."""

from PySide6.QtCore import QObject, QPointF, Signal

from inpaint_core.base.box import Box

_LARGEST, _SMALLEST = 64.0, 1 / 128
_STOPS = sorted({stop * 2.0**power for power in range(-7, 7) for stop in (1, 1.5)})


class Viewport(QObject):
    changed = Signal()

    def __init__(self, photo: Box) -> None:
        super().__init__()
        self.photo = photo
        self.zoom = 1.0
        """Screen pixels for one of the photo, so that 100 % is exact at any display scale."""
        self.centre = QPointF(photo.width / 2, photo.height / 2)
        self.fitted: Box | None = photo
        """While set, views keep this box in sight as they are resized."""

    def move(self, centre: QPointF, zoom: float, fitted: Box | None = None) -> None:
        self.zoom, self.fitted = self.limited(zoom), fitted
        self.centre = QPointF(min(max(centre.x(), 0), self.photo.width), min(max(centre.y(), 0), self.photo.height))
        self.changed.emit()

    @staticmethod
    def limited(zoom: float) -> float:
        return min(max(zoom, _SMALLEST), _LARGEST)

    def zoom_at(self, anchor: QPointF, zoom: float) -> None:
        """`anchor`, a point of the photo, stays where it is on the screen."""
        zoom = self.limited(zoom)
        self.move(anchor + (self.centre - anchor) * (self.zoom / zoom), zoom)

    def next_stop(self, inwards: bool) -> float:
        if inwards:
            return next((stop for stop in _STOPS if stop > self.zoom * 1.01), _LARGEST)
        return next((stop for stop in reversed(_STOPS) if stop < self.zoom / 1.01), _SMALLEST)
