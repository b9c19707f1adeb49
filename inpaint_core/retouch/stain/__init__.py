"""Lifting a stain while keeping the picture under it.

A stain is a film of one dye, of uneven thickness. A network outlines it, the steps along that outline give the dye's
colour, and the picture is divided by the result. Nothing is painted in, so the picture's own detail stays.
"""

import numpy as np
from numpy.typing import ArrayLike

from inpaint_core.base.arrays import Array, Mask, colour_channels, from_float, to_float
from inpaint_core.base.checks import checked_image, checked_mask
from inpaint_core.base.threads import spans
from inpaint_core.retouch.hue import LUMA
from inpaint_core.retouch.stain.film import Film
from inpaint_core.retouch.stain.pieces import pieces
from inpaint_core.retouch.stain.sections import sections
from inpaint_core.retouch.stain.sepia import monochrome_line

_STRIP = 1 << 19  # pixels


def lift_stain(image: ArrayLike, mask: ArrayLike) -> Array:
    """Take out water marks, tea, tape and foxing, and keep the picture under them.

    Args:
        image: as for `inpaint`.
        mask: H x W, non-zero over the stains. It may be rough, but should take in each stain's whole edge and a little
            of the clean picture. Separate pieces are separate stains, each with its own colour.

    Returns:
        A new array of the image's shape and type. Alpha, and every pixel outside the mask, are left as they are.
    """
    original = checked_image(image)
    marked = checked_mask(mask, original.shape)
    lifted = original.copy()
    pixels = np.atleast_3d(original)
    line = monochrome_line(pixels, marked)
    colours = colour_channels(pixels)
    for box, piece in pieces(marked):
        scan, target = (it[box.slices] for it in (pixels, np.atleast_3d(lifted)))
        for part, down, across in sections(piece):
            film = Film.over(scan[part.slices], piece[part.slices], line)
            source, result = (it[part.slices][..., :colours] for it in (scan, target))
            _peel(film, source, result, piece[part.slices], (down, across))
    return lifted


def _peel(film: Film, scan: Array, result: Array, mask: Mask, weights: tuple[Array, Array]) -> None:
    """Into `result`, a strip at a time."""
    down, across = weights
    for top, bottom in spans(0, len(mask), _STRIP // mask.shape[1]):
        values = to_float(scan[top:bottom])
        where = mask[top:bottom, :, None] & np.isfinite(values)
        values = np.where(where, values, 0)
        clean = film.lifted(np.broadcast_to(values, (*values.shape[:2], 3)), top, mask.shape)
        if scan.shape[2] == 1:
            clean = clean @ LUMA[:, None]
        clean = clean.clip(np.minimum(values, 0), np.maximum(values, 1))
        if min(down[top], across[0]) < 1:
            earlier = np.where(where, to_float(result[top:bottom]), 0)
            clean = earlier + np.outer(down[top:bottom], across)[..., None] * (clean - earlier)
        np.copyto(result[top:bottom], from_float(clean, result.dtype), where=where)
