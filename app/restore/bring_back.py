"""A brush that shows the original again, through every edit."""

import numpy as np

from app.canvas.pictures import photo_render
from app.canvas.tiles import Tiles
from app.canvas.tool import Pointer
from app.tools.brush import RoundTool
from app.tools.tool import Context
from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, copy_where
from inpaint_core.base.box import Box
from inpaint_core.project.edits.bring_back import BringBackEdit


class BringBackBrush(RoundTool):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._dabs: list[Area] | None = None

    def press(self, pointer: Pointer) -> None:
        canvas = self.context.canvas
        self._dabs = []
        canvas.sketch = Tiles(self.document.bounds, photo_render(self._sketch_of), base=canvas.pictures.current)
        self._add(self.start(pointer))

    def drag(self, pointer: Pointer) -> None:
        self._add(self.sweep(pointer))

    def release(self, pointer: Pointer) -> None:
        if self._dabs is None:
            return
        document = self.document
        area = Area.union(self._dabs + self.finish(pointer))
        self.cancel()
        if area and (document.pixels[area.points()] != document.ground[area.points()]).any():
            document.add_stroke(BringBackEdit.made(document.ground, area))
        elif not document.edits:
            self.context.say("Bring Back undoes mends and fills where you paint. This photo has none yet.")

    def cancel(self) -> bool:
        dabs = self._dabs
        self._dabs = self.context.canvas.sketch = None
        self.context.canvas.update()
        return dabs is not None

    def _add(self, dabs: list[Area]) -> None:
        canvas = self.context.canvas
        if self._dabs is not None and canvas.sketch:
            for dab in filter(None, dabs):
                self._dabs.append(dab)
                canvas.sketch.invalidate(dab.box)
                canvas.update_box(dab.box)

    def _sketch_of(self, box: Box) -> Array:
        mask = np.zeros((box.height, box.width), bool)
        for dab in self._dabs or ():
            if dab.box.intersection(box).area:
                mask |= dab.mask(box)
        picture = np.atleast_3d(self.document.pixels[box.slices]).copy()
        copy_where(picture, np.atleast_3d(self.document.ground[box.slices]), mask)
        return picture
