"""A stroke of the clone brush."""

from dataclasses import asdict, dataclass, replace
from typing import Any, Self

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.project.archive import ArchiveReader, ArchiveWriter, finite, finite_points, typed
from inpaint_core.project.edits.edit import Patch, PatchEdit
from inpaint_core.retouch.clone import CloneRecipe, cloned


@dataclass(frozen=True, eq=False)
class CloneEdit(PatchEdit):
    kind = "clone"
    recipe: CloneRecipe

    @classmethod
    def made(cls, image: Array, area: Area, recipe: CloneRecipe) -> Self:
        return cls(Patch(area, cloned(image, area, recipe)[area.mask()]), recipe)

    @property
    def title(self) -> str:
        return "Clone"

    @property
    def run_title(self) -> str:
        return "clone strokes"

    def within(self, box: Box) -> Self:
        source, target = ((x - box.x, y - box.y) for x, y in (self.recipe.source, self.recipe.target))
        return replace(super().within(box), recipe=replace(self.recipe, source=source, target=target))

    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        return self.patch.write(archive, folder) | asdict(self.recipe)

    @classmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> Self:
        source, target = finite_points([entry["source"], entry["target"]])
        mirror = None if entry["mirror"] is None else finite(entry["mirror"])
        recipe = CloneRecipe(source, target, mirror, finite(entry["feather"]), typed(entry["match_tone"], bool))
        return cls(Patch.read(archive, entry), recipe)
