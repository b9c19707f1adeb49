"""What all kinds of damage share."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.finding.pieces import Pieces
from inpaint_core.finding.scan import Scan
from inpaint_core.project.edits.edit import Edit
from inpaint_core.project.edits.fill import Attempt, FillEdit
from inpaint_core.project.marks import Marks
from inpaint_core.project.recipe import Recipe


@dataclass(frozen=True, eq=False)
class Job:
    """One kind of damage to mend on one photo."""

    pixels: Array
    """The whole photo. Each edit is laid on it as soon as it is yielded."""
    area: Area
    """The pieces that were taken. It may be empty."""
    distrust: Area
    """Damage that stays, or waits for its turn."""
    spared: Area
    """What the user wants left as it is."""
    box: Box
    """The part of the photo that was searched."""
    scan: Scan | None
    """Of that part, if all of it is to be finished, and not only some chosen pieces."""
    recipe: Recipe
    check: Callable[[], None]

    def filled(self, purpose: str, area: Area | None = None) -> FillEdit:
        marks = Marks(self.area if area is None else area, distrust=self.distrust)
        values = self.recipe.fill(self.pixels, marks).result(self.check)[marks.mask.points()]
        return FillEdit(marks, (Attempt(self.recipe, values),), purpose=purpose)


@dataclass(frozen=True)
class Kind:
    name: str
    """Also that of its automatic step."""
    find: Callable[[Scan], Pieces]
    mend: Callable[[Job], Iterator[Edit]]
