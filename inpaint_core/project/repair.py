"""A repair: what was marked, how it was filled, and the pixels that came of it. All are immutable."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.engine.fill import Fill
from inpaint_core.engine.stream import StepStream
from inpaint_core.methods.parameters import Value

Guide = tuple[tuple[float, float], ...]
LAYERS = ("mask", "source", "avoid")


@dataclass(frozen=True, eq=False)
class Marks:
    """What to fill, and how the user steers it."""

    mask: Area = field(default_factory=Area.nothing)
    source: Area = field(default_factory=Area.nothing)
    """If not empty, patches come only from here."""
    avoid: Area = field(default_factory=Area.nothing)
    guides: tuple[Guide, ...] = ()

    def allowed(self, photo: Box) -> Mask | None:
        """The engine's `source`."""
        if not self.source and not self.avoid:
            return None
        allowed = self.source.mask(photo) if self.source else np.ones((photo.height, photo.width), bool)
        allowed[self.avoid.box.slices] &= ~self.avoid.mask()
        return allowed

    def same_as(self, other: "Marks") -> bool:
        return self.guides == other.guides and all(getattr(self, name).same_as(getattr(other, name)) for name in LAYERS)


@dataclass(frozen=True)
class Recipe:
    method: str = "auto"
    parameters: Mapping[str, Value] = field(default_factory=dict)
    seed: int = 0

    @property
    def settings(self) -> str:
        """The parameters as they are typed on the command line."""
        return " ".join(f"{name}={'auto' if value is None else value}" for name, value in self.parameters.items())

    def fill(self, image: Array, marks: Marks) -> Fill:
        photo = Box.of(image)
        box = marks.mask.box if marks.mask else photo
        return Fill(
            image,
            marks.mask.mask(box),
            self.method,
            seed=self.seed,
            source=marks.allowed(photo),
            guides=marks.guides,
            params=self.parameters,
            mask_box=box,
        )


@dataclass(frozen=True, eq=False)
class Attempt:
    recipe: Recipe
    values: Array
    """The filled pixels, in the order of the mask's `points`."""
    chosen: tuple[str, ...] = ()
    """The methods that did the work."""

    @property
    def credit(self) -> str:
        return " + ".join(self.chosen) or self.recipe.method

    @classmethod
    def of(cls, recipe: Recipe, finished: StepStream, area: Area, image: Array) -> "Attempt":
        return cls(recipe, finished.working.values_at(area).reshape(-1, *image.shape[2:]), tuple(finished.chosen))


@dataclass(frozen=True, eq=False)
class Repair:
    marks: Marks
    attempts: tuple[Attempt, ...]
    current: int = 0
    visible: bool = True

    @property
    def attempt(self) -> Attempt:
        return self.attempts[self.current]

    @property
    def box(self) -> Box:
        return self.marks.mask.box


def paste(area: Area, values: Array, image: Array, x: int = 0, y: int = 0) -> None:
    """Write an area's pixels into an image whose corner lies at (x, y). Those outside it are passed over."""
    box = Box.of(image).moved(x, y)
    shared = box.intersection(area.box)
    if not shared.area:
        return
    ys, xs = area.points()
    if shared != area.box:
        inside = (ys >= box.y) & (ys < box.bottom) & (xs >= box.x) & (xs < box.right)
        ys, xs, values = ys[inside], xs[inside], values[inside]
    image[ys - y, xs - x] = values


def composed(original: Array, repairs: Iterable[Repair], box: Box | None = None) -> Array:
    """A new picture of `box` with the visible repairs laid over the original, in order."""
    box = box or Box.of(original)
    image = original[box.slices].copy()
    for repair in repairs:
        if repair.visible:
            paste(repair.marks.mask, repair.attempt.values, image, box.x, box.y)
    return image
