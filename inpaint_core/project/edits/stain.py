"""A lifted stain."""

from dataclasses import dataclass
from typing import Any, Self

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.project.archive import ArchiveReader, ArchiveWriter
from inpaint_core.project.edits.edit import Patch, PatchEdit
from inpaint_core.retouch.stain import lift_stain

_LEAST_MARGIN = 64  # pixels of clean print that the lifting may look at


@dataclass(frozen=True, eq=False)
class StainEdit(PatchEdit):
    kind = "stain"

    @classmethod
    def made(cls, image: Array, area: Area) -> Self:
        box = area.box.grown(max(_LEAST_MARGIN, area.box.width, area.box.height)).intersection(Box.of(image))
        mask = area.mask(box)
        return cls(Patch(area, lift_stain(image[box.slices], mask)[mask]))

    @property
    def title(self) -> str:
        return "Lifted stain"

    @property
    def run_title(self) -> str:
        return "lifted stains"

    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        return self.patch.write(archive, folder)

    @classmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> Self:
        return cls(Patch.read(archive, entry))
