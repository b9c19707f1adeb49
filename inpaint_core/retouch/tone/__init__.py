"""Undoing the fading of a print, and the sliders that follow it."""

from dataclasses import replace

from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array
from inpaint_core.base.checks import checked_image
from inpaint_core.retouch.stored import checked_strength
from inpaint_core.retouch.tone.fade import Fade
from inpaint_core.retouch.tone.measure import measured
from inpaint_core.retouch.tone.palette import Palette
from inpaint_core.retouch.tone.settings import RANGES, Tone

__all__ = ["Fade", "Palette", "Tone", "automatic_tone", "restore_tone"]


def automatic_tone(pixels: Array, tone: Tone | None = None, gamma: float = 1.0) -> Tone:
    """The tone that undoes this picture's fading. The sliders of `tone` stay, and so does a palette that was chosen."""
    tone = Tone() if tone is None else tone
    fade, guess = measured(pixels, gamma)
    return replace(tone, fade=fade, gamma=gamma, palette=guess if tone.palette is Palette.COLOUR else tone.palette)


def restore_tone(image: ArrayLike, strength: float = 1.0) -> Array:
    """Undo the fading of a print: its colour cast, and its loss of contrast.

    Borders, the scanner's lid, cracks and transparent pixels do not count towards the measurement. A monochrome print
    keeps its sepia and loses its blotches, hand tinting stays, and a colour photo that has not faded
    comes back as it is, or very nearly.

    Args:
        image: as for `inpaint`.
        strength: from 0, which returns a copy, through 1, which undoes what was measured, to 2.

    Returns:
        A new array of the image's shape and type. Alpha is left as it is.
    """
    pixels = checked_image(image)
    strength = checked_strength(strength, RANGES["strength"][1])
    return automatic_tone(pixels, Tone(strength=strength)).apply(pixels) if strength else pixels.copy()
