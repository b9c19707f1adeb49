"""What the user has marked for a fill."""

from dataclasses import dataclass, field

import numpy as np

from inpaint_core.base.area import Area
from inpaint_core.base.arrays import Mask
from inpaint_core.base.box import Box

Guide = tuple[tuple[float, float], ...]
LAYERS = ("mask", "source", "avoid")
"""The areas that are painted."""
AREAS = (*LAYERS, "distrust", "neighbours")


@dataclass(frozen=True, eq=False)
class Marks:
    """What to fill, and how the user steers it."""

    mask: Area = field(default_factory=Area.nothing)
    source: Area = field(default_factory=Area.nothing)
    """If not empty, patches come only from here."""
    avoid: Area = field(default_factory=Area.nothing)
    guides: tuple[Guide, ...] = ()
    distrust: Area = field(default_factory=Area.nothing)
    """Damage nearby that is left as it is, and that the fill must not learn from."""
    neighbours: Area = field(default_factory=Area.nothing)
    """Things beside the mask, which the fill is neither to copy nor to continue."""

    def within(self, box: Box) -> "Marks":
        """The part inside `box`, in that box's coordinates."""
        guides = tuple(tuple((x - box.x, y - box.y) for x, y in guide) for guide in self.guides)
        return Marks(guides=guides, **{name: getattr(self, name).within(box) for name in AREAS})

    def allowed(self, photo: Box) -> Mask | None:
        """The engine's `source`."""
        if not self.source and not self.avoid:
            return None
        allowed = self.source.mask(photo) if self.source else np.ones((photo.height, photo.width), bool)
        allowed[self.avoid.box.slices] &= ~self.avoid.mask()
        return allowed

    def same_as(self, other: "Marks") -> bool:
        return self.guides == other.guides and all(getattr(self, name).same_as(getattr(other, name)) for name in AREAS)
