"""What all kinds of edit share."""

import hashlib
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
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
    name: str = ""
    """What the user has called it, if anything."""
    step: str = ""
    """The automatic step that made it, if one did."""
    pieces: int = 0
    """How many pieces of damage it mends, if they were counted."""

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

    @cached_property
    def digest(self) -> str:
        """Of its area and its pixels."""
        return hashlib.sha256(self.area.digest.encode() + self.values.tobytes()).hexdigest()

    @abstractmethod
    def within(self, box: Box) -> Self:
        """The part inside `box`, in that box's coordinates. Its area may be empty."""

    @abstractmethod
    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        """Put its pictures into `folder`, and return its entry for the manifest."""

    @classmethod
    @abstractmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> Self:
        """The inverse of `write`. An unsound entry raises ValueError, KeyError or TypeError."""


def values_within(box: Box, area: Area, values: Array) -> Array:
    """Those of an area's pixels that lie inside `box`."""
    ys, xs = area.points()
    inside: Array = values[(ys >= box.y) & (ys < box.bottom) & (xs >= box.x) & (xs < box.right)]
    return inside


@dataclass(frozen=True, eq=False)
class Patch:
    """The pixels of an area."""

    area: Area
    values: Array

    def within(self, box: Box) -> "Patch":
        return Patch(self.area.within(box), values_within(box, self.area, self.values))

    def write(self, archive: ArchiveWriter, folder: str, relative: bool = False) -> dict[str, Any]:
        mask = archive.area(self.area, f"{folder}/mask")
        return {
            "mask": mask,
            "file": archive.pixels(self, self.area, self.values, f"{folder}/pixels", relative=relative),
        }

    @classmethod
    def read(cls, archive: ArchiveReader, entry: Any, relative: bool = False) -> "Patch":
        area = archive.area(entry["mask"])
        return cls(area, archive.pixels(entry["file"], area, relative=relative))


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

    def within(self, box: Box) -> Self:
        return replace(self, patch=self.patch.within(box))
