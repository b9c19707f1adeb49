"""A fill as the user sees it, while it runs or at a moment of its past: its pixels, and what is still to do."""

from collections.abc import Callable, Iterable

import numpy as np
from PySide6.QtGui import QPainter

from app.canvas.colours import Colour
from app.canvas.insights import paint_moment
from app.canvas.pictures import photo_render, tint_render
from app.canvas.tiles import Tiles
from app.canvas.view import PictureView
from app.jobs.fill_job import FillJob, News
from app.jobs.recording import Moment, Recording
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.engine.progress import FINAL, OPEN
from inpaint_core.engine.step import Step

_FRONT = (255, 255, 255)
_FRONT_OPACITY = 0.9
_OPEN_OPACITY = 0.5  # as the mask's
_ROUGH_OPACITY = 0.16
_MOST_BYTES = 16 << 20


def _overlay(photo: Box, mask_in: Callable[[Box], Mask], colour: Colour, opacity: float) -> Tiles:
    return Tiles(photo, tint_render([(mask_in, colour)], opacity), overlay=True, most_bytes=_MOST_BYTES)


class FillPicture:
    """Watched, a fill is as coarse as its level, and tinted like the mask where it is open, and faintly where rough."""

    def __init__(self, area: Area, photo: Box, under: Tiles, tint: Colour, opacity: float = _OPEN_OPACITY) -> None:
        self.area = area
        self.moment: Moment | None = None
        self._tiles = Tiles(photo, photo_render(self._pixels), base=under, most_bytes=_MOST_BYTES)
        self._open = _overlay(photo, lambda box: self._stages(box) == OPEN, tint, opacity)
        self._rough = _overlay(photo, lambda box: self._stages(box) < FINAL, tint, _ROUGH_OPACITY)
        self._front = _overlay(photo, self._front_in, _FRONT, _FRONT_OPACITY)
        self._under = under

    @property
    def watched(self) -> bool:
        return bool(self.moment and self.moment.insight)

    def paint_picture(self, painter: QPainter, view: PictureView, visible: Box, overlays: bool) -> None:
        """In the photo's coordinates."""
        if not self.moment:
            view.draw_tiles(painter, self._under, visible)
            return
        # Tiles that are made for a zoom of 1/4 have the pixels of a level of that size.
        zoom = view.viewport.zoom if self.moment.scale == 1 else min(view.viewport.zoom, 1 / self.moment.scale)
        if not self._tiles.draw(painter, visible, zoom):
            view.update()
        if overlays and self.watched:
            view.draw_tiles(painter, self._open, visible)
            if self.moment.scale == 1:  # A coarse level looks unfinished by itself.
                view.draw_tiles(painter, self._rough, visible)
        if overlays and self.moment.target:
            view.draw_tiles(painter, self._front, visible)

    def paint_over(self, painter: QPainter, view: PictureView) -> None:
        """In the view's coordinates."""
        if self.moment:
            paint_moment(painter, view.to_widget(), self.moment)

    def _invalidate(self, boxes: Iterable[Box]) -> None:
        for box in boxes:
            for tiles in (self._tiles, self._open, self._rough):
                tiles.invalidate(box)
            self._front.invalidate(box.grown(1))

    def _pixels(self, box: Box) -> Array:
        raise NotImplementedError

    def _stages(self, box: Box) -> Array:
        raise NotImplementedError

    def _front_in(self, box: Box) -> Mask:
        """The pixels beside one that has come further. A rough part's outline is not its front."""
        wide = box.grown(1)
        stages = self._stages(wide)
        own = stages[1:-1, 1:-1]
        stages = np.where(self.area.mask(wide), stages, np.uint8(OPEN + 1))
        sides = (stages[:-2, 1:-1], stages[2:, 1:-1], stages[1:-1, :-2], stages[1:-1, 2:])
        return np.asarray(own < np.maximum.reduce(sides))


class Preview(FillPicture):
    """Of a job that is running or has just ended."""

    def __init__(self, job: FillJob, photo: Box, under: Tiles, tint: Colour, opacity: float = _OPEN_OPACITY) -> None:
        super().__init__(job.request.marks.mask, photo, under, tint, opacity)
        self._job = job
        self.step: Step | None = None

    def follow(self, news: News) -> None:
        was_watched = self.watched
        if news.moment:
            self.moment = news.moment
        elif not (self._job.pace and (self._job.pace.watching or (self._job.pace.brief and was_watched))):
            self.moment = Moment.of(news.step)
        first = not self.step
        self._invalidate([self.area.box] if first or self.watched != was_watched else news.changed.values())
        self.step = news.step

    def finish(self) -> None:
        """Show the result alone."""
        self.moment = Moment("")

    def _pixels(self, box: Box) -> Array:
        assert self._job.working
        return self._job.progress.pixels(box) if self.watched and self._job.progress else self._job.working.read(box)

    def _stages(self, box: Box) -> Array:
        progress = self._job.progress
        return progress.stages(box) if progress else np.full((box.height, box.width), FINAL, np.uint8)


class Replay(FillPicture):
    """Of a recording. `photo` gives the pixels outside the hole."""

    def __init__(self, recording: Recording, photo: Array, under: Tiles, tint: Colour) -> None:
        super().__init__(recording.area, Box.of(photo), under, tint)
        self._recording = recording
        self._photo = photo
        self._serial = 0
        self._invalidate([self.area.box])

    def show(self, moment: Moment) -> None:
        self._invalidate(list(self._recording.differences(self._serial, moment.serial)))
        self.moment = moment
        self._serial = moment.serial

    def _pixels(self, box: Box) -> Array:
        return self._recording.pixels(self._serial, box, self._photo)

    def _stages(self, box: Box) -> Array:
        return self._recording.stages(self._serial, box)
