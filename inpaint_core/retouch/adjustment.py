"""What every adjustment is: a few numbers that change the whole picture."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar, Self

from inpaint_core.base.arrays import Array


class Adjustment(ABC):
    """Each kind is a frozen dataclass whose default changes nothing.

    Projects store an adjustment's numbers, so what they mean must never change.
    """

    kind: ClassVar[str]
    """Its name in a project file."""
    under_edits: ClassVar[bool] = False
    """If true it is applied to the whole original, and the edits lie over it. If false, to the framed picture."""

    @property
    def reach(self) -> int:
        """How far from a pixel of the photo the pixels that decide its result may lie, if it is over the edits."""
        return 0

    @abstractmethod
    def __bool__(self) -> bool:
        """Whether it changes anything."""

    @abstractmethod
    def apply(self, pixels: Array, scale: float = 1.0) -> Array:
        """An adjusted copy of an H x W or H x W x C image, of the same shape and type. Alpha is left as it is.

        Args:
            pixels: the picture, or a part of it with a margin of `reach`.
            scale: the size of these pixels' picture over the photo's, such as 0.25 for a view at a quarter.
        """

    @abstractmethod
    def to_json(self) -> dict[str, Any]: ...

    @classmethod
    @abstractmethod
    def from_json(cls, value: object) -> Self:
        """The inverse of `to_json`. Raises ValueError if `value` is unsound."""
