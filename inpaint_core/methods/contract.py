"""The contract between the engine and a method."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import DTypeLike

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.methods.insight import Insight

Kind = Literal["level", "patch", "iteration"]


class Extent(NamedTuple):
    """How big a hole is: what defaults scale with."""

    depth: float
    """The greatest distance from a hole pixel to a known one."""
    area: int

    @property
    def span(self) -> float:
        """A typical length across it. For a long scratch this follows the width, not the length."""
        return float(min(self.area**0.5, 5 * self.depth))

    @property
    def is_slender(self) -> bool:
        """True for a crack or a wire, which is many times as long as it is wide. A narrow one need be less so."""
        return bool(self.area > np.interp(self.depth, (18, 30), (8, 24)) * self.depth**2)


@dataclass(frozen=True, eq=False)
class Crop:
    """A hole with its surroundings. The method fills `image` in place."""

    image: Array
    """H x W x C float32, C-ordered, 1 for white, zero in the hole."""
    hole: Mask
    """Never empty and never everything."""
    source: Mask
    """Where patches may come from. Never empty, and never inside the hole."""
    extent: Extent
    guides: Sequence[Array]
    """Polylines as N x 2 arrays of (x, y)."""
    seed: int
    watched: bool
    """False if nobody sees the updates, so previews can be skipped. The result must not depend on it."""
    steered: bool = False
    """True if the user painted `source`, so that it may lie further away than the method would look."""
    outlined: bool = False
    """True if the things beside the hole were pointed out, and have been taken out of the picture."""
    seams: Sequence[int] = ()
    """The columns at which a panorama's two ends meet."""
    eight_bit: bool = False
    dtype: DTypeLike = np.float32
    """The photo's own type."""


class Update(NamedTuple):
    """A method's word that `Crop.image` is ready to be shown inside `box`."""

    kind: Kind
    fraction: float
    box: Box | None = None
    """None for the whole hole."""
    level: int | None = None
    note: str = ""
    picture: Array | None = None
    source: Box | None = None
    shown: Mask | None = None
    """Limits the preview to these pixels of the crop, when others in the box are not filled yet."""
    guides: Sequence[Array] = ()
    """Lines that the method found and follows, as N x 2 arrays of (x, y) in the crop."""
    stage: float | None = None
    """How near to final the pixels shown are, from 0 to 1, where the level does not say."""
    explain: Callable[[], Insight] | None = None
    """Called only while someone watches, and before the method goes on."""


Updates = Iterator[Update | None]
"""A method yields None, at least every few hundredths of a second, as a point where it can be cancelled."""


Look = Callable[[Box], tuple[Array, Mask]]
"""For a box, counted from the corner of a hole: as much of it as lies in the photo, as float32, and what is known."""


class Share(NamedTuple):
    """A part of a hole and who fills it. Later turns see the fills of earlier ones."""

    solver: "Solver"
    settings: Any
    hole: Mask
    turn: int = 0


@dataclass(frozen=True, kw_only=True)
class Method:
    """An entry of `METHODS`."""

    name: str
    title: str
    advice: str
    parameters: type
    """A frozen dataclass whose fields come from `inpaint_core.methods.parameters`."""
    uses_source: bool = False
    uses_guides: bool = False
    uses_seed: bool = False
    """False if every seed gives the same result."""
    doubts_rim: bool = False
    """True if it is not to be shown the soft edge of the damage, where a tight mask has left that out."""

    def share_out(self, hole: Mask, extent: Extent, settings: Any, look: Look) -> list[Share]:
        raise NotImplementedError


@dataclass(frozen=True, kw_only=True)
class Solver(Method):
    """A method that fills holes itself."""

    run: Callable[[Crop, Any], Updates]
    reach: Callable[[Extent, Any], int]
    """How many pixels beyond the hole it looks."""
    levels: Callable[[Extent, Any], int] = lambda extent, settings: 1
    """How many levels its updates count through, so that all regions can pass them together."""
    step_word: str = "Patch"
    """What the label calls the things that it counts. Empty if its notes do the counting."""
    halves: bool = False
    """True if each level is half the size of the next, so that Watch can show it as coarse as it is."""
    idea: str = ""
    """One sentence that says what it is doing, for the updates that do not explain themselves."""

    def share_out(self, hole: Mask, extent: Extent, settings: Any, look: Look) -> list[Share]:
        return [Share(self, settings, hole)]
