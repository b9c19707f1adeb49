"""A running fill as the user sees it: its pixels, its front, and the patch that has just landed."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from app.canvas.drawing import box_path, outline, polyline
from app.canvas.pictures import photo_render, tint_render
from app.canvas.tiles import Tiles
from app.canvas.view import PictureView
from app.jobs.fill_job import FillJob, News
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.engine.step import Step

_TARGET, _SOURCE, _FRONT = "#ffd23f", "#2ee6a8", (255, 255, 255)
_MOST_BYTES = 16 << 20


class Preview:
    def __init__(self, job: FillJob, photo: Box, under: Tiles) -> None:
        self._job, self.area = job, job.request.marks.mask
        self.step: Step | None = None
        self.tiles = Tiles(photo, photo_render(self._read), base=under, most_bytes=_MOST_BYTES)
        self._front = Tiles(photo, tint_render([(self._front_in, _FRONT)], 0.9), overlay=True, most_bytes=_MOST_BYTES)

    def follow(self, news: News) -> None:
        for box in news.changed.values() if self.step else [self.area.box]:
            self.tiles.invalidate(box)
            self._front.invalidate(box.grown(1))
        self.step = news.step

    def _read(self, box: Box) -> Array:
        assert self._job.working
        return self._job.working.read(box)

    def _front_in(self, box: Box) -> Mask | None:
        front, wide = self._job.front, box.grown(1)
        shared = front and wide.intersection(front.box)
        if not front or not shared or not shared.area:
            return None
        left = np.zeros((wide.height, wide.width), bool)
        left[shared.relative_to(wide).slices] = front.unfilled[shared.relative_to(front.box).slices]
        return left[1:-1, 1:-1] & ~(left[:-2, 1:-1] & left[2:, 1:-1] & left[1:-1, :-2] & left[1:-1, 2:])

    def paint_front(self, painter: QPainter, view: PictureView, visible: Box) -> None:
        if self.step and self.step.kind == "patch":
            view.draw_tiles(painter, self._front, visible)

    def paint_patches(self, painter: QPainter, view: PictureView) -> None:
        if not self.step or not self.step.target:
            return
        target = view.to_widget().mapRect(QRectF(*self.step.target))
        if self.step.source:
            source = view.to_widget().mapRect(QRectF(*self.step.source))
            outline(painter, polyline([source.center(), target.center()]), _SOURCE, 0.8)
            outline(painter, box_path(source), _SOURCE, 1.6)
        outline(painter, box_path(target), _TARGET, 1.6)
