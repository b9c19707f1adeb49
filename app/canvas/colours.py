"""The colours of what is drawn over a photo."""

import numpy as np

from inpaint_core.base.arrays import Array
from inpaint_core.files.colour import for_display

Colour = tuple[int, int, int]
SOURCE = (40, 220, 130)
AVOID = (70, 130, 255)
PROPOSAL = (0, 225, 255)
DOUBTFUL = (255, 190, 40)
HIGHLIGHT = (108, 180, 255)
AUTOMATIC = "Automatic"
MASK_COLOURS = {
    "Red": (255, 48, 96),
    "Yellow": (255, 235, 0),
    "Violet": (170, 60, 255),
    "White": (255, 255, 255),
    "Black": (0, 0, 0),
}
_ALIKE = 110  # A tint cannot be seen on a colour this near to it in RGB.
_TOLERABLE_SHARE = 0.03
_SAMPLES = 64  # a side


def mask_colour(name: str, pixels: Array) -> Colour:
    """The named one, or else the first that little of the photo is like."""
    if name in MASK_COLOURS:
        return MASK_COLOURS[name]
    stride = 1 + max(pixels.shape) // _SAMPLES
    sample = for_display(np.ascontiguousarray(pixels[::stride, ::stride]))[..., :3].astype(int)

    def hidden_share(colour: Colour) -> float:
        return max(_TOLERABLE_SHARE, float(np.mean(np.linalg.norm(sample - colour, axis=2) < _ALIKE)))

    return min(MASK_COLOURS.values(), key=hidden_share)
