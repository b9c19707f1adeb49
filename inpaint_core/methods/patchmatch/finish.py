"""The filled hole at the image's full precision, without seams."""

from collections.abc import Generator

import cv2
import numpy as np

from inpaint_core.base.arrays import Array, Mask
from inpaint_core.base.box import Box
from inpaint_core.base.threads import each_in_turns, spans
from inpaint_core.methods.patchmatch.copying import copy_best, seam_steps
from inpaint_core.methods.patchmatch.lattice import Matches
from inpaint_core.methods.patchmatch.pyramid import Masks, grown
from inpaint_core.methods.patchmatch.rim import match_rim

_CHOICE = 2  # A pixel chooses among the patches centred this near.
_WIDEST_STEP = 0.18  # Anything more is an edge, which must not be smeared.
_FADE = 0.35  # of the hole's span
_BAND = 100_000  # pixels


def copy_patches(
    matches: Matches, masks: Masks, image: Array, span: float, steered: bool
) -> Generator[None, None, tuple[Box, Array]]:
    """The box round the hole, and its picture with the hole filled. Outside the hole that picture is not to be used.

    The known pixels on the rim are copied over too, which tells how the fill must change to meet them.
    """
    box = Box.around(masks.hole).grown(1).intersection(Box.of(image))
    copied = grown(masks.hole[box.slices], min(matches.radius, 1))
    filled = image[box.slices].copy()
    steps = yield from _copy(matches, masks.source, image, box, copied, filled)
    yield from _level_out(filled, steps, span)
    del steps
    # Where the user has left the rim out of the source, they want nothing of its colour.
    rim = copied & (masks.source[box.slices] if steered else ~masks.hole[box.slices])
    yield from match_rim(filled, image[box.slices], rim)
    return box, filled


def _copy(
    matches: Matches, source: Mask, image: Array, box: Box, copied: Mask, filled: Array
) -> Generator[None, None, Array]:
    """Write the patches into `filled`, and return the steps between them, padded to a size that transforms fast."""
    lattice, radius, offsets, costs, biases, _ = matches
    _, width, channels = image.shape
    flat = image.reshape(-1, channels)
    chosen = np.zeros(copied.shape, np.int32)
    down, across = lattice.covering(radius, _CHOICE, Box.of(image))

    def copy(rows: tuple[int, int]) -> None:
        band = slice(*rows)
        copy_best(
            flat,
            offsets,
            costs,
            biases,
            *lattice,
            down,
            across,
            copied[band],
            filled[band],
            chosen[band],
            box.x,
            box.y + rows[0],
        )

    yield from each_in_turns(copy, spans(0, box.height, _BAND // box.width + 1))
    steps = np.zeros((channels, *(2 * cv2.getOptimalDFTSize((side + 1) // 2) for side in copied.shape)), np.float32)
    seam_steps(flat, source.ravel(), width, filled, chosen, box.y * width + box.x, _WIDEST_STEP, steps)
    return steps


def _level_out(filled: Array, steps: Array, span: float) -> Generator[None]:
    """Cancel the inner seams with a correction that fades away from them: a screened Poisson equation."""
    height, width, channels = filled.shape
    down, across = (2 - 2 * np.cos(np.pi * np.arange(side, dtype=np.float32) / side) for side in steps.shape[1:])
    gain = 1 / (down[:, None] + across + np.float32((_FADE * span) ** -2))

    def correct(channel: int) -> None:
        plane = steps[channel]
        cv2.dct(plane, plane)
        plane *= gain
        cv2.idct(plane, plane)
        filled[..., channel] += plane[:height, :width]

    yield from each_in_turns(correct, range(channels))
