"""What Watch needs to know of a step, beyond its pixels. Nothing is worked out until it is asked for."""

from typing import NamedTuple

from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box
from inpaint_core.engine.tasks import Task
from inpaint_core.methods.contract import Update
from inpaint_core.methods.insight import Insight


class Landing(NamedTuple):
    task: Task
    update: Update
    crop: Box
    where: Mask
    """The pixels of the step's box that it wrote."""

    @property
    def stage(self) -> float:
        """How far those pixels have come: 0 for a mere start, and 1 when they are final."""
        update = self.update
        if update.fraction >= 1:
            return 1.0
        if update.stage is not None:
            return update.stage
        return 0.0 if update.kind == "level" else (update.level or 1) / self.task.levels

    @property
    def scale(self) -> int:
        """How many of the photo's pixels lie along one pixel of the level that the method is on."""
        if not self.task.solver.halves or not self.update.level:
            return 1
        return 1 << max(0, self.task.levels - self.update.level)

    def insight(self) -> Insight:
        """Reads the method's present state, so ask before the next step is taken."""
        if self.update.explain:
            return self.update.explain().moved(self.crop.x, self.crop.y)
        return Insight(self.task.solver.idea or self.task.solver.advice)
