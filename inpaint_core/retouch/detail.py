"""What Reduce Grain and Sharpen share: one slider, and a change to each pixel that its neighbours decide."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import Any, Self

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, colour_channels, from_float, to_float
from inpaint_core.base.threads import each, spans
from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.stored import read_fields, read_number

FINEST = 0.35
"""A blur narrower than this, in pixels, does nothing that can be seen."""

_STRIP = 256  # rows


@dataclass(frozen=True)
class DetailFilter(Adjustment):
    amount: float = 0.0
    """From 0 to 1."""

    def __bool__(self) -> bool:
        return bool(self.amount)

    @abstractmethod
    def _shows_at(self, scale: float) -> bool: ...

    @abstractmethod
    def _change(self, colours: Array, scale: float) -> Array:
        """What to add to H x W x 1 or H x W x 3 colours from 0 to 1, in the same shape."""

    def apply(self, pixels: Array, scale: float = 1.0) -> Array:
        result = pixels.copy()
        if not self or not pixels.size or not self._shows_at(scale):
            return result
        source, target = (np.atleast_3d(it)[..., : colour_channels(np.atleast_3d(it))] for it in (pixels, result))
        margin = math.ceil(self.reach * scale)

        def filter_strip(span: tuple[int, int]) -> None:
            top = max(0, span[0] - margin)
            values = to_float(source[top : span[1] + margin])
            inside = np.nan_to_num(values).clip(0, 1) if pixels.dtype.kind == "f" else values
            values += self._change(inside, scale)
            target[slice(*span)] = from_float(values[span[0] - top : span[1] - top], pixels.dtype)

        each(filter_strip, spans(0, len(source), _STRIP + 2 * margin))
        return result

    def to_json(self) -> dict[str, Any]:
        return {"amount": float(self.amount)}

    @classmethod
    def from_json(cls, value: object) -> Self:
        return cls(read_number(read_fields(value, cls().to_json(), cls.kind)["amount"], "amount", 0, 1))


def blurred(plane: Array, sigma: float) -> Array:
    """It reaches two sigmas, rounded up."""
    return cv2.GaussianBlur(plane, (2 * math.ceil(2 * sigma) + 1,) * 2, sigma)
