"""Lacuna's engine: arrays in, arrays out. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from inpaint_core.base.errors import InpaintError
    from inpaint_core.engine.fill import inpaint, steps
    from inpaint_core.engine.step import Step
    from inpaint_core.files.loading import load_photo
    from inpaint_core.files.photo import Photo
    from inpaint_core.files.saving import save_photo
    from inpaint_core.finding.cracks import find_cracks
    from inpaint_core.finding.dust import find_damage
    from inpaint_core.finding.objects import select_object
    from inpaint_core.finding.prints import find_prints
    from inpaint_core.methods import METHODS
    from inpaint_core.restore.mending import repair
    from inpaint_core.retouch.pattern import remove_pattern
    from inpaint_core.retouch.stain import lift_stain
    from inpaint_core.retouch.tone import restore_tone

__all__ = [
    "METHODS",
    "InpaintError",
    "Photo",
    "Step",
    "find_cracks",
    "find_damage",
    "find_prints",
    "inpaint",
    "lift_stain",
    "load_photo",
    "remove_pattern",
    "repair",
    "restore_tone",
    "save_photo",
    "select_object",
    "steps",
]

# Each is imported when it is first used: all of them together take longer than a small fill.
_HOMES = {
    "METHODS": "methods",
    "InpaintError": "base.errors",
    "Photo": "files.photo",
    "Step": "engine.step",
    "find_cracks": "finding.cracks",
    "find_damage": "finding.dust",
    "find_prints": "finding.prints",
    "inpaint": "engine.fill",
    "lift_stain": "retouch.stain",
    "load_photo": "files.loading",
    "remove_pattern": "retouch.pattern",
    "repair": "restore.mending",
    "restore_tone": "retouch.tone",
    "save_photo": "files.saving",
    "select_object": "finding.objects",
    "steps": "engine.fill",
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:  # Or the type checker would accept any name.

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
        return globals()[name]
