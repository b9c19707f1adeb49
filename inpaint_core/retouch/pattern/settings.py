"""A photo's pattern as a value."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import cv2
import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.retouch.adjustment import Adjustment
from inpaint_core.retouch.pattern.paper import LONGEST_PERIOD, MOST_WAVES
from inpaint_core.retouch.pattern.removal import without_pattern
from inpaint_core.retouch.stored import read_fields, read_number


@dataclass(frozen=True)
class Pattern(Adjustment):
    """Takes off a screen's dots or a paper's embossing. It measures the waves anew, and so needs the whole picture.

    Attributes:
        waves: in cycles a pixel, down and across. The strongest comes first.
        softening: from 0 for embossing, to 1 for a screen, whose ragged dots leave noise that is finer than they are.
        strength: how much of the pattern goes, from 0 to 1.
    """

    kind: ClassVar[str] = "pattern"
    under_edits: ClassVar[bool] = True

    waves: tuple[tuple[float, float], ...] = ()
    softening: float = 0.0
    strength: float = 1.0

    def __bool__(self) -> bool:
        return bool(self.waves and self.strength)

    def apply(self, pixels: Array, scale: float = 1.0) -> Array:
        waves = np.reshape(self.waves, (-1, 2)) / scale
        waves = waves[abs(waves).max(axis=1) <= 0.5]  # Reducing the picture has taken out the others.
        if not self or not len(waves) or not pixels.size:
            return pixels.copy()
        return self.blended(pixels, without_pattern(np.atleast_3d(pixels), waves, self.softening).reshape(pixels.shape))

    def blended(self, pixels: Array, removed: Array) -> Array:
        """What `apply` gives, from what it gave at full strength. This is quick, and works on any part of a picture."""
        if self.strength == 1:
            return removed
        first, second = (it.astype(it.dtype.newbyteorder("="), copy=False) for it in (removed, pixels))
        mixed = cv2.addWeighted(first, self.strength, second, 1 - self.strength, 0).reshape(pixels.shape)
        mixed = mixed.astype(pixels.dtype, copy=False)
        return np.where(removed == pixels, pixels, mixed) if pixels.dtype.kind == "f" else mixed

    def to_json(self) -> dict[str, Any]:
        waves = [list(wave) for wave in self.waves]
        return {"waves": waves, "softening": float(self.softening), "strength": float(self.strength)}

    @classmethod
    def from_json(cls, value: object) -> "Pattern":
        stored = read_fields(value, cls().to_json(), "a pattern")
        if not isinstance(stored["waves"], list) or len(stored["waves"]) > MOST_WAVES:
            raise ValueError(f"a pattern's waves must be a list of at most {MOST_WAVES}")
        shares = (read_number(stored[name], name, 0, 1) for name in ("softening", "strength"))
        return cls(tuple(_read_wave(wave) for wave in stored["waves"]), *shares)


def _read_wave(value: object) -> tuple[float, float]:
    if not isinstance(value, list) or len(value) != 2:
        raise ValueError("each wave of a pattern must be two numbers")
    down, across = (read_number(item, "a wave's frequency", -0.5, 0.5) for item in value)
    if math.hypot(down, across) < 0.5 / LONGEST_PERIOD:
        raise ValueError("a wave of a pattern is too long")
    return down, across
