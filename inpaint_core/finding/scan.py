"""A print as the finders of damage are given it."""

from collections.abc import Callable
from dataclasses import dataclass

from inpaint_core.base.arrays import Array


@dataclass(frozen=True, eq=False)
class Scan:
    pixels: Array
    infrared: Array | None = None
    check: Callable[[], object] = lambda: None
    """A cancel point: it raises to stop the work."""
