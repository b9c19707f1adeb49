"""The light and shade beside mended folds, evened out."""

from dataclasses import dataclass
from typing import Any, Self

from inpaint_core.project.archive import ArchiveReader, ArchiveWriter
from inpaint_core.project.edits.edit import Patch, PatchEdit


@dataclass(frozen=True, eq=False)
class GhostEdit(PatchEdit):
    kind = "ghost"

    @property
    def title(self) -> str:
        return "Shading of folds"

    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        return self.patch.write(archive, folder, relative=True)

    @classmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> Self:
        return cls(Patch.read(archive, entry, relative=True))
