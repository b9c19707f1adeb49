"""What all kinds of edit share."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.project.archive import ArchiveReader, ArchiveWriter


@dataclass(frozen=True, eq=False, kw_only=True)
class Edit(ABC):
    """An area of the original, the pixels that replace it, and how they were made. It never changes."""

    kind: ClassVar[str]
    """Its name in a project file."""
    visible: bool = True

    @property
    @abstractmethod
    def area(self) -> Area: ...

    @property
    @abstractmethod
    def values(self) -> Array:
        """The new pixels, in the order of the area's `points`."""

    @property
    @abstractmethod
    def title(self) -> str:
        """What it is, in the user's words."""

    @property
    def run_title(self) -> str:
        """What several in a row are called. Empty if each stands by itself."""
        return ""

    @property
    def box(self) -> Box:
        return self.area.box

    @property
    def arrays(self) -> list[Array]:
        """All that it keeps in memory."""
        return [self.area.bits, self.values]

    @abstractmethod
    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        """Put its pictures into `folder`, and return its entry for the manifest."""

    @classmethod
    @abstractmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> Self:
        """The inverse of `write`. An unsound entry raises ValueError, KeyError or TypeError."""


@dataclass(frozen=True, eq=False)
class Patch:
    """The pixels of an area."""

    area: Area
    values: Array

    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        mask = archive.area(self.area, f"{folder}/mask")
        return {"mask": mask, "file": archive.pixels(self, self.area, self.values, f"{folder}/pixels")}

    @classmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> "Patch":
        area = archive.area(entry["mask"])
        return cls(area, archive.pixels(entry["file"], area))


@dataclass(frozen=True, eq=False)
class PatchEdit(Edit):
    """An edit with just one result."""

    patch: Patch

    @property
    def area(self) -> Area:
        return self.patch.area

    @property
    def values(self) -> Array:
        return self.patch.values
