"""A fill as someone who watches it should see it: with the hole still open where only a start has been made."""

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, copy_where
from inpaint_core.base.box import Box
from inpaint_core.engine.step import Step
from inpaint_core.engine.stream import StepStream

OPEN = 0
FINAL = 255


class Progress:
    """Each pixel of `area` has a stage, from OPEN to FINAL. One thread may follow while another reads."""

    def __init__(self, stream: StepStream, area: Area) -> None:
        self.stream = stream
        self.area = area
        self._stages = np.zeros((area.box.height, area.box.width), np.uint8)

    def follow(self, step: Step) -> None:
        """Take in the stream's latest step."""
        assert self.stream.landing
        if stage := self.stream.landing.stage:
            part = self._stages[step.box.relative_to(self.area.box).slices]
            np.copyto(part, np.uint8(max(1, round(stage * FINAL))), where=self.stream.landing.where)

    def stages(self, box: Box) -> Array:
        """What lies outside the area is FINAL."""
        stages = (~self.area.mask(box)).view(np.uint8) * np.uint8(FINAL)
        shared = box.intersection(self.area.box)
        if shared.area:
            stages[shared.relative_to(box).slices] |= self._stages[shared.relative_to(self.area.box).slices]
        return stages

    def pixels(self, box: Box) -> Array:
        working = self.stream.working
        pixels = working.read(box)
        copy_where(pixels, working.original[box.slices], self.stages(box) == OPEN)
        return pixels
