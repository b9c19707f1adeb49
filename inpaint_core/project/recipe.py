"""How a fill is made."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.engine.fill import Fill
from inpaint_core.methods.parameters import Value
from inpaint_core.project.marks import Marks


@dataclass(frozen=True)
class Recipe:
    method: str = "auto"
    parameters: Mapping[str, Value] = field(default_factory=dict)
    seed: int = 0

    @property
    def settings(self) -> str:
        """The parameters as they are typed on the command line."""
        return " ".join(f"{name}={'auto' if value is None else value}" for name, value in self.parameters.items())

    def fill(self, image: Array, marks: Marks, wraps: bool = False) -> Fill:
        photo = Box.of(image)
        box = marks.mask.box if marks.mask else photo
        return Fill(
            image,
            marks.mask.mask(box),
            self.method,
            seed=self.seed,
            source=marks.allowed(photo),
            guides=marks.guides,
            distrust=marks.distrust or None,
            neighbours=marks.neighbours or None,
            params=self.parameters,
            mask_box=box,
            wraps=wraps,
        )
