"""A field of hairlines, smoothed away as far as the user wants."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, from_float, to_float
from inpaint_core.base.box import Box
from inpaint_core.project.archive import ArchiveReader, ArchiveWriter, finite
from inpaint_core.project.edits.edit import Edit, Patch


@dataclass(frozen=True, eq=False)
class CrazingEdit(Edit):
    kind = "crazing"
    before: Patch
    after: Patch
    """The same area, at full strength."""
    strength: float = 1.0
    """From 0, which changes nothing, to 1."""

    @property
    def area(self) -> Area:
        return self.after.area

    @cached_property
    def values(self) -> Array:
        if self.strength in (0, 1):
            return (self.after if self.strength else self.before).values
        before, after = to_float(self.before.values), to_float(self.after.values)
        return from_float(before + self.strength * (after - before), self.after.values.dtype)

    @property
    def title(self) -> str:
        return "Crazing"

    @property
    def arrays(self) -> list[Array]:
        return [self.area.bits, self.before.values, self.after.values]

    def within(self, box: Box) -> Self:
        return replace(self, before=self.before.within(box), after=self.after.within(box))

    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        before = archive.pixels(self.before, self.area, self.before.values, f"{folder}/before", relative=True)
        return self.after.write(archive, folder) | {"before": before, "strength": self.strength}

    @classmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> Self:
        after, strength = Patch.read(archive, entry), finite(entry["strength"])
        if not 0 <= strength <= 1:
            raise ValueError("a strength is out of range")
        return cls(Patch(after.area, archive.pixels(entry["before"], after.area, relative=True)), after, strength)
