"""Undoing the fading of a print, and the sliders that follow it."""

from dataclasses import replace

from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array
from inpaint_core.base.checks import checked_image
from inpaint_core.retouch.stored import checked_strength
from inpaint_core.retouch.tone.fade import Fade
from inpaint_core.retouch.tone.measure import measure_fade
from inpaint_core.retouch.tone.settings import RANGES, Tone

__all__ = ["Fade", "Tone", "automatic_tone", "measure_fade", "restore_tone"]


def automatic_tone(pixels: Array, tone: Tone | None = None) -> Tone:
    """The tone that undoes this picture's fading. The user's sliders in `tone` stay where they are."""
    return replace(tone if tone is not None else Tone(), fade=measure_fade(pixels))


def restore_tone(image: ArrayLike, strength: float = 1.0) -> Array:
    """Undo the fading of a print: its colour cast, and its loss of contrast.

    Borders, the scanner's lid, cracks and transparent pixels do not count towards the measurement. A monochrome print
    keeps its sepia, and a photo that has not faded comes back as it is, or very nearly.

    Args:
        image: as for `inpaint`.
        strength: from 0, which returns a copy, through 1, which undoes what was measured, to 2.

    Returns:
        A new array of the image's shape and type. Alpha is left as it is.
    """
    pixels = checked_image(image)
    strength = checked_strength(strength, RANGES["strength"][1])
    return Tone(measure_fade(pixels), strength).apply(pixels)
