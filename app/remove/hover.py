"""Outlining what a click would take, before it is made."""

import cv2
import numpy as np
from PySide6.QtCore import QObject, QPointF, QTimer, Signal
from PySide6.QtGui import QPainterPath

from app.jobs.worker import Worker
from app.remove.selection import Gesture, answer
from app.remove.selector import Selector
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.models import store
from inpaint_core.models.catalogue import SAM2

_REST_MS = 40
_TOLERANCE = 0.7  # pixels that an outline may stray


def contours_of(area: Area) -> list[Array]:
    if not area:
        return []
    found = cv2.findContours(area.mask().view(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE, offset=area.box[:2])
    return [cv2.approxPolyDP(contour, _TOLERANCE, closed=True)[:, 0] + 0.5 for contour in found[0]]


def path_of(contours: list[Array]) -> QPainterPath:
    path = QPainterPath()
    for contour in contours:
        path.addPolygon([QPointF(x, y) for x, y in contour.tolist()])
        path.closeSubpath()
    return path


class Hover(QObject):
    """One question at a time, and always the newest."""

    changed = Signal()

    def __init__(self, selector: Selector) -> None:
        super().__init__(selector)
        self._selector = selector
        self._click: Gesture | None = None
        self._shown: Gesture | None = None
        self._worker: Worker | None = None
        self.path = QPainterPath()
        """In the photo."""
        self._rest = QTimer(self, singleShot=True, interval=_REST_MS)
        self._rest.timeout.connect(self._ask)
        selector.study.changed.connect(self._rest.start)

    def follow(self, click: Gesture | None) -> None:
        self._click = click
        if click:
            if not self._rest.isActive():
                self._rest.start()
        elif self._shown:
            self._shown = None
            self._show([])

    def _ask(self) -> None:
        click, selector = self._click, self._selector
        can_answer = selector.study.ready and store.is_installed(SAM2) and not selector.gestures
        if click and click != self._shown and can_answer and not self._worker:
            self._shown = click
            scene = selector.selected.scene
            self._worker = Worker(lambda _: contours_of(answer(scene, click, lambda _: None).thing.area))
            self._worker.succeeded.connect(self._answered)
            self._worker.failed.connect(self._failed)
            self._worker.begin()

    def _answered(self, contours: list[Array]) -> None:
        self._worker = None
        self._show(contours if self._shown else [])
        self._ask()

    def _failed(self) -> None:
        """The click will say why."""
        self._answered([])

    def _show(self, contours: list[Array]) -> None:
        self.path = path_of(contours)
        self.changed.emit()
