"""The subbands as pictures, for someone who watches."""

from inpaint_core.base.arrays import Array, Mask, colour_channels
from inpaint_core.base.box import Box
from inpaint_core.methods.contract import Crop
from inpaint_core.methods.insight import Insight
from inpaint_core.methods.wavelet.transform import SUBBANDS, Level, Transform

_DETAIL_GAIN = 4
_SIDE = 96  # The most coefficients across a close-up.
_HOLDS = {"LL": "broad colour", "LH": "horizontal edges", "HL": "vertical edges", "HH": "diagonal detail"}


def band_picture(level: Level, name: str, box: Box, stride: int = 1) -> Array:
    """Details are shown about a middle grey."""
    picture: Array = level.bands[name][box.slices][::stride, ::stride] / level.scale
    if name != "LL":
        colours = colour_channels(picture)
        picture[..., :colours] = 0.5 + _DETAIL_GAIN * picture[..., :colours]
        picture[..., colours:] = 1
    return picture


def subbands(crop: Crop, transform: Transform, level: Level, filling: list[str], unknown: Mask) -> Insight:
    """The four subbands around the hole, each black where it is still to be filled."""
    box = level.around_hole
    stride = 1 + max(box.width, box.height) // _SIDE
    first = SUBBANDS.index(filling[0])
    pictures = []
    for index, name in enumerate(SUBBANDS):
        if name in level.bands:
            picture = band_picture(level, name, box, stride)
        else:  # A finer level's LL is the picture that the coarser ones have made.
            covered = transform.in_crop(box, level).intersection(Box.of(crop.image))
            picture = crop.image[covered.slices][:: stride * level.scale, :: stride * level.scale].copy()
        if index >= first:
            missing = unknown if name in filling else level.unknown
            picture[missing[box.slices][::stride, ::stride], : colour_channels(picture)] = 0
        pictures.append((name, picture))
    if len(filling) > 1:
        return Insight("The subbands are filled together, each patch from the same place in all.", pictures=pictures)
    line = f"Each subband is filled with patches of its own. This one, {filling[0]}, holds the {_HOLDS[filling[0]]}."
    return Insight(line, pictures=pictures, busy=first)
