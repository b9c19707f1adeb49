"""The tone step, for window and command alike."""

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.files.colour import for_display
from inpaint_core.files.profiles import codes_of, is_hdr
from inpaint_core.project.project import Project
from inpaint_core.retouch.frame import Frame
from inpaint_core.retouch.tone import Tone, automatic_tone
from inpaint_core.retouch.tone.settings import GAMMAS

_MEASURED_SIDE = 1600  # pixels; fading shows as well in a picture of this size
_PROBE = 0.2  # a dark grey
_ORDINARY = (0.87, 1.15)


def restoring_tone(project: Project, pixels: Array) -> Tone:
    """The project's tone, with the fading undone that `pixels`, its mended picture, shows inside the frame."""
    return automatic_tone(within_frame(project, pixels), project.tone, _gamma_of(pixels, project.photo.metadata.icc))


def within_frame(project: Project, pixels: Array) -> Array:
    """Enough of the framed picture to judge it by."""
    if not project.frame or project.frame.corners == Frame.whole(project.bounds).corners:
        return pixels
    return project.frame.reduced_picture(pixels, _MEASURED_SIDE)


def _gamma_of(pixels: Array, icc: bytes | None) -> float:
    """As `Tone` means it, from how the profile shows one grey."""
    if not icc or ((codes := codes_of(icc)) and is_hdr(codes)):
        return 1.0
    grey = np.full((1, 1, *pixels.shape[2:]), round(_PROBE * 255), np.uint8)
    shown = np.clip(for_display(grey, icc)[0, 0, 1], 1, 254) / 255
    gamma = round(float(np.clip(np.log(_PROBE) / np.log(shown), *GAMMAS)), 2)
    return 1.0 if _ORDINARY[0] < gamma < _ORDINARY[1] else gamma
