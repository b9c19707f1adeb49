"""Measuring how a print has faded, and guessing whether it is in colour."""

from typing import NamedTuple

import numpy as np

from inpaint_core.base.arrays import Array, colour_channels
from inpaint_core.retouch.hue import ToneLine
from inpaint_core.retouch.thumbnail import Thumbnail
from inpaint_core.retouch.tone.colour import colour_fade
from inpaint_core.retouch.tone.fade import Fade
from inpaint_core.retouch.tone.gamma import raised
from inpaint_core.retouch.tone.monochrome import monochrome_fade
from inpaint_core.retouch.tone.palette import Palette
from inpaint_core.retouch.tone.picture import picture_area
from inpaint_core.retouch.tone.tinting import foreign_colour

_BLANK = 0.04  # A range of luma below this is bare paper, such as the back of a print.
# A colour print of muted things can fade to a reddish brown, which only the network tells from sepia.
_NO_CHANCE, _GOOD_CHANCE = 0.03, 0.12
_BLOTCHES = (0.028, 0.05)  # The most foreign colour that counts as a blotch, at those chances.
_FAINT_TINTING = 0.045
_SURE = 0.5  # The chance that a print needs if its hue is not one of sepia's.
_GREY = 0.002  # With less colour than this, there is none to take out.


class Measurement(NamedTuple):
    fade: Fade
    """For a sound photo it changes nothing, or next to nothing."""
    palette: Palette = Palette.COLOUR


def measured(pixels: Array, gamma: float = 1.0) -> Measurement:
    """Borders, the scanner's lid, cracks and transparent pixels do not count. `gamma` is as for `Tone`."""
    pixels = np.atleast_3d(pixels)
    colours, counts = Thumbnail.of(pixels)
    if not counts.any():
        return Measurement(Fade())
    colours = raised(colours, 1 / gamma)
    area = picture_area(Thumbnail(colours, counts))
    line = ToneLine.of(colours, area)
    if line.lightest - line.darkest < _BLANK:
        return Measurement(Fade(monochrome=line.is_monochrome))
    fade, chance = (Fade(), 1.0) if line.is_surely_monochrome else colour_fade(colours, area)
    foreign = foreign_colour(colours, area, line)
    most = np.interp(chance, (_NO_CHANCE, _GOOD_CHANCE), _BLOTCHES)
    one_hue = foreign < most and (line.is_sepia or chance > _SURE)
    tinted = line.is_monochrome and (chance > _NO_CHANCE or line.is_plain_sepia or foreign < _FAINT_TINTING)
    if not one_hue and not tinted:
        return Measurement(fade)
    fade = monochrome_fade(colours, area, line)
    if not one_hue or colour_channels(pixels) == 1:
        return Measurement(fade)
    if fade.changes_nothing and np.ptp(colours, axis=2).max() < _GREY:
        return Measurement(fade)
    return Measurement(fade, Palette.SEPIA if fade.evened and fade.evened.is_tinted else Palette.BLACK_AND_WHITE)
