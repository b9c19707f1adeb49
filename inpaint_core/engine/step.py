"""What a fill reports as it advances."""

from dataclasses import dataclass

from inpaint_core.base.arrays import Array
from inpaint_core.base.box import Box
from inpaint_core.methods.contract import Kind


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    """One visible change. Pasting every step's `pixels` at its `box`, in order, gives the finished fill.

    Boxes are (x, y, width, height) in the photo's pixels, whatever the level.
    """

    kind: Kind
    box: Box
    pixels: Array
    """The box as it now looks, in the image's own type and channels. Safe to keep."""
    fraction: float
    """How much of the whole job is done, from 0 to 1. It never falls."""
    label: str
    method: str
    """The method at work, which under `auto` is the one that it chose."""
    level: int | None = None
    """From 1, the coarsest, to `levels`. None for a method without levels."""
    levels: int | None = None
    picture: Array | None = None
    """On a level step, the hole and its surroundings at that level's resolution, typed like `pixels`."""
    target: Box | None = None
    source: Box | None = None
    """Where the patch that landed on `target` came from, if it was copied."""
    guides: tuple[Array, ...] = ()
    """The edges that the method found and carries through this hole, as N x 2 arrays of (x, y) in the photo."""
