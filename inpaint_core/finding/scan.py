"""A print as the finders of damage are given it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from inpaint_core.base.arrays import Array
from inpaint_core.finding.spots.network import Survey, surveyed


@dataclass(frozen=True, eq=False)
class Scan:
    pixels: Array
    infrared: Array | None = None
    check: Callable[[], object] = lambda: None
    """A cancel point: it raises to stop the work."""

    @cached_property
    def survey(self) -> Survey:
        return surveyed(self.pixels, self.check)
