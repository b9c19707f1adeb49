"""A soft brush that copies from another part of the photo."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QPainter, QTransform
from PySide6.QtWidgets import QWidget

from app.canvas.drawing import outline
from app.canvas.pictures import bgra_image, photo_render
from app.canvas.tiles import Tiles
from app.canvas.tool import Pointer
from app.document import shapes
from app.tools.brush import RoundTool
from app.tools.tool import Context
from app.ui.widgets import button, check_box, holder, row
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.project.edits.clone import CloneEdit
from inpaint_core.retouch.clone import CloneRecipe, cloned
from inpaint_core.retouch.frame import Point, mapped

_FEATHER = 0.6  # of the radius
_SOURCE_COLOUR = "#2ee6a8"
_LARGEST_PREVIEW = 200  # pixels a side; a wider tip is previewed from every few pixels


class CloneBrush(RoundTool):
    """The first stroke after picking a source fixes the offset, and later strokes keep it."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._source: Point | None = None
        self._target: Point | None = None
        self._dabs: list[Area] | None = None
        self._recipe = CloneRecipe((0, 0), (0, 0))

    def controls(self) -> QWidget:
        preferences = self.context.preferences
        mirror = check_box(
            "Mirror", preferences.clone_mirror, "Copy left to right, so that one eye can rebuild the other"
        )
        match = check_box("Match Tone", preferences.clone_match, "Give the copy the brightness and colour around it")
        return holder(row(button("New Source", self._forget_source, "Then click it. Or Alt-click it."), mirror, match))

    def _forget_source(self) -> None:
        self._source = self._target = None

    def _recipe_at(self, pointer: Pointer) -> CloneRecipe:
        assert self._source
        preferences = self.context.preferences
        feather = _FEATHER * preferences.brush_size.value / 2
        mirror = self._across() if preferences.clone_mirror.value else None
        return CloneRecipe(self._source, self._target or pointer.at, mirror, feather, preferences.clone_match.value)

    def _across(self) -> float:
        """The direction in the original that runs from left to right on the screen."""
        frame = self.document.frame
        x, y = np.array(frame.shown_size) / 2
        dx, dy = np.diff(frame.to_original([(x, y), (x + 1, y)]), axis=0)[0]
        return round(math.degrees(math.atan2(dy, dx)), 3)

    def press(self, pointer: Pointer) -> None:
        if pointer.erasing or not self._source:
            self._source = pointer.at
            self._target = None
            return
        self._recipe = self._recipe_at(pointer)
        self._target = self._recipe.target
        self._dabs = []
        canvas = self.context.canvas
        canvas.sketch = Tiles(self.document.bounds, photo_render(self._sketch_of), base=canvas.pictures.current)
        self._add(self.start(pointer))

    def drag(self, pointer: Pointer) -> None:
        if self._dabs is not None:
            self._add(self.sweep(pointer))

    def _add(self, dabs: list[Area]) -> None:
        canvas = self.context.canvas
        assert self._dabs is not None and canvas.sketch
        for dab in filter(None, dabs):
            self._dabs.append(dab)
            canvas.sketch.invalidate(dab.box)
            canvas.update_box(dab.box)

    def _sketch_of(self, box: Box) -> Array:
        """The stroke so far. Only what is near `box` counts, so the cost does not grow as the stroke does."""
        pixels = self.document.pixels
        near = box.grown(math.ceil(self._recipe.feather) + 1).intersection(self.document.bounds)
        mask = np.zeros((near.height, near.width), bool)
        for dab in self._dabs or ():
            if dab.box.intersection(near).area:
                mask |= dab.mask(near)
        picture = pixels[near.slices].copy()
        if area := Area.of(mask, near.x, near.y):
            picture[area.box.relative_to(near).slices] = cloned(pixels, area, self._recipe)
        return picture[box.relative_to(near).slices]

    def release(self, pointer: Pointer) -> None:
        if self._dabs is None:
            return
        try:
            if area := Area.union(self._dabs + self.finish(pointer)):
                make = partial(CloneEdit.made, self.document.pixels, area, self._recipe)
                self.document.add_stroke(self.context.wait("Cloning…", make))
        finally:
            self.cancel()

    def cancel(self) -> bool:
        dabs = self._dabs
        self._dabs = None
        self.context.canvas.sketch = None
        self.context.canvas.update()
        return dabs is not None

    def cursor(self, pointer: Pointer) -> Qt.CursorShape:
        """The cross would hide the middle of the preview."""
        return Qt.CursorShape.BlankCursor if self._source and not pointer.erasing else Qt.CursorShape.CrossCursor

    def reach(self, pointer: Pointer) -> Box | None:
        return None

    def paint(self, painter: QPainter, transform: QTransform, pointer: Pointer | None) -> None:
        if pointer and self._source and not pointer.erasing:
            recipe = self._recipe_at(pointer)
            if self._dabs is None:
                self._paint_preview(painter, transform, pointer, recipe)
            x, y = mapped(recipe.matrix, pointer.at)[0]
            outline(painter, self.tip((x, y), pointer, transform), _SOURCE_COLOUR, 1)
        super().paint(painter, transform, pointer)

    def _paint_preview(self, painter: QPainter, transform: QTransform, pointer: Pointer, recipe: CloneRecipe) -> None:
        stride = 1 + int(2 * self.radius(pointer) // _LARGEST_PREVIEW)
        pixels = self.document.pixels[::stride, ::stride]
        at, source, target = ((x / stride, y / stride) for x, y in (pointer.at, recipe.source, recipe.target))
        radius = self.radius(pointer) / stride
        if dab := Area.union(list(shapes.line(at, at, (radius, radius), Box.of(pixels)))):
            copy = cloned(pixels, dab, replace(recipe, source=source, target=target, feather=recipe.feather / stride))
            painter.save()
            painter.setClipPath(self.tip(pointer.at, pointer, transform))
            painter.setTransform(QTransform.fromScale(stride, stride) * transform)
            painter.drawImage(QPointF(dab.box.x, dab.box.y), bgra_image(self.context.canvas.pictures.look.show(copy)))
            painter.restore()
