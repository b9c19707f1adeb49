"""Lacuna's engine: arrays in, arrays out. Only the names in `__all__` are public."""

from inpaint_core.engine import inpaint, steps
from inpaint_core.errors import InpaintError
from inpaint_core.methods import METHODS
from inpaint_core.step import Step

__all__ = ["METHODS", "InpaintError", "Step", "inpaint", "steps"]
