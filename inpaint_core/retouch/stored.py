"""Reading an adjustment's numbers, from a project or from a caller."""

import numbers
from typing import Any

from inpaint_core.base.errors import InpaintError


def read_number(value: object, name: str, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or value < low or not value <= high:
        raise ValueError(f"{name} must be a number from {low:g} to {high:g}, not {value!r}")
    return float(value)


def read_flag(value: object, name: str) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"{name} must be true or false, not {value!r}")
    return value


def read_fields(value: object, defaults: dict[str, Any], name: str) -> dict[str, Any]:
    """What is left out has its default."""
    if not isinstance(value, dict) or not set(value) <= set(defaults):
        raise ValueError(f"{name} must be an object that has only {', '.join(defaults)}")
    return defaults | value


def checked_strength(strength: object, most: float) -> float:
    try:
        return read_number(strength, "strength", 0, most)
    except ValueError as error:
        raise InpaintError(f"The {error}.") from error
