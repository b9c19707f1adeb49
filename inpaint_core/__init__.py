"""Lacuna's engine: arrays in, arrays out. Only the names in `__all__` are public."""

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
    "restore_tone",
    "save_photo",
    "select_object",
    "steps",
]
