"""The lasso, the rectangle and the guide line."""

import cv2
import numpy as np

from app.canvas.tool import Pointer
from app.document import shapes
from app.tools.drawn import CLICK, BoxTool, LineTool
from app.tools.tool import Context
from inpaint_core.project.marks import Guide
from inpaint_core.retouch.frame import Corners, Point

_GUIDE_TOLERANCE = 1.5  # pixels that a simplified guide may stray from the drawn one


class Lasso(LineTool):
    def finish(self, points: list[Point], erasing: bool) -> None:
        if len(points) > 2:
            self.document.mark("Lasso", shapes.polygon(points, self.document.bounds), not erasing)


class Rectangle(BoxTool):
    def __init__(self, context: Context) -> None:
        super().__init__(context, self._mark)

    def _mark(self, corners: Corners, erasing: bool) -> None:
        self.document.mark("Rectangle", shapes.quadrilateral(corners, self.document.bounds), not erasing)


class GuideTool(LineTool):
    def press(self, pointer: Pointer) -> None:
        if not pointer.erasing:
            super().press(pointer)
            return
        reach = 3 * CLICK / pointer.scale
        kept = [guide for guide in self.document.state.guides if _distance(guide, pointer.at) > reach]
        self.document.set_guides("Remove Guide", kept)

    def finish(self, points: list[Point], erasing: bool) -> None:
        centres = np.array(points, np.float32) - 0.5  # The engine's coordinates are those of pixel centres.
        line = cv2.approxPolyDP(centres, _GUIDE_TOLERANCE, closed=False).reshape(-1, 2).tolist()
        if len(line) > 1:
            self.document.set_guides("Draw Guide", [*self.document.state.guides, tuple((x, y) for x, y in line)])


def _distance(guide: Guide, point: Point) -> float:
    there_and_back = np.array(guide + guide[::-1], np.float32)
    return abs(cv2.pointPolygonTest(there_and_back, point, measureDist=True))
