"""A fill: what was marked, and each try at filling it."""

from dataclasses import dataclass, replace
from typing import Any, Self

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.engine.stream import StepStream
from inpaint_core.project.archive import ArchiveReader, ArchiveWriter, typed
from inpaint_core.project.edits.edit import Edit, values_within
from inpaint_core.project.marks import AREAS, Marks
from inpaint_core.project.recipe import Recipe

PURPOSES = {
    "fill": "Fill",
    "heal": "Heal",
    "removal": "Object",
    "cracks": "Cracks",
    "dust": "Dust",
    "spots": "Spots",
    "cracks+dust": "Cracks and dust",
}


@dataclass(frozen=True, eq=False)
class Attempt:
    recipe: Recipe
    values: Array
    """The filled pixels, in the order of the mask's `points`."""
    chosen: tuple[str, ...] = ()
    """The methods that did the work."""

    @classmethod
    def of(cls, recipe: Recipe, finished: StepStream, area: Area, image: Array) -> "Attempt":
        return cls(recipe, finished.working.values_at(area).reshape(-1, *image.shape[2:]), tuple(finished.chosen))

    def write(self, archive: ArchiveWriter, area: Area, stem: str) -> dict[str, Any]:
        return {
            "file": archive.pixels(self, area, self.values, stem),
            "method": self.recipe.method,
            "parameters": dict(self.recipe.parameters),
            "seed": self.recipe.seed,
            "chosen": self.chosen,
        }

    @classmethod
    def read(cls, archive: ArchiveReader, area: Area, entry: Any) -> "Attempt":
        parameters = typed(entry["parameters"], dict)
        if any(isinstance(value, list | dict) for value in parameters.values()):
            raise ValueError("a parameter is not a plain value")
        recipe = Recipe(typed(entry["method"], str), parameters, typed(entry["seed"], int))
        chosen = tuple(typed(name, str) for name in typed(entry["chosen"], list))
        return cls(recipe, archive.pixels(entry["file"], area), chosen)


@dataclass(frozen=True, eq=False)
class FillEdit(Edit):
    kind = "fill"
    marks: Marks
    attempts: tuple[Attempt, ...]
    current: int = 0
    purpose: str = "fill"
    """One of `PURPOSES`."""

    @property
    def attempt(self) -> Attempt:
        return self.attempts[self.current]

    @property
    def area(self) -> Area:
        return self.marks.mask

    @property
    def values(self) -> Array:
        return self.attempt.values

    @property
    def title(self) -> str:
        return PURPOSES[self.purpose]

    @property
    def run_title(self) -> str:
        return "heals" if self.purpose == "heal" else ""

    @property
    def arrays(self) -> list[Array]:
        return [getattr(self.marks, name).bits for name in AREAS] + [attempt.values for attempt in self.attempts]

    def within(self, box: Box) -> Self:
        attempts = tuple(replace(each, values=values_within(box, self.area, each.values)) for each in self.attempts)
        return replace(self, marks=self.marks.within(box), attempts=attempts)

    def write(self, archive: ArchiveWriter, folder: str) -> dict[str, Any]:
        tries = [each.write(archive, self.area, f"{folder}/try-{n}") for n, each in enumerate(self.attempts, 1)]
        marks = archive.marks(self.marks, folder)
        return {"purpose": self.purpose, "marks": marks, "tries": tries, "current": self.current}

    @classmethod
    def read(cls, archive: ArchiveReader, entry: Any) -> Self:
        marks = archive.marks(entry["marks"])
        attempts = tuple(Attempt.read(archive, marks.mask, each) for each in typed(entry["tries"], list))
        if not 0 <= typed(entry["current"], int) < len(attempts):
            raise ValueError("a fill has no pixels")
        if entry["purpose"] not in PURPOSES:
            raise ValueError("a fill has an unknown purpose")
        return cls(marks, attempts, entry["current"], entry["purpose"])
