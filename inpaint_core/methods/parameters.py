"""A method's parameters: declared once at the field, then described, parsed and checked from that."""

import dataclasses
import numbers
from collections.abc import Mapping
from functools import cache
from typing import Any

import numpy as np

from inpaint_core.base.errors import InpaintError

Value = bool | int | float | str | None
_SWITCH_WORDS = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)
_SWEEP_LENGTH = 5
_WIDE_RANGE = 10  # A range that spans more than this factor is swept in equal ratios.
_SWEEP_CEILING = 8  # times the default


@dataclasses.dataclass(frozen=True)
class Parameter:
    """One setting. A default of None means that the method chooses the value from the hole."""

    name: str
    label: str
    help: str
    type: type
    default: Value
    low: float = 0
    high: float = 0
    choices: tuple[str, ...] = ()
    odd: bool = False

    @property
    def automatic(self) -> bool:
        return self.default is None

    @property
    def allowed(self) -> str:
        """The values that it takes, in words."""
        if self.type is bool:
            return "true or false"
        if self.choices:
            return "one of " + ", ".join(self.choices)
        noun = "an odd number" if self.odd else "a whole number" if self.type is int else "a number"
        return f"{noun} from {self.low:g} to {self.high:g}" + (", or auto" if self.automatic else "")

    def checked(self, value: object) -> Value:
        """The value as a plain Python one, or an InpaintError that says what is allowed."""
        if value is None and self.automatic:
            return None
        if isinstance(value, bool | np.bool_):
            if self.type is bool:
                return bool(value)
        elif isinstance(value, str):
            if value in self.choices:
                return value
        elif isinstance(value, numbers.Real) and self.type in (int, float) and self._admits(value):
            return int(float(value)) if self.type is int else float(value)
        raise InpaintError(f"The parameter {self.name} must be {self.allowed}, not {value!r}.")

    def checked_or_default(self, value: object) -> Value:
        try:
            return self.checked(value)
        except InpaintError:
            return self.default

    def sweep(self) -> list[Value]:
        """A few values that show what it does."""
        if self.type is bool or self.choices:
            return list(self.choices or (False, True))
        wide = self.low > 0 and self.high / self.low > _WIDE_RANGE
        high = min(self.high, _SWEEP_CEILING * float(self.default or self.high))
        values = (np.geomspace if wide else np.linspace)(self.low, high, _SWEEP_LENGTH).tolist()
        return list(dict.fromkeys(round(value) | self.odd if self.type is int else round(value, 2) for value in values))

    def parsed(self, text: str) -> Value:
        """The value of text as typed on a command line."""
        word = text.strip().lower()
        if self.type is bool:
            return self.checked(_SWITCH_WORDS.get(word, text))
        if self.type is str:
            return self.checked(word)
        if word == "auto" and self.automatic:
            return None
        try:
            return self.checked(int(word) if word.lstrip("-").isdecimal() else float(word))
        except ValueError:
            return self.checked(text)

    def _admits(self, number: Any) -> bool:
        if not self.low <= number <= self.high:
            return False
        return self.type is float or bool(number % 2 == 1 if self.odd else number % 1 == 0)


def number(default: float | None, label: str, help: str, low: float, high: float, *, odd: bool = False) -> Any:
    """A numeric field: whole if `low` is an int, and chosen from the hole if `default` is None."""
    return _field(default, label=label, help=help, type=type(low), low=low, high=high, odd=odd)


def choice(default: str, label: str, help: str, choices: tuple[str, ...]) -> Any:
    return _field(default, label=label, help=help, type=str, choices=choices)


def switch(default: bool, label: str, help: str) -> Any:
    return _field(default, label=label, help=help, type=bool)


def _field(default: Value, **declaration: object) -> Any:
    return dataclasses.field(default=default, metadata={"default": default, **declaration})


@cache
def describe(parameters: type) -> dict[str, Parameter]:
    """The fields of a method's parameter dataclass, by name."""
    return {field.name: Parameter(field.name, **field.metadata) for field in dataclasses.fields(parameters)}


def lookup(parameters: type, name: str) -> Parameter:
    known = describe(parameters)
    if name not in known:
        raise InpaintError(f"This method has no parameter {name!r}. It takes: {', '.join(known) or 'none'}.")
    return known[name]


def build(parameters: type, values: Mapping[str, object]) -> Any:
    """An instance of the parameter dataclass, with every given value checked."""
    return parameters(**{name: lookup(parameters, name).checked(value) for name, value in values.items()})
