"""What was measured of a print's fading, as the numbers that undo it."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.retouch.stored import read_flag, read_number

Rows = tuple[tuple[float, ...], ...]

KNOTS = 33
"""How many points a newly measured curve has."""

_DECIMALS = 5
_LARGEST_WEIGHT = 100.0
_MOST_KNOTS = 1025
_FAINTEST_TINT = 0.012


@dataclass(frozen=True)
class Fade:
    """A mix of the channels, and then a curve for each. The default changes nothing.

    Projects store these numbers, so their meaning must never change, however they come to be measured.

    Attributes:
        mix: 3 x 4. Each row makes one channel from red, green, blue and 1. The result is clipped to 0..1.
        curves: 3 x N. Each row holds a channel's outputs at even steps from 0 to 1, joined by straight lines.
        monochrome: whether the print has only one hue, such as grey or sepia.
        evened: for such a print, the same correction with one hue for each lightness, which leaves no blotches.
    """

    mix: Rows = ((1.0, 0.0, 0.0, 0.0), (0.0, 1.0, 0.0, 0.0), (0.0, 0.0, 1.0, 0.0))
    curves: Rows = ((0.0, 1.0),) * 3
    monochrome: bool = False
    evened: "Fade | None" = None

    @classmethod
    def of(cls, mix: Array, curves: Array, monochrome: bool) -> "Fade":
        return cls(_rounded(mix), _rounded(curves.clip(0, 1)), monochrome)

    @property
    def changes_nothing(self) -> bool:
        return (self.mix, self.curves) == (Fade.mix, Fade.curves)

    @property
    def is_tinted(self) -> bool:
        """Whether its curves give a middle grey a colour that can be seen."""
        return bool(np.ptp(self.curves, axis=0).mean() > _FAINTEST_TINT)

    def weakened(self, share: float) -> "Fade":
        """The fade that does at full strength what this one does at `share`."""
        if not share:
            return Fade(monochrome=self.monochrome)
        return Fade.of(self.mix_at(share), self.curves_at(share), self.monochrome)

    def mix_at(self, strength: float) -> Array:
        unmixed = np.eye(3, 4)
        mix: Array = unmixed + strength * (np.array(self.mix) - unmixed)
        return mix

    def curves_at(self, strength: float) -> Array:
        curves = np.array(self.curves)
        straight = np.linspace(0, 1, curves.shape[1])
        bent = (straight + strength * (curves - straight)).clip(0, 1)
        return np.maximum.accumulate(bent, axis=1)  # Past full strength, a flat stretch would turn downhill.

    def to_json(self) -> dict[str, Any]:
        return {
            "mix": [list(row) for row in self.mix],
            "curves": [list(row) for row in self.curves],
            "monochrome": self.monochrome,
        } | ({"evened": self.evened.to_json()} if self.evened else {})

    @classmethod
    def from_json(cls, value: object) -> "Fade":
        """The inverse of `to_json`. Raises ValueError if `value` is unsound."""
        if not isinstance(value, dict) or set(value) - {"evened"} != {"mix", "curves", "monochrome"}:
            raise ValueError("a fade must have a mix, curves and a monochrome flag")
        mix = _read_rows(value["mix"], "mix", range(4, 5), -_LARGEST_WEIGHT, _LARGEST_WEIGHT)
        curves = _read_rows(value["curves"], "curves", range(2, _MOST_KNOTS + 1), 0, 1)
        evened = value.get("evened")
        if isinstance(evened, dict) and "evened" in evened:
            raise ValueError("an evened fade must not hold another")
        flag = read_flag(value["monochrome"], "monochrome")
        return cls(mix, curves, flag, None if evened is None else cls.from_json(evened))


def _read_rows(value: object, name: str, lengths: range, low: float, high: float) -> Rows:
    if not isinstance(value, list) or len(value) != 3 or not all(isinstance(row, list) for row in value):
        raise ValueError(f"a fade's {name} must be three lists of numbers")
    if len(value[0]) not in lengths or any(len(row) != len(value[0]) for row in value):
        raise ValueError(f"the rows of a fade's {name} must all have the right length")
    return tuple(tuple(read_number(item, f"each value of a fade's {name}", low, high) for item in row) for row in value)


def _rounded(values: Array) -> Rows:
    return tuple(tuple(row) for row in values.astype(float).round(_DECIMALS).tolist())
