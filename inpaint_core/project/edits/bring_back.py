"""A stroke that shows the original again, through every earlier edit."""

from dataclasses import dataclass
from typing import Any, Self

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.project.archive import ArchiveReader, ArchiveWriter
from inpaint_core.project.edits.edit import Patch, PatchEdit


@dataclass(frozen=True, eq=False)
class BringBackEdit(PatchEdit):
    kind = "bring-back"

    @classmethod
    def made(cls, ground: Array, area: Area) -> Self:
        return cls(Patch(area, ground[area.points()]))

    @property
    def title(self) -> str:
        return "Brought back"

    @property
    def run_title(self) -> str:
        return "places brought back"

    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        return self.patch.write(archive, folder)

    @classmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> Self:
        return cls(Patch.read(archive, entry))
